package sentence

import (
	"reflect"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/text/token"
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
	place, rest, tag := addressed(q.Place, line, tokens)
	tokens = tokens[len(tag):]
	short, fit := q.Likeliest()
	isShort := fit >= menu.FairFit
	if len(tokens) < 2 && (fit >= phrase.Exact || isShort && !blank) || !q.MayRead() {
		return
	}
	result, err := Read(q.Context, place, rest)
	if q.Failed(err) {
		return
	}
	if short.Move != nil && result.Readings != nil && sameOutcome(place, short, result.Readings[0]) {
		return
	}
	// The words of a short move may come in any order, which says nothing of what a new pattern is to be about.
	isSentence := blank && (len(tokens) > 1 && result.IsClear() || result.IsProse)
	leads := !isShort || isSentence
	for i, r := range result.Readings {
		c := &menu.Candidate{
			Words: r.Words, Change: r.Change, Help: "The whole line, read as a sentence.",
		}
		c.Place, c.Marks = place, slices.Concat(tag, r.Marks)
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
		q.Question(menu.Doubt{Why: result.Problem, Marks: slices.Concat(tag, result.Marks), Firm: firm})
	default:
		q.Note = strings.Join(slices.Compact(result.Readings[0].Notes), "; ")
	}
}

func sameOutcome(p *draft.Place, short menu.Offer, r Reading) bool {
	move, err := p.Move(r.Words, r.Change)
	return err == nil && reflect.DeepEqual(move.Outcome().Report.Pattern, short.Move.Outcome().Report.Pattern)
}

// addressed reads the tag of "A who owns a horse". It returns where the line goes on from, the line with spaces
// for the tag, and the tag's mark.
func addressed(p *draft.Place, line string, tokens []token.Token) (*draft.Place, string, []token.Mark) {
	if len(tokens) < 2 || p.Tagged(tokens[0].Text) == nil {
		return p, line, nil
	}
	tag := tokens[0]
	there := p.At(p.Tagged(tag.Text).ID)
	if !CanRead(there) {
		return p, line, nil
	}
	mark := token.Mark{From: tag.From, To: tag.To, Role: token.Value}
	return there, strings.Repeat(" ", tag.To) + line[tag.To:], []token.Mark{mark}
}
