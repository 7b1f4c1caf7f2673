package plan

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// String prints the plan, a factor to a line, with what belongs to one indented below it.
func (p *Plan) String() string {
	out := &printer{Plan: p, names: distinctNames(p.Vars)}
	for _, a := range p.Aggregates {
		out.aggregate(a)
	}
	out.block("rows", func() { out.join(p.Rows) })
	if more := p.Listed[len(p.Rows):]; len(more) > 0 {
		out.block("listed only", func() { out.join(more) })
	}
	out.block("report", out.outputs)
	return out.text.String()
}

type printer struct {
	*Plan
	names []string // of the variables
	text  strings.Builder
	depth int
}

// distinctNames numbers the second and later variables of one name, as in B, B'2.
func distinctNames(vars []Variable) []string {
	names, seen := []string{"always"}, map[string]int{}
	for _, v := range vars[1:] {
		name := v.Name
		if v.Kind == FlagVar {
			name = fmt.Sprint("matched", v.Element)
		}
		seen[name]++
		if n := seen[name]; n > 1 {
			name = fmt.Sprint(name, "'", n)
		}
		names = append(names, name)
	}
	return names
}

func (p *printer) line(format string, args ...any) {
	fmt.Fprintf(&p.text, strings.Repeat("  ", p.depth)+format+"\n", args...)
}

func (p *printer) block(head string, inner func()) {
	p.line("%s", head)
	p.depth++
	inner()
	p.depth--
}

func (p *printer) outputs() {
	for _, tag := range p.Tags {
		p.line("entity %s as %s", p.names[tag.Var], tag.Name)
	}
	for _, link := range p.Links {
		p.line("link %s as element %d", p.names[link.Var], link.Name)
	}
	for _, value := range p.Values {
		p.line("value %s as {%d}%s", p.term(value.Term), value.Tag, p.clause(" per ", termsOf(value.Owners)))
	}
}

func (p *printer) aggregateName(a *Aggregate) string {
	return fmt.Sprint("group", slices.Index(p.Aggregates, a)+1)
}

func (p *printer) aggregate(a *Aggregate) {
	p.block(fmt.Sprintf("%s (element %d)", p.aggregateName(a), a.Element), func() {
		p.block("from", func() { p.join(a.Input) })
		if len(a.Key) > 0 {
			p.line("by %s", p.terms(a.Key))
		}
		if a.Function == "" {
			product := func(vars []Var) string { return p.vars(vars, " × ") }
			p.line("count distinct %s", joined(a.Counted, " + ", product))
		} else {
			p.line("%s of %s%s", a.Function, p.term(a.Value), p.clause(", once for each ", a.Owners))
		}
		if a.DropZero {
			p.line("drop zero")
		}
		if a.Limit != nil {
			p.line("having%s", p.bound(a.Limit))
		}
		if a.Rank != nil {
			p.line("keep %s%s", a.Rank, p.clause(" in each ", a.Key[:a.Per]))
		}
	})
}

func (r *Rank) String() string {
	end := operator.Min
	if r.Max {
		end = operator.Max
	}
	if r.AllBut {
		return fmt.Sprintf("all but the %d with %s value", r.K, end)
	}
	return fmt.Sprintf("the %d with %s value", r.K, end)
}

func (p *printer) join(body []Factor) {
	for _, f := range body {
		p.factor(f)
	}
}

func (p *printer) factor(f Factor) {
	switch f := f.(type) {
	case *Scan:
		p.line("scan %s: %s", p.names[f.Var], p.entityTypes(p.Vars[f.Var].Types))
	case *Link:
		label := p.names[f.Rel] + ": " + joined(p.Vars[f.Rel].Types, " | ", p.relType)
		p.line("join %s %s %s", p.names[f.Left], arrow(label, f.Dir), p.names[f.Right])
	case *Path:
		head := fmt.Sprintf("path %s from %s to %s", p.names[f.Path], p.names[f.Left], p.names[f.Right])
		p.block(head, func() { p.path(f) })
	case *Fan:
		p.line("unnest %s in %s(%s)", p.names[f.Var], f.Function.Name, p.term(f.Arg))
	case *Merge:
		p.line("let %s = coalesce(%s)", p.names[f.Var], joined(f.From, ", ", func(from Guarded) string {
			return p.guarded(p.names[from.Var], from.Guard)
		}))
	case *Optional:
		head := "left join " + p.names[f.Flag]
		if f.Free {
			head += ", or not"
		}
		p.block(head, func() { p.join(f.Body) })
	case *Test:
		p.cond("where ", f.Cond)
	}
}

func arrow(label string, dir ast.Direction) string {
	formats := map[ast.Direction]string{ast.Out: "-[%s]->", ast.In: "<-[%s]-", ast.Either: "-[%s]-"}
	return fmt.Sprintf(formats[dir], label)
}

func (p *printer) path(f *Path) {
	if f.Shortest {
		p.line("shortest")
	}
	if f.Length != nil {
		p.line("length%s", p.bound(f.Length))
	}
	for _, item := range f.Rels {
		p.line("along %s%s", arrow(p.relType(item.Type), item.Dir), p.bound(item.Count))
	}
	for _, item := range f.Inner {
		p.line("through %s%s", p.entityTypes([]int{item.Type}), p.bound(item.Count))
	}
	for _, row := range f.Table {
		p.block("places"+p.bound(row.Count), func() {
			for _, pattern := range row.Patterns {
				p.pathPattern(pattern)
			}
		})
	}
	if !f.Other {
		p.line("nothing else")
	}
}

func (p *printer) pathPattern(pattern *PathPattern) {
	head := fmt.Sprintf("from %s to %s", p.names[pattern.From], p.names[pattern.To])
	crossing := func(c Crossing) string {
		if c.Backward {
			return p.names[c.Var] + " backward"
		}
		return p.names[c.Var]
	}
	if len(pattern.Lines) > 0 {
		line := func(crossings []Crossing) string { return joined(crossings, ", ", crossing) }
		head += " along " + joined(pattern.Lines, " or ", line)
	}
	p.block(head, func() { p.join(pattern.Body) })
}

func (p *printer) cond(prefix string, c Cond) {
	switch c := c.(type) {
	case *Compare:
		p.line("%s%s%s", prefix, p.term(c.Left), p.bound(&c.Bound))
	case *Pair:
		p.line("%s%s %s %s", prefix, p.names[c.A], c.Op, p.names[c.B])
	case *OfType:
		p.line("%s%s is of type %s", prefix, p.names[c.Var], p.entityTypes(c.Types))
	case *IsEntity:
		p.line("%s%s is %s %q", prefix, p.names[c.Var], p.entityTypes([]int{c.Type}), c.ID)
	case *SameValue:
		op := "equals"
		if c.OrNull {
			op = "is not distinct from"
		}
		p.line("%s%s %s %s", prefix, p.term(c.A), op, p.term(c.B))
	case *IsBound:
		p.line("%s%s is bound", prefix, p.names[c.Var])
	case *Kept:
		p.line("%s%s has (%s)", prefix, p.aggregateName(c.Aggregate), p.terms(c.Key))
	case *Exists:
		p.block(prefix+"exists", func() { p.join(c.Body) })
	case *Quantified:
		p.quantified(prefix, c)
	}
}

func (p *printer) quantified(prefix string, c *Quantified) {
	q := c.Quantifier
	if q.Kind == ast.None && len(c.Branches) == 1 {
		p.cond(prefix+"not ", c.Branches[0])
		return
	}
	numbers := joined([]int{q.N, q.M}[:q.Kind.Numbers()], "", func(n int) string { return fmt.Sprint(" ", n) })
	p.block(prefix+string(q.Kind)+numbers+" of", func() {
		for _, branch := range c.Branches {
			p.cond("", branch)
		}
	})
}
