package aggregates

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// CountHelp says what an A1 does.
const CountHelp = "Count the different entities. One that has none is left out, whatever the number."

var aggregatorHelp = map[ast.Kind]string{
	ast.A1: CountHelp,
	ast.A2: "Count the links, so that two links to one entity are two. One that has none is left out.",
	ast.A3: "Sum up a value over each group. Add \"per …\" to group by something else.",
}

// subject is the subject of a new A1, A2 or A3.
func (at position) subject(m measure, per ast.Key) values.Subject {
	s := values.Subject{
		Subject: m.Subject, Words: m.words + perWords(per), Synonyms: m.synonyms, Symbol: string(m.kind),
		Help: aggregatorHelp[m.kind], Weight: menu.WeightCount - at.penalty, MustBeNamed: m.kind == ast.A3,
		Apply: func(d *draft.Draft, con *ast.Constraint) {
			added := at.add(d, m.element(per), m.readsLink)
			added.Con = con
			supersede(d, added)
		},
	}
	if m.kind != ast.A3 {
		s.Words, s.Synonyms = "number of "+s.Words, s.Synonyms+" count how many"
		s.Greatest = func(ctx context.Context) (int64, error) { return at.MostLinks(ctx, at.host) }
		s.Say = func(r phrase.Reading) string {
			words := CountPhrase(r, m.words) + perWords(per)
			if at.left != nil && SeemsToAllowNone(r.Constraint.Op) {
				words += butNotZero
			}
			return words
		}
	}
	return s
}

// CountPhrase says "at least 5 horses B".
func CountPhrase(r phrase.Reading, counted string) string {
	op := r.Constraint.Op
	lead, known := draft.CountWords[op]
	if !known || r.Constraint.Red {
		return "number of " + counted + " " + r.Shown
	}
	return strings.TrimSpace(lead+strings.TrimPrefix(r.Shown, phrase.Operator(op))) + " " + counted
}

// CountUnder bounds how many entities a link leads to from each on its left.
func CountUnder(d *draft.Draft, link *ast.Element, con ast.Constraint) {
	count := entityCount("", []string{ast.RightArrow}).element(ast.Key{Tags: []string{ast.LeftArrow}})
	position{host: link}.add(d, count, true).Con = &con
}

// counts lists the counting subjects of a position, the likeliest first. A nil per leaves each its own.
func (at position) counts(per *ast.Key) []values.Subject {
	var all []values.Subject
	add := func(m measure, usual ast.Key, penalty int) {
		s := at.subject(m, *cmp.Or(per, &usual))
		s.Weight, s.SearchOnly = s.Weight-penalty, penalty > 4
		all = append(all, s)
	}
	if per != nil && slices.Equal(per.Tags, []string{ast.BothArrows}) && at.host.Kind.IsLink() {
		add(at.countLinks(), *per, 0) // a pair has one entity at each end
		return all
	}
	add(at.countRight(), keyOf(at.left), 0)
	if at.host.Kind != ast.Start {
		add(at.countLinks(), keyOf(at.left), 4)
	}
	if at.left == nil || at.right == nil {
		return all
	}
	lookingBack := 6
	if per != nil && slices.Equal(per.Tags, keyOf(at.right).Tags) {
		lookingBack = 0 // a bare number counts entities before links, whichever way it looks
	}
	add(at.countOf(at.left), keyOf(at.right), lookingBack)
	add(at.countLinks(), keyOf(at.left, at.right), 6)
	for _, earlier := range at.furtherLeft() {
		add(at.countOf(earlier), keyOf(at.right), 7)
	}
	return all
}

// Counts offers counts near the cursor.
func Counts(m *menu.Menu, _ *ast.Element) {
	for _, at := range positions(m.Place) {
		for _, s := range at.counts(nil) {
			m.Add(s.Asking(m.Place))
		}
	}
}

// readCounts reads ">=5", "5 times" and, with a per, "count".
func (at position) readCounts(q *menu.Query, per *ast.Key) {
	for _, s := range at.counts(per) {
		q.Doubting(func() { compareCount(q, s) }, func(*menu.Candidate) string { return at.bareDoubt(q, per) })
		if per != nil {
			offerUnconstrained(q, s)
		}
	}
}

// bareDoubt questions a number alone where no link is there to count, and the entity has numbers of its own.
func (at position) bareDoubt(q *menu.Query, per *ast.Key) string {
	if at.host.Kind != ast.Start || per != nil || !q.Place.Cursor.Kind.IsEntity() {
		return ""
	}
	for _, prop := range q.Place.Properties(q.Place.Cursor) {
		fits := func(c phrase.Comparison) bool { return c.Subject == "" && len(prop.Read(c)) > 0 }
		if prop.Type.Kind.IsNumber() && slices.ContainsFunc(q.Comparisons, fits) {
			return `this may be a count or a value: start the line with "count" or a property such as "` +
				prop.Words + `"`
		}
	}
	return ""
}

// compareCount offers the comparisons that can be for a count. What is counted may follow the number,
// and a bare number means at least.
func compareCount(q *menu.Query, s values.Subject) {
	for _, c := range q.Comparisons {
		if number, noun, _ := strings.Cut(c.Value, " "); c.Subject == "" && noun != "" && len(s.Read(c)) == 0 {
			if _, whole := phrase.Whole(number); whole {
				c.Subject, c.Value = noun, number
			}
		}
		fit := phrase.Fit(c.Subject, s.Words, s.Synonyms)
		_, whole := phrase.Whole(c.Value)
		if c.Subject == "" {
			fit = phrase.Exact + 2*(menu.WeightProperty-menu.WeightCount)
		} else if fit <= phrase.Inside || !whole && c.Op == "" {
			continue
		}
		if whole && c.Op == "" {
			atLeast := phrase.Comparison{Subject: c.Subject, Op: operator.AtLeast, Value: c.Value}
			values.Compare(q, s, atLeast, fit-menu.PenaltyNoOperator, c.Subject != "")
		}
		values.Compare(q, s, c, fit, c.Subject != "")
	}
}

// offerUnconstrained offers a subject that the text names without a comparison.
func offerUnconstrained(q *menu.Query, s values.Subject) {
	if q.Text != "" {
		shown := s.Shown()
		shown.Weight = s.Weight + 1
		q.Match(shown)
	}
	q.Match(s.Asking(q.Place))
}
