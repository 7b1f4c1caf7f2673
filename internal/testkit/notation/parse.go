package notation

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"striate/internal/lang/ast"
)

// Must is Parse for text that is known to be right.
func Must(text string) *ast.Pattern {
	p, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return p
}

// Parse reads a pattern, which need not be valid.
func Parse(text string) (p *ast.Pattern, err error) {
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case syntaxError:
			p, err = nil, fmt.Errorf("notation %q: %w", text, problem.error)
		default:
			panic(problem)
		}
	}()
	body, pairs, _ := cutWord(strings.NewReplacer("\n", " ", "\t", " ").Replace(text), "where")
	r := parser{combiners: map[string]*ast.Element{}}
	start := r.add(ast.Start)
	start.Next = r.sequence(r.chainUnder(start, strings.TrimPrefix(body, "start")))
	p = &ast.Pattern{}
	for _, e := range r.elements {
		p.Elements = append(p.Elements, *e)
	}
	for _, pair := range split(pairs, ",") {
		addPair(p, pair)
	}
	return p, nil
}

var (
	pairSyntax       = regexp.MustCompile(`^(\w+) *(≠|!=|≤|<=|<) *(\w+)$`)
	quantifierSyntax = regexp.MustCompile(`^(all|some|notall|none|eq|gt|ge|lt|le|ne|range|` +
		`notrange)(?:(\d+)(?:\.\.(\d+))?)?([(\[].*)$`)
)

func addPair(p *ast.Pattern, text string) {
	switch m := pairSyntax.FindStringSubmatch(text); {
	case m == nil:
		fail("expected a pair such as A≠B, not %q", text)
	case m[2] == "≠" || m[2] == "!=":
		p.Nonidentical = append(p.Nonidentical, ast.TagPair{A: m[1], B: m[3]})
	default:
		p.Order = append(p.Order, ast.TagPair{A: m[1], B: m[3], OrEqual: m[2] != "<"})
	}
}

type parser struct {
	elements  []*ast.Element
	combiners map[string]*ast.Element
}

func (r *parser) add(kind ast.Kind) *ast.Element {
	e := &ast.Element{ID: ast.ID(len(r.elements)), Kind: kind}
	r.elements = append(r.elements, e)
	return e
}

// sequence reads elements from left to right, and returns the pointer to the first.
func (r *parser) sequence(text string) []ast.ID {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil
	}
	var wrapper ast.Wrapper
	if word, rest, _ := cut(text, " "); slices.Contains(ast.Wrappers, ast.Wrapper(word)) {
		wrapper, text = ast.Wrapper(word), rest
	}
	e, rest := r.element(text)
	e.Wrapper = wrapper
	next := r.sequence(r.chainUnder(e, rest))
	e.Next = append(e.Next, next...)
	return []ast.ID{e.ID}
}

func (r *parser) element(text string) (*ast.Element, string) {
	switch {
	case strings.HasPrefix(text, "("):
		inside, rest := bracketed(text)
		return r.entity(inside), rest
	case strings.HasPrefix(text, "{"):
		return r.expression(ast.EExpr, text)
	case strings.HasPrefix(text, "@"):
		return r.combiner(ast.Comb, text)
	case strings.HasPrefix(text, "path("):
		inside, rest := bracketed(text[len("path"):])
		return r.path(inside), rest
	case strings.HasPrefix(text, "-") || strings.HasPrefix(text, "<-"):
		return r.relationship(text)
	}
	e, rest := r.quantifier(ast.Quant, text)
	inside, rest := bracketed(r.chainUnder(e, rest))
	for _, branch := range split(inside, "|") {
		e.Next = append(e.Next, r.sequence(branch)...)
	}
	return e, rest
}

func (r *parser) quantifier(kind ast.Kind, text string) (*ast.Element, string) {
	m := quantifierSyntax.FindStringSubmatch(text)
	if m == nil {
		fail("no element starts at %q", text)
	}
	e := r.add(kind)
	e.Quantifier = ast.Quantifier{Kind: ast.QuantifierKind(m[1]), N: number("0" + m[2]), M: number("0" + m[3])}
	return e, m[4]
}

func (r *parser) combiner(kind ast.Kind, text string) (*ast.Element, string) {
	name, rest, _ := cut(text, " ")
	if r.combiners[name] == nil {
		r.combiners[name] = r.add(kind)
	}
	return r.combiners[name], rest
}

func (r *parser) expression(kind ast.Kind, text string) (*ast.Element, string) {
	inside, rest := bracketed(text)
	tag, body, _ := cut(inside, ":")
	e := r.add(kind)
	e.ValueTag = number(tag)
	e.Expr, e.Con = cutConstraint(body)
	return e, rest
}

func (r *parser) entity(text string) *ast.Element {
	e := r.add(ast.Untyped)
	text, e.Latent = strings.CutPrefix(text, "~")
	tag, rest, typed := cut(text, ":")
	if !typed || rest == "" {
		e.Tag, rest, _ = cut(tag, " ")
		typeConstraints(e, rest)
		return e
	}
	name, rest, concrete := cut(rest, "#")
	e.Kind, e.Tag, e.Type = ast.Typed, tag, new(typeRef(name))
	if concrete {
		id, shown, _ := cut(rest, " ")
		e.Kind, e.EntityID, e.EntityName = ast.Concrete, strings.Trim(id, "`"), strings.Trim(shown, `"`)
	}
	return e
}

func (r *parser) relationship(text string) (*ast.Element, string) {
	e := r.add(ast.Rel)
	e.Dir = ast.Either
	if rest, found := strings.CutPrefix(text, "<"); found {
		e.Dir, text = ast.In, rest
	}
	label, rest, closed := cut(text[1:], "-")
	if !closed {
		fail("the relationship at %q has no second dash", text)
	}
	if after, found := strings.CutPrefix(rest, ">"); found {
		e.Dir, rest = ast.Out, after
	}
	if strings.HasPrefix(label, "(") {
		inside, _ := bracketed(label)
		typeConstraints(e, inside)
	} else if label != "" {
		e.Type = new(typeRef(label))
	}
	return e, rest
}

func typeConstraints(e *ast.Element, text string) {
	text, tag, tagged := cutWord(text, "as")
	if tagged {
		e.TypeTag = number(tag)
	}
	word, list, _ := cut(text, " ")
	e.Exclude = word == "not"
	if word != "" && word != "in" && !e.Exclude {
		fail("expected in, not or as at %q", text)
	}
	for _, item := range split(list, ",") {
		if n, ok := between(item, "⟨", "⟩"); ok {
			e.TypeTags = append(e.TypeTags, n)
		} else if n, ok := between(item, "⟪", "⟫"); ok {
			e.TypeTags = append(e.TypeTags, n)
		} else {
			e.Types = append(e.Types, typeRef(item))
		}
	}
}

func (r *parser) path(text string) *ast.Element {
	e := r.add(ast.Path)
	for _, clause := range split(text, ";") {
		switch word, rest, _ := cut(clause, " "); word {
		case "shortest":
			e.Shortest = true
		case "other":
			e.Other = true
		case "rels":
			e.PathRels = pathItems(rest)
		case "entities":
			e.PathEntities = pathItems(rest)
		case "row", "row:":
			e.Segments = append(e.Segments, r.segment(clause[len("row"):]))
		default:
			e.Con = onlyConstraint(clause)
		}
	}
	return e
}

func onlyConstraint(text string) *ast.Constraint {
	before, con := cutConstraint(text)
	if before != "" {
		fail("expected a constraint, not %q", text)
	}
	return con
}

func pathItems(text string) []ast.PathItem {
	var items []ast.PathItem
	for _, part := range split(text, ",") {
		name, con := cutConstraint(part)
		item := ast.PathItem{Type: typeRef(strings.TrimRight(name, "<>")), Con: con}
		if strings.HasSuffix(name, ">") {
			item.Dir = ast.Out
		} else if strings.HasSuffix(name, "<") {
			item.Dir = ast.In
		}
		items = append(items, item)
	}
	return items
}

func (r *parser) segment(text string) ast.Segment {
	con, patterns, _ := cut(text, ":")
	row := ast.Segment{Con: onlyConstraint(con)}
	for _, part := range split(patterns, " or ") {
		terminals, body, _ := cut(part, " ")
		e := r.add(ast.PathSeg)
		e.Left, e.Right, _ = cut(terminals, "..")
		e.Next = r.sequence(body)
		row.Patterns = append(row.Patterns, e.ID)
	}
	return row
}
