package builder

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

func (m measure) element(per ast.Key) ast.Element {
	return ast.Element{Kind: m.kind, Per: per, Counted: m.products, Op: m.op, Expr: m.expr}
}

var aggregatorHelp = map[ast.Kind]string{
	ast.A1: "Count the different entities. One that has none is left out, whatever the number.",
	ast.A2: "Count the links, so that two links to one entity are two. One that has none is left out.",
	ast.A3: "Sum up a value over each group. Add \"per …\" to group by something else.",
}

// aggregate is the subject of a new A1, A2 or A3.
func (p *place) aggregate(f frame, m measure, per ast.Key) subject {
	s := subject{
		Subject: m.Subject, words: m.words + perWords(per), keys: m.keys, symbol: string(m.kind), help: aggregatorHelp[m.kind],
		weight: weightCount - f.loss, named: m.kind == ast.A3,
		apply: func(d *draft, con *ast.Constraint) {
			added := d.hang(f, m.element(per), m.onLink)
			added.Con = con
			d.supersede(added)
		},
	}
	if m.kind != ast.A3 {
		s.words, s.keys = "number of "+s.words, s.keys+" count how many"
		s.reach = func() int { return p.mostLinks(f.host) }
		s.say = func(r phrase.Reading) string { return countPhrase(r, m.words) + perWords(per) + zeroWords(r, f) }
	}
	return s
}

// countPhrase says "at least 5 horses B".
func countPhrase(r phrase.Reading, counted string) string {
	op := r.Constraint.Op
	lead, known := countWords[op]
	if !known || r.Constraint.Red {
		return "number of " + counted + " " + r.Shown
	}
	return strings.TrimSpace(lead+strings.TrimPrefix(r.Shown, phrase.Operator(op))) + " " + counted
}

const butNotZero = ", but at least 1"

// zeroWords warns that a count which seems to allow none does not.
func zeroWords(r phrase.Reading, f frame) string {
	if op := r.Constraint.Op; f.left != nil && (op == operator.AtMost || op == operator.Less || op == operator.NotEqual) {
		return butNotZero
	}
	return ""
}

// counts lists the counting subjects of a frame, the likeliest first. A nil per leaves each its own.
func (p *place) counts(f frame, per *ast.Key) []subject {
	var all []subject
	add := func(m measure, usual ast.Key, loss int) {
		s := p.aggregate(f, m, *cmp.Or(per, &usual))
		s.weight, s.quiet = s.weight-loss, loss > 4
		all = append(all, s)
	}
	add(p.countRight(f), keyOf(f.left), 0)
	if f.host.Kind != ast.Start {
		add(p.countLinks(f), keyOf(f.left), 4)
	}
	if f.left != nil && f.right != nil {
		backLoss := 6
		if per != nil && slices.Equal(per.Tags, keyOf(f.right).Tags) {
			backLoss = 0 // a bare number counts entities before links, whichever way it looks
		}
		add(p.countOf(f.left), keyOf(f.right), backLoss)
		add(p.countLinks(f), keyOf(f.left, f.right), 6)
		for _, earlier := range p.furtherLeft(f) {
			add(p.countOf(earlier), keyOf(f.right), 7)
		}
	}
	return all
}

// offerAggregators offers counts, summaries and ranks near the cursor.
func (p *place) offerAggregators(m *Menu) {
	frames := p.frames()
	for _, f := range frames {
		for _, s := range p.counts(f, nil) {
			m.add(p.asking(s))
		}
	}
	m.add(&candidate{
		words: "total, average, lowest, highest…", symbol: "A3", keys: "sum avg min max distinct aggregate summarise group", weight: weightEdit,
		help: aggregatorHelp[ast.A3], ask: func() *Menu { return p.askSummary(frames) },
	})
	m.read(func(q *query) {
		if len(q.text) <= 2*maxSearch {
			p.readAggregates(q, frames)
		}
	})
	p.offerRanks(m, frames)
}

func (p *place) askSummary(frames []frame) *Menu {
	m := p.question("Sum up what?", "such as: total weight > 1000, or average height per gender")
	for _, f := range frames {
		for _, summary := range p.summariesOf(f, func(operator.Aggregate) bool { return true }) {
			c := p.asking(p.aggregate(f, summary, keyOf(f.left)))
			if summary.Type.Kind.IsNumber() && summary.op != operator.Distinct {
				c.weight++
			}
			m.add(c)
		}
	}
	m.read(func(q *query) { p.readAggregates(q, frames) })
	return m
}

// readAggregates reads ">=5", "5 times", "count per color", "total weight > 1000" and what is spelled out in full.
func (p *place) readAggregates(whole *query, frames []frame) {
	text, perText, grouped := cutPer(whole.text)
	q := whole.with(text)
	for _, f := range frames {
		var per *ast.Key
		if grouped {
			per = new(p.readKey(f, perText))
		}
		for _, s := range p.counts(f, per) {
			q.count(s)
			if grouped {
				p.offerAggregate(q, s)
			}
			if s.symbol == string(ast.A1) && !grouped && !s.quiet {
				p.readZero(q, f, s)
			}
		}
		per = cmp.Or(per, new(keyOf(f.left)))
		first, _, _ := strings.Cut(strings.ToLower(text), " ")
		wanted := func(op operator.Aggregate) bool {
			return len(first) >= 3 && fit(first, summaries[op]+" "+string(op), "") >= phrase.Prefix
		}
		if slices.ContainsFunc(summaryOperators, wanted) {
			for _, summary := range p.summariesOf(f, wanted) {
				s := p.aggregate(f, summary, *per)
				if summary.Type.Kind == schema.String {
					s.weight -= 2
				}
				q.constrain(s)
				p.offerAggregate(q, s)
			}
		}
	}
	p.readSpelledAggregate(q, frames[0], perText, grouped)
}

// offerAggregate offers a subject that the text names without a comparison.
func (p *place) offerAggregate(q *query, s subject) {
	if q.text != "" {
		shown := s.shown()
		shown.weight = s.weight + 1
		q.match(shown)
	}
	q.match(p.asking(s))
}

func (p *place) readSpelledAggregate(q *query, f frame, perText string, grouped bool) {
	head, _ := q.splitFormula()
	m, ok := p.spelledMeasure(head)
	if !ok || m.kind == "" || m.kind == ast.A1 && !strings.HasPrefix(head, "count ") {
		return
	}
	per := keyOf(f.left)
	if grouped {
		per = p.readKey(f, perText)
	}
	p.readFormula(q, phrase.Exact+weightEdit, func(string) subject { return p.aggregate(f, m, per) })
}

// count offers the comparisons meant for a count. What is counted may follow the number, and a bare number means at least.
func (q *query) count(s subject) {
	for _, c := range q.comparisons {
		if number, noun, _ := strings.Cut(c.Value, " "); c.Subject == "" && noun != "" && len(s.Read(c)) == 0 {
			if _, whole := phrase.Whole(number); whole {
				c.Subject, c.Value = noun, number
			}
		}
		named := fit(c.Subject, s.words, s.keys)
		if _, whole := phrase.Whole(c.Value); c.Subject == "" {
			named = phrase.Exact + 2*(weightProperty-weightCount)
		} else if named <= phrase.Inside || !whole && c.Op == "" {
			continue
		}
		if _, whole := phrase.Whole(c.Value); whole && c.Op == "" {
			q.compare(s, phrase.Comparison{Subject: c.Subject, Op: operator.AtLeast, Value: c.Value}, named-lossNoOperator, c.Subject != "")
		}
		q.compare(s, c, named, c.Subject != "")
	}
}

// standsAlone reports whether a frame's link is asked of every match and has no aggregator, so that making it optional loses nothing.
func (p *place) standsAlone(f frame) bool {
	return p.holderOf(f.host) == f.left && !slices.ContainsFunc(p.tree.Elements(), func(e *ast.Element) bool {
		return e.Kind.IsAggregator() && p.tree.Host(e.ID) == f.host
	})
}

// readZero offers what V1's counts leave out: the entities that have none.
func (p *place) readZero(q *query, f frame, s subject) {
	if !f.host.Kind.IsLink() || f.left == nil || f.host.Wrapper != "" {
		return
	}
	for _, c := range q.comparisons {
		n, whole := phrase.Whole(c.Value)
		if !whole || c.Subject != "" && fit(c.Subject, s.words, s.keys) <= phrase.Inside {
			continue
		}
		switch op := cmp.Or(c.Op, operator.Equal); {
		case n == 0 && (op == operator.Equal || op == operator.AtMost) || n == 1 && op == operator.Less:
			negated := p.rewrapped(f.host, wrappings[1])
			negated.weight = s.weight
			q.offer(negated, phrase.Exact+weightRare)
		case (op == operator.AtMost || op == operator.Less || op == operator.NotEqual) && n > 0 && p.standsAlone(f):
			r := wholeNumber.Of(op, schema.NewInt(int64(n)))
			q.offer(&candidate{
				words: strings.TrimSuffix(s.say(r), butNotZero) + ", or none", symbol: "O A1", weight: s.weight,
				help: "Count with the link made optional, so that one that has none counts as 0 and is kept.",
				change: adding(func(d *draft) {
					d.At(f.host.ID).Wrapper = ast.O
					s.apply(d, nil)
					box := d.Add(ast.Element{Kind: ast.EExpr, Expr: valueTag(d.At(d.valued).ValueTag), ValueTag: d.NewValueTag(), Con: new(r.Constraint)})
					d.Attach(f.left.ID, box.ID)
				}),
			}, phrase.Exact+weightRare)
		}
	}
}
