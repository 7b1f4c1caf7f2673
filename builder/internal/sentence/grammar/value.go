package grammar

import (
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/builder/internal/sentence/token"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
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
			after, ok := v.says("or|,|, or")
			if !ok {
				continue
			}
			for _, rest := range after.values(of, p) {
				all := slices.Concat(v.value.Values, rest.value.Values)
				out.add(rest.pay(-costUneven), lexicon.Held{Values: all, Count: v.value.Count + rest.value.Count})
			}
		}
	}
	return out
}

// isOneOf is the test that a property has one of some values.
func isOneOf(p *lexicon.Property, values []schema.Value) meaning.Condition {
	if p.Type.Kind.IsCollection() {
		var any meaning.Any
		for _, v := range values {
			any = append(any, test(p.Expr, operator.Has, literal(p.Type.Elem, v)))
		}
		return any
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
	for _, p := range of.Properties {
		if p.Type.Kind != schema.Categorical && (p.Says(english.Labels) || !a.isContent()) {
			continue
		}
		for _, v := range a.values(of, p) {
			if (v.value.Count > 1 || isClass(p)) && !a.isCodeInLowerCase(v.value) {
				out.add(v.pay(costOfGuessing(p)), isOneOf(p, v.value.Values))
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
				e := meaning.Entity{Types: types, Plural: v.form(-1) == english.S}
				out.add(v.pay(costGeneric), e.With(isOneOf(p, v.value.Values)))
			}
		}
	}
	return out
}

func isClass(p *lexicon.Property) bool {
	return p.Type.Kind == schema.Categorical || p.Says(english.Classes)
}

// mostSearchedTypes is the most types whose every property is searched for a word that comes with no type.
const mostSearchedTypes = 16

// named reads a name, an id, or a value that stands for whatever has it, as FRA does for an airport.
func (a at) named(want lexicon.Types) many[meaning.Entity] {
	return remembered(a, a.entities, "named", subject{types: want}, func(a at) many[meaning.Entity] {
		return a.names(want)
	})
}

func (a at) names(want lexicon.Types) (out many[meaning.Entity]) {
	// A word of the schema, in lower case, is far likelier to be that than a name.
	if words := a.here(); !words.isEmpty() && a.text(1) == a.word() {
		a = a.pay(costStrained)
	}
	names := a.held(func(text string) lexicon.Held { return a.Name(want, text) })
	for _, name := range names {
		out.join(name.namesakes(a, name.value))
	}
	for _, t := range want[:min(len(want), mostSearchedTypes)] {
		out.join(a.identified(t, names))
	}
	return out
}

// namesakes gives a reading for each entity that the words from a start name.
func (a at) namesakes(start at, held lexicon.Held) (out many[meaning.Entity]) {
	text, found := start.text(a.pos-start.pos), held.Entities
	asTyped := slices.DeleteFunc(slices.Clone(found), func(e engine.Entity) bool { return e.Name != text })
	switch {
	case len(asTyped) > 0:
		found = asTyped
	case len(found) == 0:
		found = held.Like
		a = a.pay(costStrained).doubting(fmt.Sprintf("%q is only part of a name", text))
	case strings.Trim(text, "0123456789") == "" && len(start.peek(-1).typesEndingHere()) == 0:
		return nil // a number is an id only after its type
	}
	for _, e := range found {
		out.add(a, meaning.Entity{Types: lexicon.Types{e.Type}, Named: &e, Unique: true})
	}
	return out
}

func (a at) typesEndingHere() []span[int] {
	if a.pos < 0 {
		return nil
	}
	return a.here().types
}

// identified reads a value of any property of a type, unless it only repeats the name of the one entity that has it.
func (a at) identified(t int, names many[lexicon.Held]) (out many[meaning.Entity]) {
	types := lexicon.Types{t}
	owner := a.Owner(types)
	for _, p := range owner.Where(func(p *lexicon.Property) bool { return p.Type.Kind == schema.String }) {
		for _, v := range a.value(owner, p) {
			namesakes := 0
			for _, name := range names {
				for _, e := range name.value.Entities {
					if name.pos == v.pos && e.Type == t {
						namesakes++
					}
				}
			}
			if v.value.Count == 1 && namesakes == 1 {
				continue
			}
			e := meaning.Entity{Types: types, Unique: v.value.Count == 1}
			out.add(v.pay(costSlight), e.With(isOneOf(p, v.value.Values)))
		}
	}
	return out
}

// apposed reads the name that follows a noun: "area M1", "the officer named Smith".
func (a at) apposed(e meaning.Entity) (out many[meaning.Entity]) {
	after, said := a.saysAs(token.Property, "named|called")
	if !said && (e.Plural || slices.ContainsFunc(e.Conditions, isLink)) {
		return nil
	}
	for _, name := range after.named(e.Types) {
		if name.value.Named != nil && len(e.Conditions) > 0 {
			continue
		}
		name.value.Plural = e.Plural
		if said {
			name.at = name.pay(costGeneric + costLessSo)
		}
		out.add(name.at, name.value.With(e.Conditions...))
	}
	return out
}

// nameFirst reads "the Masons guild".
func (a at) nameFirst(want lexicon.Types) (out many[meaning.Entity]) {
	for _, name := range a.named(want) {
		for _, t := range name.typeNames(name.value.Types) {
			if !t.value.Plural && name.value.Unique {
				out.add(t.at, name.value)
			}
		}
	}
	return out
}

// located reads what follows "in": a value of a property that names a place, or an entity that holds the subject.
func (a at) located(s subject) (out conditions) {
	owner := a.Owner(s.types)
	places := owner.Where(func(p *lexicon.Property) bool { return p.Says(english.Places) })
	var direct []int // where a property's value ends
	for _, p := range places {
		starts := []at{a}
		for _, named := range a.maybe("the").property(lexicon.Owner{Properties: []*lexicon.Property{p}}) {
			starts = append(starts, named.maybe("of"))
		}
		for _, start := range starts {
			for _, v := range start.values(owner, p) {
				out.add(v.at, isOneOf(p, v.value.Values))
				direct = append(direct, v.pos)
			}
		}
	}
	for _, route := range slices.Concat(a.containers(s.types), a.belongings(s.types)) {
		c := newClause(route)
		c.direct, c.needsObject, c.exact = true, true, true
		for _, link := range a.tails(c) {
			if slices.Contains(direct, link.pos) && a.repeatsProperty(places, route) {
				link.at = link.pay(costGeneric)
			}
			out.add(link.at, link.value)
		}
	}
	for _, same := range a.sameValue(owner) {
		out.add(same.pay(-costLessSo), same.value)
	}
	return out
}

// repeatsProperty reports whether a route leads to a place that an entity also has as a property, as it may a country.
func (a at) repeatsProperty(properties []*lexicon.Property, route lexicon.Route) bool {
	return slices.ContainsFunc(properties, func(p *lexicon.Property) bool {
		return slices.ContainsFunc(a.TypesNamed(p.Words), func(s lexicon.Sense[int]) bool {
			return slices.Contains(route.To(), s.Item)
		})
	})
}

// belongings returns the links that "in" may stand for though they lead to no place: in a guild.
func (a at) belongings(from lexicon.Types) []lexicon.Route {
	return slices.DeleteFunc(slices.Clone(a.direct(from)), func(route lexicon.Route) bool {
		r := route.Relation
		isPlace := slices.ContainsFunc(a.containers(from), func(c lexicon.Route) bool { return c.Relation == r })
		belongs := r.Says(english.Belonging) || r.Preposition == "in" || r.Preposition == "at"
		return isPlace || !belongs || !r.JoinsUnlike() || route.Side != lexicon.Actor && !r.Bare
	})
}

func isLink(c meaning.Condition) bool {
	_, is := c.(meaning.Link)
	return is
}
