package plan

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/lang/expr"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

func joined[T any](items []T, separator string, spell func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = spell(item)
	}
	return strings.Join(texts, separator)
}

func (p *printer) vars(vars []Var, separator string) string {
	return joined(vars, separator, func(v Var) string { return p.names[v] })
}

func (p *printer) entityTypes(types []int) string {
	return joined(types, " | ", func(t int) string { return p.Schema.Entity(t).Name })
}

func (p *printer) relType(t int) string { return p.Schema.Relationship(t).Name }

func (p *printer) terms(terms []*Term) string { return joined(terms, ", ", p.term) }

// clause is some terms after some words, or nothing if there are none.
func (p *printer) clause(words string, terms []*Term) string {
	if len(terms) == 0 {
		return ""
	}
	return words + p.terms(terms)
}

// bound starts with a space, unless b is nil.
func (p *printer) bound(b *Bound) string {
	switch {
	case b == nil:
		return ""
	case b.To == nil:
		return fmt.Sprint(" ", b.Op)
	case b.Red:
		return fmt.Sprintf(" %s %s or unknown", b.Op, p.term(b.To))
	default:
		return fmt.Sprintf(" %s %s", b.Op, p.term(b.To))
	}
}

func (p *printer) guarded(text string, guard Var) string {
	if guard == Always {
		return text
	}
	return text + " if " + p.names[guard]
}

func (p *printer) term(t *Term) string {
	switch t.Kind {
	case Identity:
		return p.names[t.Var]
	case Property:
		field := func(i int) string { return fmt.Sprint(".", i+1) }
		return p.names[t.Var] + "." + t.Property.Name + joined(t.Property.Fields, "", field)
	case TypeOf:
		return "type(" + p.names[t.Var] + ")"
	case Now:
		return "now()"
	case Call:
		return p.call(t)
	case Lookup:
		return p.aggregateName(t.Aggregate) + "(" + p.terms(t.Args) + ")"
	case Choice:
		choices := make([]string, len(t.Args))
		for i, arg := range t.Args {
			choices[i] = p.guarded(p.term(arg), t.Guards[i])
		}
		return "first(" + strings.Join(choices, ", ") + ")"
	default:
		return constant(cmp.Or(t.Type, schema.IntType), t.Value)
	}
}

func constant(t *schema.Type, v schema.Value) string {
	if text, ok := expr.Literal(t, v); ok && t.Kind != schema.Categorical {
		return text
	}
	return valuetext.Show(t, v)
}

func (p *printer) call(t *Term) string {
	name := t.Function.Name
	first, _ := utf8.DecodeRuneInString(name)
	switch _, isInterval := t.Function.Brackets(); {
	case isInterval:
		return name[:1] + joined(t.Args, " .. ", p.term) + name[len(name)-1:]
	case first == '.':
		return p.term(t.Args[0]) + name
	case strings.HasPrefix(name, "as "):
		return "(" + p.term(t.Args[0]) + " " + name + ")"
	case !unicode.IsLetter(first) && len(t.Args) == 2:
		return "(" + joined(t.Args, " "+name+" ", p.term) + ")"
	default:
		return name + "(" + p.terms(t.Args) + ")"
	}
}
