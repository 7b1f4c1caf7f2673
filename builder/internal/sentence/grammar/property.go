package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/internal/text/unitext"
	"striate/schema"
)

// namedTest reads a property and what is said of it: "surname is Smith", "born before 950".
func (a at) namedTest(of lexicon.Owner) (out conditions) {
	properties := a.property(of)
	if after, ok := a.saysAs(token.Property, "called"); ok {
		for _, p := range a.propertiesCalled(of, "name") {
			properties.add(after, p)
		}
	}
	for _, p := range properties {
		out.join(p.at.joined(false, func(a at) conditions { return a.saidOf(of, p.value) }))
	}
	return out
}

// propertyVerb reads "weigh over 500", "died in 1660" and "occurred in 2017".
func (a at) propertyVerb(of lexicon.Owner) (out conditions) {
	if after, ok := a.says("happened|occurred|took place|happen|occur|take place"); ok {
		out = after.timeTest(of, false)
	}
	for _, t := range a.namedTest(of) {
		out.add(t.at.pay(costSlight), t.value)
	}
	for _, p := range a.property(of) {
		if p.value.IsMoment() && a.form(0).Is(english.Past) {
			out.add(p.at.pay(costLessSo), test(p.value.Expr, operator.NotNull, ""))
		}
	}
	return out
}

// saidOf reads what follows a property's name.
func (a at) saidOf(of lexicon.Owner, p *lexicon.Property) conditions {
	a = a.maybe("is|are|was|were|does|do|of|that")
	if !a.sees("not more than|not less than|not fewer than") {
		if after, ok := a.denies("not|is not|other than|!=|<>|≠"); ok {
			return negated(after.joined(false, func(a at) conditions { return a.comparison(of, p) }))
		}
	}
	return a.comparison(of, p)
}

func (a at) comparison(of lexicon.Owner, p *lexicon.Property) (out conditions) {
	if after, ok := a.saysAs(token.Value, "unknown|missing|null|empty|blank"); ok {
		out.add(after.pay(costLessSo), test(p.Expr, operator.IsNull, ""))
	}
	if after, ok := a.saysAs(token.Value, "known|recorded|given"); ok {
		out.add(after, test(p.Expr, operator.NotNull, ""))
	}
	if after, ok := a.says("the same as"); ok {
		for _, other := range after.holderOf(of, p) {
			out.add(other.at, compared(p, operator.Equal, other.value))
		}
	}
	if p.IsTime() || p.Type.Kind == schema.Int {
		out.join(a.when(p))
	}
	if p.IsText() {
		for _, start := range a.withOrWithout("=|equals|equal to|by|as|in|one of|includes|include") {
			for _, v := range start.values(of, p) {
				out.add(v.at, isOneOf(p, v.value.Values))
			}
			if !start.done() && start.tokens[start.pos].Quoted && p.Type.Kind == schema.String {
				out.add(start.take(1, token.Value).pay(-costLessSo),
					test(p.Expr, operator.Equal, expr.Quote(start.text(1))))
			}
		}
		return slices.Concat(out, a.textTest(p))
	}
	for _, b := range slices.Concat(a.bounds(), a.graded(of, p)) {
		for _, t := range b.at.maybe("old|tall|long|high").within(p, b.value) {
			out.add(t.at, t.value)
		}
	}
	after, op := a.comparator()
	if scale, superlative, ok := english.Grade(a.word()); ok && !superlative && scale.Any && a.ahead(1) == "than" {
		after, op = a.take(2, token.Number), orderOf(scale.Rising)
	}
	if op == operator.More || op == operator.Less {
		for _, other := range after.maybe("that of").holderOf(of, p) {
			out.add(other.at.maybe("'s").pay(costLessSo), compared(p, op, other.value))
		}
	}
	return out
}

// graded reads "longer than 500", if the property is one that the adjective can be said of.
func (a at) graded(of lexicon.Owner, p *lexicon.Property) (out many[bounds]) {
	scale, superlative, ok := english.Grade(a.word())
	if !ok || superlative || a.ahead(1) != "than" {
		return nil
	}
	fits := func(word string) bool { return slices.Contains(a.propertiesCalled(of, word), p) }
	isLength := slices.Contains(scale.Of, "length") && p.Says(measured[english.Length])
	if after, n, ok := a.take(2, token.Number).number(); ok &&
		(scale.Any || isLength || slices.ContainsFunc(scale.Of, fits)) {
		out.add(after, bounds{op: orderOf(scale.Rising), low: n})
	}
	return out
}

func orderOf(rising bool) operator.Comparison {
	if rising {
		return operator.More
	}
	return operator.Less
}

var textOperators = []struct {
	words string
	op    operator.Comparison
}{
	{"contains|contain|containing|includes|include|including|mentions|mention|mentioning", operator.Contains},
	{"starts with|start with|starting with|begins with|begin with|beginning with", operator.StartsWith},
	{"ends with|end with|ending with|ends in|end in|ending in", operator.EndsWith},
}

// textTest reads "contains powell", which ignores case and accents unless the text is in quotes.
func (a at) textTest(p *lexicon.Property) (out conditions) {
	for _, known := range textOperators {
		after, ok := a.says(known.words)
		if !ok || p.Type.Kind.IsCollection() {
			continue
		}
		after = after.maybe("the word|the letter|the text|the letters")
		out.join(after.joined(false, func(a at) conditions { return a.freeText(p, known.op) }))
	}
	return out
}

// freeText reads a text that the data need not hold. It goes on over several words only while they mean nothing else.
func (a at) freeText(p *lexicon.Property, op operator.Comparison) (out conditions) {
	if a.done() {
		return nil
	}
	if a.tokens[a.pos].Quoted {
		out.add(a.take(1, token.Value), test(p.Expr, op, expr.Quote(a.text(1))))
		return out
	}
	isLast := a.pos == len(a.tokens)-1 || a.peek(1).sees("or|and|,")
	if !a.isContent() && (!isLast || len(a.word()) > 1) {
		return nil
	}
	for n := 1; ; n++ {
		after := a.take(n, token.Value).pay(costLessSo * n)
		if first, last := a.tokens[a.pos], a.tokens[a.pos+n-1]; n > 1 &&
			(first.Text == first.Word) != (last.Text == last.Word) {
			after = after.doubting(`"` + a.text(n) + `" is taken as one text: put it in quotes if it is`)
		}
		out.add(after, test("fold("+p.Expr+")", op, expr.Quote(unitext.Fold(a.text(n)))))
		if !after.isContent() || after.tokens[after.pos].Quoted || after.form(0).Is(english.Past|english.Ing) {
			return out
		}
	}
}

// hasProperty reads what may follow "has" of a property: "an age over 30", "4 runways", "no age", "the most runways".
func (a at) hasProperty(of lexicon.Owner) (out conditions) {
	article := a.maybe("a|an|the")
	out = article.namedTest(of)
	for _, b := range a.bounds() {
		for _, p := range b.at.property(of) {
			for _, t := range p.at.within(p.value, b.value) {
				out.add(t.at, t.value)
			}
		}
	}
	if after, ok := a.denies("no"); ok {
		for _, t := range after.namedTest(of) {
			out.add(t.at.doubting(`"no" before a property and its value is taken as "not"`),
				meaning.Not{Condition: t.value})
		}
	}
	out.join(a.hasAny(of))
	after, end, ok := a.extreme()
	if scale, superlative, _ := english.Grade(article.word()); superlative {
		return slices.Concat(out, article.hasExtreme(of, scale))
	} else if ranked, aggregate, is := article.aggregate(); is &&
		(aggregate == operator.Max || aggregate == operator.Min) {
		after, end, ok = ranked, aggregate, true
	}
	for _, p := range after.property(of) {
		if ok && p.value.IsMeasure() {
			out.add(p.at, meaning.Rank{Expr: p.value.Expr, End: end})
		}
	}
	return out
}

// hasAny reads "a note" and "no age", which ask whether there is a value.
func (a at) hasAny(of lexicon.Owner) (out conditions) {
	after, lacks := a.denies("no|an unknown|unknown|a missing|no known|no recorded")
	if !lacks {
		after = a.maybe("a|an|any|a known|a recorded")
	}
	for _, p := range after.property(of) {
		if p.at.cost-after.cost > lexicon.Loose {
			continue
		}
		var has meaning.Condition = test(p.value.Expr, operator.NotNull, "")
		if p.value.Type.Kind.IsCollection() {
			has = test("count("+p.value.Expr+")", operator.More, "0")
		} else if p.value.Type.Kind == schema.Int && p.at.form(-1) == english.S {
			has = test(p.value.Expr, operator.More, "0")
		}
		if lacks {
			has = meaning.Not{Condition: has}
		}
		out.add(p.at.pay(costGeneric+costLessSo), has)
	}
	return out
}

// hasExtreme reads "highest elevation", "earliest date" and "longest duration".
func (a at) hasExtreme(of lexicon.Owner, scale english.Scale) (out conditions) {
	for _, p := range a.take(1, token.Number).maybe("number of").property(of) {
		fits := func(word string) bool { return slices.Contains(a.propertiesCalled(of, word), p.value) }
		switch {
		case scale.Time != 0 && (p.value.IsTime() || p.value.IsMeasure() && mayBeYear(p.value)):
			out.add(p.at, meaning.Rank{Expr: p.value.Start(), End: endOf(scale.Time > 0)})
		case p.value.IsMeasure() && (scale.Any || slices.ContainsFunc(scale.Of, fits)):
			out.add(p.at, meaning.Rank{Expr: p.value.Expr, End: endOf(scale.Rising)})
		}
	}
	// A property may itself be called "longest".
	for _, p := range a.property(of) {
		if p.at.pos > a.pos+1 && p.value.IsMeasure() {
			out.add(p.at, meaning.Rank{Expr: p.value.Expr, End: endOf(scale.Rising)})
		}
	}
	return out
}
