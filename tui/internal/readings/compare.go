package readings

import (
	"context"
	"errors"
	"slices"
	"time"

	"striate/engine"
	"striate/internal/answer/pace"
	"striate/internal/answer/sheet"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/sessionapi"
)

// budget keeps one costly reading from holding up those after it.
const budget = 3 * time.Second

// difference is the first count in which two readings differ.
type difference struct {
	now, other string // as in "84 people"
	none       bool
}

// measure is one way to count an answer.
type measure struct {
	one, many string
	count     func(context.Context, engine.Answer) (int64, error)
}

func (m measure) say(n int64) string {
	if n == 1 {
		return "1 " + m.one
	}
	return words.Figure(n) + " " + m.many
}

// measures lists the counts to compare: of what the pattern asks for, of its matches, and of those with each link
// and path apart.
func measures(report *check.Report) []measure {
	rows := func(listing engine.Listing) func(context.Context, engine.Answer) (int64, error) {
		return func(ctx context.Context, answer engine.Answer) (int64, error) {
			return sheet.Count(ctx, answer, listing)
		}
	}
	elements := report.Pattern.Elements
	each := measure{"match, link by link", "matches, link by link", rows(engine.Assignments)}
	if slices.ContainsFunc(elements, func(e ast.Element) bool { return e.Kind == ast.Path }) {
		each.one, each.many = "path", "paths"
	}
	all := []measure{{"match", "matches", rows(engine.Matches)}, each}
	first := slices.IndexFunc(elements, func(e ast.Element) bool {
		return e.Kind.IsEntity() && !report.Elements[e.ID].Hidden
	})
	if first < 0 {
		return all
	}
	id, tag, noun := elements[first].ID, " "+elements[first].Tag, "entity"
	if types := report.Elements[id].Types; len(types) == 1 {
		noun = words.EntityNoun(report.Schema.Entity(types[0]))
	}
	entities := func(ctx context.Context, answer engine.Answer) (int64, error) { return answer.Count(ctx, id) }
	return slices.Insert(all, 0, measure{noun + tag, words.Plural(noun) + tag, entities})
}

// compare matches the reading that a move leads to. One that cannot be counted may still make a difference.
func compare(ctx context.Context, session sessionapi.Session, answer engine.Answer, move *builderapi.Move) difference {
	d := difference{none: true}
	err := session.Work(sessionapi.ForTotals(ctx), func(ctx context.Context, options engine.Options) error {
		ctx, cancel := context.WithTimeout(ctx, pace.Budget(answer.Source(), budget))
		defer cancel()
		outcome, err := move.Apply(answer.Pattern().Pattern())
		if err != nil {
			return err
		}
		otherAnswer, err := answer.Source().Match(ctx, outcome.Checked, options)
		if err != nil {
			return err
		}
		for _, m := range measures(check.Of(answer.Pattern())) {
			now, nowErr := m.count(ctx, answer)
			other, otherErr := m.count(ctx, otherAnswer)
			if now != other || nowErr != nil || otherErr != nil {
				d = difference{now: m.say(now), other: m.say(other)}
				return errors.Join(nowErr, otherErr)
			}
		}
		return nil
	})
	if err != nil {
		return difference{other: "not counted"}
	}
	return d
}
