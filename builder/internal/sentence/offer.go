package sentence

import (
	"reflect"
	"slices"
	"strings"

	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/token"
)

// longestLine is the most bytes that are read as a sentence. A longer text is a paste.
const longestLine = 1000

// Offer lets a palette read its whole line as a sentence.
func Offer(m *menu.Menu) {
	if CanRead(m.Place) {
		m.ReadLine(offerReadings)
	}
}

// offerReadings ranks a line's readings among the short moves that it has been found to be.
func offerReadings(q *menu.Query, line string) {
	if q.Text == "" || len(line) > longestLine || phrase.IsPasted(q.Text) {
		return
	}
	tokens, blank := token.Split(line), q.Place.Given.IsBlank()
	short, fit := q.Likeliest()
	isShort := fit >= menu.FairFit
	if len(tokens) < 2 && (fit >= phrase.Exact || isShort && !blank) || !q.MayRead() {
		return
	}
	result, err := Read(q.Context, q.Place, line)
	if q.Failed(err) {
		return
	}
	if short.Move != nil && result.Readings != nil && sameOutcome(q, short, result.Readings[0]) {
		return
	}
	// The words of a short move may come in any order, which says nothing of what a new pattern is to be about.
	isSentence := blank && (len(tokens) > 1 && result.IsClear() || result.IsProse)
	leads := !isShort || isSentence
	for i, r := range result.Readings {
		c := &menu.Candidate{
			Words: r.Words, Change: r.Change, Marks: r.Marks, Help: "The whole line, read as a sentence.",
		}
		if said := slices.Concat(r.Doubts, r.Notes); said != nil {
			c.Help = "Here " + strings.Join(slices.Compact(said), "; ") + "."
		}
		if leads {
			q.Offer(c, menu.FitFirst-i)
		} else {
			q.Offer(c, menu.FairFit-i)
		}
	}
	switch {
	case !leads || len(tokens) < 2 && result.Readings == nil:
	case result.Problem != "":
		firm := isSentence || result.Readings != nil
		q.Question(menu.Doubt{Why: result.Problem, Marks: result.Marks, Firm: firm})
	default:
		q.Note = strings.Join(slices.Compact(result.Readings[0].Notes), "; ")
	}
}

func sameOutcome(q *menu.Query, short menu.Offer, r Reading) bool {
	move, err := q.Place.Move(r.Words, r.Change)
	return err == nil && reflect.DeepEqual(move.Outcome().Report.Pattern, short.Move.Outcome().Report.Pattern)
}
