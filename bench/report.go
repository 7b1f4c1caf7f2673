package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// printTable writes Markdown whose columns line up. The first row is the header,
// and all columns but the first are figures.
func printTable(out io.Writer, title string, rows [][]string, notes ...string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell), 3)
		}
	}
	rule := []string{strings.Repeat("-", widths[0])}
	for _, width := range widths[1:] {
		rule = append(rule, strings.Repeat("-", width-1)+":")
	}
	fmt.Fprintf(out, "\n### %s\n\n", title)
	for _, row := range slices.Insert(slices.Clone(rows), 1, rule) {
		fmt.Fprintf(out, "| %-*s |", widths[0], row[0])
		for i, cell := range row[1:] {
			fmt.Fprintf(out, " %*s |", widths[i+1], cell)
		}
		fmt.Fprintln(out)
	}
	if len(notes) > 0 {
		fmt.Fprintf(out, "\n- %s\n", strings.Join(notes, "\n- "))
	}
}

// figure writes about three significant digits.
func figure(n float64) string {
	decimals := 0
	for bound := 100.0; n < bound && decimals < 3; bound /= 10 {
		decimals++
	}
	return strconv.FormatFloat(n, 'f', decimals, 64)
}

func inMs(d time.Duration) string { return figure(float64(d) / float64(time.Millisecond)) }

func inMiB(bytes int64) string { return figure(float64(bytes) / (1 << 20)) }

func times(ratio float64) string { return figure(ratio) + "×" }

func (e *entry) cell() string {
	switch {
	case e.run == nil:
		return "–"
	case errors.Is(e.err, errTooSlow):
		return "> " + inMs(e.limit)
	case e.err != nil:
		return "failed"
	case e.wrong:
		return "differs"
	default:
		return inMs(median(e.times))
	}
}

// A scoreboard is the races of one kind.
type scoreboard struct {
	title       string
	showAnswers bool
	rows        [][]string
	ratios      []float64
	unfinished  []string // by Striate
	slower      []string
	unconfirmed []string
	notes       []string
}

func (s *scoreboard) add(name string, entries []*entry, confirmed bool) []string {
	header, row := []string{"question"}, []string{name}
	for _, e := range entries {
		header, row = append(header, e.name+" ms"), append(row, e.cell())
		if e.wrong {
			note := fmt.Sprintf("%s: %s answered %s, and Striate %s.", name, e.name, e.answer, entries[0].answer)
			s.notes = append(s.notes, note)
		} else if e.err != nil && !errors.Is(e.err, errTooSlow) {
			problem, _, _ := strings.Cut(e.err.Error(), "\n")
			s.notes = append(s.notes, fmt.Sprintf("%s: %s failed: %s", name, e.name, problem))
		}
	}
	if len(entries) > 1 {
		header, row = append(header, "lead"), append(row, s.lead(name, entries))
		if !confirmed {
			s.unconfirmed = append(s.unconfirmed, name)
		}
	}
	if s.showAnswers {
		header, row = append(header, "answer"), append(row, entries[0].answer)
	}
	if s.rows == nil {
		s.rows = [][]string{header}
	}
	s.rows = append(s.rows, row)
	return row
}

// lead is the fastest peer's time over Striate's.
func (s *scoreboard) lead(name string, entries []*entry) string {
	best, bound := fastestPeer(entries)
	if !entries[0].answered() {
		s.unfinished = append(s.unfinished, name)
		return "–"
	}
	if best == 0 {
		return "–"
	}
	ratio := float64(best) / float64(median(entries[0].times))
	s.ratios = append(s.ratios, ratio)
	if bound {
		return "> " + times(ratio)
	}
	if ratio < 1 {
		s.slower = append(s.slower, name)
	}
	return times(ratio)
}

func geometricMean(numbers []float64) float64 {
	var logs float64
	for _, n := range numbers {
		logs += math.Log(n)
	}
	return math.Exp(logs / float64(len(numbers)))
}

func (s *scoreboard) print(out io.Writer) {
	if s.rows == nil {
		return
	}
	var notes []string
	if len(s.ratios) > 0 {
		notes = append(notes, fmt.Sprintf("Geometric mean of the lead over %d questions: **%s**. The least is %s.",
			len(s.ratios), times(geometricMean(s.ratios)), times(slices.Min(s.ratios))))
	}
	list := func(heading string, names []string) {
		if names != nil {
			notes = append(notes, heading+": "+strings.Join(names, ", ")+".")
		}
	}
	list("Slower than a peer", s.slower)
	list("Not answered by Striate, and left out of the mean", s.unfinished)
	list("No peer confirmed the answer", s.unconfirmed)
	printTable(out, s.title, s.rows, append(notes, s.notes...)...)
}
