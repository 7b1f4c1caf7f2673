package expr

import (
	"strings"

	"striate/internal/lang/datatype"
	"striate/schema"
)

// variable is a letter that stands for any of several types in a signature.
type variable struct {
	letter, meaning string
	admits          func(*schema.Type) bool
}

var variables = []variable{
	{"T", "any type", func(*schema.Type) bool { return true }},
	{"O", "an ordinal type: int, float, string, date, datetime, duration or an ordinal categorical type",
		(*schema.Type).Ordered},
	{"N", "int, float or duration", func(t *schema.Type) bool {
		return t.Kind.IsNumber() || t.Kind == schema.Duration
	}},
	{"M", "an ordinal type that has a mean of its own type: any but int and string", func(t *schema.Type) bool {
		return t.Ordered() && t.Kind != schema.Int && t.Kind != schema.String
	}},
	{"D", "a discrete type: int, date, datetime (in steps of a second) or an ordinal categorical type",
		func(t *schema.Type) bool {
			return t.Ordered() && t.Kind != schema.Float && t.Kind != schema.String && t.Kind != schema.Duration
		}},
}

// signature is a line of the table such as "set(O), int → set(O)". It has at most one variable,
// whose place in params and result is held by the type hole.
type signature struct {
	text     string
	params   []*schema.Type
	result   *schema.Type // nil for a constraint operator
	variable *variable
	variadic bool // the last parameter may be repeated
}

// hole is ordinal so that the schema reads interval(O).
var hole = &schema.Type{Kind: schema.Categorical, Name: "hole", Ordinal: true}

func parseSignature(text string) signature {
	s := signature{text: text}
	params, result, _ := strings.Cut(text, "→")
	params, s.variadic = strings.CutSuffix(strings.TrimSpace(params), ", …")
	if params != "" {
		for param := range strings.SplitSeq(params, ", ") {
			s.params = append(s.params, s.parseType(param))
		}
	}
	if result != "" {
		s.result = s.parseType(result)
	}
	return s
}

func (s *signature) parseType(text string) *schema.Type {
	for i, v := range variables {
		if strings.Contains(text, v.letter) {
			s.variable, text = &variables[i], strings.Replace(text, v.letter, hole.Name, 1)
		}
	}
	t, err := (&schema.Schema{DataTypes: []*schema.Type{hole}}).ParseType(text)
	if err != nil {
		panic(err) // a slip in the table
	}
	return t
}

func (s *signature) param(i int) *schema.Type { return s.params[min(i, len(s.params)-1)] }

func (s *signature) takes(count int) bool {
	return count == len(s.params) || s.variadic && count > len(s.params)
}

// binding is a signature with its variable filled in for some arguments.
type binding struct {
	params    []*schema.Type // one for each argument
	result    *schema.Type
	coercions int
}

// bind fits the signature to the types of its first arguments.
func (s *signature) bind(args []*schema.Type) (binding, bool) {
	filler := datatype.Null
	for i, arg := range args {
		filler = common(filler, typeAtHole(s.param(i), arg))
		if filler == nil {
			return binding{}, false
		}
	}
	if filler.Kind != schema.Null && !s.variable.admits(filler) {
		return binding{}, false
	}
	b := binding{result: fill(s.result, filler)}
	for i, arg := range args {
		param := fill(s.param(i), filler)
		if !coercible(arg, param) {
			return binding{}, false
		}
		b.params = append(b.params, param)
		b.coercions += coercionCost(arg, param)
	}
	return b, true
}

// coercionCost is higher where single values change too, so that a dateframe does not become a datetimeframe
// needlessly.
func coercionCost(from, to *schema.Type) int {
	switch {
	case from.Kind == schema.Null || datatype.Same(from, to):
		return 0
	case from.Elem != nil && from.Kind == to.Kind:
		return coercionCost(from.Elem, to.Elem)
	case datatype.Same(asInterval(from), asInterval(to)):
		return 1
	}
	return 2
}

// typeAtHole returns the part of an argument's type that lies where the parameter has its hole, or the null type.
func typeAtHole(param, arg *schema.Type) *schema.Type {
	if param == hole {
		return arg
	}
	arg = asInterval(arg)
	if param.Elem != nil && param.Kind == arg.Kind {
		return typeAtHole(param.Elem, arg.Elem)
	}
	return datatype.Null
}

func fill(t, filler *schema.Type) *schema.Type {
	switch {
	case t == hole:
		return filler
	case t != nil && t.Elem != nil:
		return schema.Of(t.Kind, fill(t.Elem, filler))
	}
	return t
}

// resolve picks the form that needs the fewest coercions, the earliest among equals, or nil.
func resolve(forms []*form, args []*schema.Type) (*form, binding) {
	var best *form
	var bestBinding binding
	for _, f := range forms {
		if !f.takes(len(args)) {
			continue
		}
		if b, ok := f.bind(args); ok && (best == nil || b.coercions < bestBinding.coercions) {
			best, bestBinding = f, b
		}
	}
	return best, bestBinding
}

func (s *signature) paramsText() string {
	params, _, _ := strings.Cut(s.text, "→")
	return strings.TrimSpace(params)
}
