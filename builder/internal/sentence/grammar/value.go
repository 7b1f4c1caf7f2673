package grammar

import (
	"slices"
	"strings"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

// mostValueWords is the most tokens that a name or a value may have without quotes.
const mostValueWords = 14

// held reads each run of words that a look-up finds something for.
func (a at) held(find func(text string) lexicon.Held) (out many[lexicon.Held]) {
	if !a.isContent() && !a.peek(1).isContent() {
		return nil
	}
	for n := 1; n <= mostValueWords && a.pos+n <= len(a.tokens); n++ {
		if n > 1 && lexicon.Spelling(a.ahead(n-1)) == "" && a.ahead(n-1) != ")" {
			continue
		}
		held := find(a.text(n))
		if len(held.Values)+len(held.Entities)+len(held.Like) > 0 && (n > 1 || a.isContent()) {
			// A longer name is likelier than a shorter one and more words that happen to fit.
			cost := 1 - n
			if held.Inexact {
				cost += costLessSo
			}
			out.add(a.take(n, token.Value).pay(cost), held)
		}
		if !held.Longer || a.tokens[a.pos].Quoted {
			break
		}
	}
	return out
}

// value reads words that a property has for a value.
func (a at) value(of lexicon.Owner, p *lexicon.Property) many[lexicon.Held] {
	if !p.IsText() {
		return nil
	}
	return a.held(func(text string) lexicon.Held { return a.Value(of, p, text) })
}

// values reads one value, or several with "or" or commas between them.
func (a at) values(of lexicon.Owner, p *lexicon.Property) (out many[lexicon.Held]) {
	for _, first := range a.maybe("either").withOrWithout("the") {
		for _, v := range first.value(of, p) {
			out.add(v.at, v.value)
			after, ok := v.at.says("or|,|, or")
			if !ok {
				continue
			}
			for _, rest := range after.values(of, p) {
				all := slices.Concat(v.value.Values, rest.value.Values)
				out.add(rest.at.pay(-costUneven), lexicon.Held{Values: all, Count: v.value.Count + rest.value.Count})
			}
		}
	}
	return out
}

// isOneOf is the test that a property has one of some values.
func isOneOf(p *lexicon.Property, values []schema.Value) meaning.Condition {
	if p.Type.Kind.IsCollection() {
		var alternatives meaning.Any
		for _, v := range values {
			alternatives = append(alternatives, test(p.Expr, operator.Has, literal(p.Type.Elem, v)))
		}
		return alternatives
	}
	if len(values) == 1 {
		return test(p.Expr, operator.Equal, literal(p.Type, values[0]))
	}
	set := schema.NewCollection(schema.Set, slices.Clone(values))
	return test(p.Expr, operator.In, literal(schema.Of(schema.Set, p.Type), set))
}

func literal(t *schema.Type, v schema.Value) string {
	text, _ := expr.Literal(t, v) // where there is none, the checker refuses the pattern
	return text
}

func test(left string, op operator.Comparison, right string) meaning.Test {
	return meaning.Test{Expr: left, Con: ast.Constraint{Op: op, Expr: right}}
}

// attribute reads a value that describes a class of things without its property's name: "white", "alive".
func (a at) attribute(of lexicon.Owner) (out conditions) {
	if of.IsEntity {
		out = a.inSets()
	}
	for _, p := range of.Properties {
		if p.Type.Kind != schema.Categorical && (p.Says(english.Labels) || !a.isContent()) {
			continue
		}
		for _, v := range a.values(of, p) {
			if (v.value.Count > 1 || isClass(p)) && !a.isCodeInLowerCase(v.value) {
				out.add(v.at.pay(costOfGuessing(p)), isOneOf(p, v.value.Values))
			}
		}
	}
	for words, op := range map[string]operator.Comparison{"alive|living": operator.IsNull, "dead": operator.NotNull} {
		if after, ok := a.saysAs(token.Property, words); ok {
			for _, p := range a.propertiesCalled(of, "death") {
				out.add(after, test(p.Expr, op, ""))
			}
		}
	}
	return out
}

func costOfGuessing(p *lexicon.Property) int {
	if isClass(p) {
		return costSlight
	}
	return costSlight + costLessSo
}

// isCodeInLowerCase tells the word "big" from the code BIG.
func (a at) isCodeInLowerCase(held lexicon.Held) bool {
	const longestCode = 4
	text := held.Values[0].Text()
	return text != "" && len(text) <= longestCode && text == strings.ToUpper(text) && a.text(1) == a.word() &&
		text != a.text(1)
}

// propertiesCalled returns the properties that a word names best.
func (a at) propertiesCalled(of lexicon.Owner, word string) []*lexicon.Property {
	senses := slices.DeleteFunc(a.PropertiesNamed([]string{word}), func(s lexicon.Sense[*lexicon.Property]) bool {
		return !slices.Contains(of.Properties, s.Item)
	})
	var best []*lexicon.Property
	for _, s := range senses {
		better := func(other lexicon.Sense[*lexicon.Property]) bool { return other.Cost < s.Cost }
		if !slices.ContainsFunc(senses, better) {
			best = append(best, s.Item)
		}
	}
	return best
}

// valueHead reads a value as a noun: "sergeants", "women".
func (a at) valueHead(want lexicon.Types) many[meaning.Entity] {
	// A word of the schema is taken for a value only before or after another: "vehicle crimes".
	if !a.isContent() || len(a.here().types) > 0 {
		return nil
	}
	return remembered(a, a.entities, "value", subject{types: want}, func(a at) many[meaning.Entity] {
		return a.classes(want)
	})
}

func (a at) classes(want lexicon.Types) (out many[meaning.Entity]) {
	for _, t := range want {
		types := lexicon.Types{t}
		owner := a.Owner(types)
		for _, p := range owner.Where(isClass) {
			if p.Type.Kind != schema.Categorical && len(want) > mostSearchedTypes {
				continue
			}
			for _, v := range a.values(owner, p) {
				e := meaning.Entity{Types: types, Plural: v.at.form(-1) == english.S}
				out.add(v.at.pay(costGeneric), e.With(isOneOf(p, v.value.Values)))
			}
		}
	}
	return out
}

func isClass(p *lexicon.Property) bool {
	return p.Type.Kind == schema.Categorical || p.Says(english.Classes)
}
