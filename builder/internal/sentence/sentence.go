// Package sentence reads a line of English as a pattern, or as more of one.
//
// The lexicon says what each word may stand for in this graph, the grammar finds every reading with its cost,
// and each reading is lowered to V1 and checked. What is left is offered, the likeliest first.
package sentence

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/sentence/grammar"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/lower"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/text/token"
	"striate/schema"
)

// Reading is a meaning of a line that the checker accepts.
type Reading struct {
	grammar.Reading
	Words  string // the pattern that it adds, in outline
	Change draft.Change

	pattern *ast.Pattern
}

// Result is what a line comes to.
type Result struct {
	Readings []Reading    // the likeliest first
	Problem  string       // why there is none, or why a person must choose
	Marks    []token.Mark // where there is none
	IsProse  bool         // it looks like English, and not like the terse words of a short move
}

// IsClear reports whether the first reading may be taken unasked.
func (r Result) IsClear() bool { return len(r.Readings) > 0 && r.Problem == "" }

const (
	mostReadings = 5
	mostTried    = 24
	// mostBehind is how much dearer than the best a reading may be and still be listed.
	mostBehind = 30
)

type lexiconKey struct{}

// Read reads a line at a cursor. It fails only if the graph cannot be read.
func Read(ctx context.Context, p *draft.Place, line string) (Result, error) {
	words := draft.Cached(p.Graph, lexiconKey{}, func() *lexicon.Lexicon {
		l := lexicon.New(p.Schema)
		for _, s := range p.Sets() {
			l.AddSet(s.Name, s.Types, s.Test(true))
		}
		return l
	})
	search := words.Search(ctx, p.Source)
	place := placeOf(p, words)
	place.Hub = func(links []*schema.RelationshipType) int {
		bounds, err := p.HubBounds(ctx, links)
		if err != nil {
			search.Err = err
			return 0
		}
		return bounds[0]
	}
	outcome := grammar.Read(search, place, line)
	var result Result
	switch {
	case search.Err != nil:
		return Result{}, search.Err
	case outcome.TooHard:
		result.Problem = "the line is too long or can be read in too many ways: say it in several shorter ones"
	case len(outcome.Readings) == 0:
		result = Result{Problem: unused(line, outcome), Marks: outcome.Marks}
	default:
		result = choose(p, words, outcome.Readings)
	}
	result.IsProse = outcome.IsProse
	return result, nil
}

// CanRead reports whether a line can go on from a cursor.
func CanRead(p *draft.Place) bool {
	return p.Given.IsBlank() || len(p.Faults) == 0 && lower.EntityAt(p.Tree, p.Cursor) != nil &&
		p.Report.Elements[p.Cursor.ID].Segment == 0
}

func placeOf(p *draft.Place, words *lexicon.Lexicon) grammar.Place {
	if p.Given.IsBlank() {
		return grammar.Place{}
	}
	typesOf := func(e *ast.Element) lexicon.Types { return lexicon.Types(p.TypesOf(e)).Among(words.All) }
	at := lower.EntityAt(p.Tree, p.Cursor)
	place := grammar.Place{Types: append(lexicon.Types{}, typesOf(at)...), Tags: map[string]lexicon.Types{}}
	for _, e := range p.Tree.Entities() {
		place.Tags[e.Tag] = typesOf(e)
	}
	switch link := p.LinkInto(at); {
	case link == nil || link.Wrapper.Absent():
	case link.Kind == ast.Path:
		place.Path = &meaning.Path{To: meaning.Entity{Types: place.Types}}
	case link.Type != nil:
		if route, ok := words.RouteAlong(link.Type.Number, link.Dir, typesOf(p.Tree.Left(link.ID))); ok {
			place.Link = &route
		}
	}
	return place
}

// unused names the words at which a line stopped.
func unused(line string, o grammar.Outcome) string {
	i := slices.IndexFunc(o.Marks, func(m token.Mark) bool { return m.Role == token.Unused })
	if i < 0 {
		return "there is no word to read"
	}
	rest := line[o.Marks[i].From:o.Marks[len(o.Marks)-1].To]
	first, _, _ := strings.Cut(strings.ToLower(rest), " ")
	if other := map[string]string{"and": " or ", "or": " and "}[first]; other != "" &&
		strings.Contains(line[:o.Marks[i].From], other) {
		return fmt.Sprintf(`cannot use %q: with both "and" and "or", put each group on a line of its own`, rest)
	}
	if o.Advice != "" {
		return fmt.Sprintf("cannot use %q: %s", o.Blocker, o.Advice)
	}
	if o.Blocker == "" || o.Blocker == rest {
		return fmt.Sprintf("cannot use %q", rest)
	}
	return fmt.Sprintf("cannot use %q in %q", o.Blocker, rest)
}

// choose builds the likeliest readings. One that was understood but cannot be built stops those behind it from
// being taken unasked, since they are then unlikely to be what was meant.
func choose(p *draft.Place, words *lexicon.Lexicon, found []grammar.Reading) Result {
	var result Result
	var unbuilt, dangling error
	unbuiltCost := 0
	for _, g := range found[:min(len(found), mostTried)] {
		if len(result.Readings) == mostReadings || result.Readings != nil &&
			g.Cost > result.Readings[0].Cost+mostBehind {
			break
		}
		r, err := build(p, words, g)
		same := func(other Reading) bool { return reflect.DeepEqual(other.pattern, r.pattern) }
		switch {
		case errors.Is(err, lower.ErrNoReferent):
			dangling = cmp.Or(dangling, err)
		case err != nil && unbuilt == nil:
			unbuilt, unbuiltCost = err, g.Cost
		case err == nil && !slices.ContainsFunc(result.Readings, same):
			r.Words = outline(p, r.pattern)
			result.Readings = append(result.Readings, r)
		}
	}
	if result.Readings == nil {
		return Result{Problem: cmp.Or(unbuilt, dangling).Error(), Marks: found[0].Marks}
	}
	best := result.Readings[0]
	switch {
	case unbuilt != nil && unbuiltCost < best.Cost+lexicon.Margin:
		result.Problem = "a reading that is as likely cannot be built: " + unbuilt.Error()
	case len(best.Doubts) > 0:
		result.Problem = strings.Join(slices.Compact(best.Doubts), "; ")
	case len(result.Readings) > 1 && result.Readings[1].Cost < best.Cost+lexicon.Margin:
		result.Problem = either(best.Words, result.Readings[1].Words)
	}
	return result
}

func build(p *draft.Place, words *lexicon.Lexicon, g grammar.Reading) (Reading, error) {
	change := draft.Adding(func(d *draft.Draft) {
		if err := lower.Into(d, words, g.Entity); err != nil {
			d.Fail(err)
		}
	})
	change.SaysWhoDiffers = true
	d, err := p.Attempt(change)
	if err != nil {
		return Reading{}, err
	}
	// Nobody asks for what cannot be, as in "a payment before 2010 and after 2015".
	for _, problem := range d.Report.Problems {
		if problem.Warning && !p.Tree.Has(problem.Element) {
			g.Doubts = append(slices.Clip(g.Doubts), problem.Message)
		}
	}
	return Reading{Reading: g, Change: change, pattern: d.Pattern()}, nil
}
