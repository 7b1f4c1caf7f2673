package grammar

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
	"striate/internal/text/token"
	"striate/schema"
)

// number is a number as it was said.
type number struct {
	value  float64
	unit   english.Unit
	shortM bool // it ends in "m", which is metres or millions
}

var (
	figure  = lazy.Regexp(`^(-?(?:\d{1,3}(?:,\d{3})+|\d{1,15})(?:\.\d+)?(?:e\d{1,2})?)-?([a-z]*)$`)
	factors = map[string]float64{
		"hundred": 1e2, "thousand": 1e3, "k": 1e3, "million": 1e6, "mn": 1e6, "billion": 1e9, "bn": 1e9, "b": 1e9,
	}
)

// number reads 1,200.5, $3k, two million and 450 kg.
func (a at) number() (at, number, bool) {
	var n number
	if unit, ok := english.UnitNamed(a.word()); ok && unit.Quantity == english.Money {
		a, n.unit = a.take(1, token.Number), unit
	}
	suffix := ""
	_, unitFollows := english.UnitNamed(a.ahead(1))
	if parts := figure().FindStringSubmatch(a.word()); parts != nil {
		n.value, _ = strconv.ParseFloat(strings.ReplaceAll(parts[1], ",", ""), 64) // the form has checked it
		suffix = parts[2]
	} else if small, ok := english.Numeral(a.word()); ok {
		n.value = float64(small)
	} else if a.sees("a|an") && (factors[a.ahead(1)] > 0 || unitFollows) {
		n.value = 1
	} else {
		return a, n, false
	}
	a = a.take(1, token.Number)
	if suffix != "" && !n.absorb(suffix) {
		return a, n, false
	}
	for n.absorb(a.word()) {
		a = a.take(1, token.Number)
	}
	return a, n, true
}

// absorb takes a factor or a unit into a number.
func (n *number) absorb(word string) bool {
	unit, isUnit := english.UnitNamed(word)
	switch {
	case factors[word] > 0 && n.unit.Quantity != english.Time:
		n.value = scaled(n.value, factors[word])
	case word == "m" && !n.shortM:
		n.shortM = true
	case isUnit && n.unit.Quantity == english.Unitless:
		n.unit = unit
	default:
		return false
	}
	return true
}

// scaled multiplies in decimal, so that 1.1 million is whole.
func scaled(value, factor float64) float64 {
	text := fmt.Sprintf("%se%.0f", strconv.FormatFloat(value, 'f', -1, 64), math.Log10(factor))
	product, _ := strconv.ParseFloat(text, 64) // it was just written
	return product
}

func (n number) String() string { return strconv.FormatFloat(n.value, 'f', -1, 64) }

func (n number) isWhole() bool {
	return n.unit.Quantity == english.Unitless && !n.shortM && n.value >= 0 && n.value == math.Trunc(n.value) &&
		n.value < math.MaxInt32
}

// whole reads a number that can count things.
func (a at) whole() (at, int, bool) {
	after, n, ok := a.number()
	return after, int(n.value), ok && n.isWhole()
}

var comparators = []struct {
	words string
	op    operator.Comparison
}{
	{">=|≥|at least|no less than|no fewer than|not less than|not fewer than|a minimum of|greater than or equal to|" +
		"more than or equal to", operator.AtLeast},
	{"<=|≤|at most|no more than|not more than|up to|a maximum of|less than or equal to", operator.AtMost},
	{">|more than|greater than|over|above|exceeding|exceeds|exceed|in excess of", operator.More},
	{"<|less than|fewer than|under|below", operator.Less},
	{"!=|<>|≠|other than", operator.NotEqual},
	{"=|exactly|precisely|just|only|equal to|equals", operator.Equal},
}

// comparator reads "at least" and the like, if it is there.
func (a at) comparator() (at, operator.Comparison) {
	for _, known := range comparators {
		if after, ok := a.saysAs(token.Number, known.words); ok {
			return after, known.op
		}
	}
	return a, ""
}

// bounds is a comparison with a number, or with two.
type bounds struct {
	op        operator.Comparison
	low, high number // high is for In
	bare      bool   // the number stood alone
}

func (a at) bounds() (out many[bounds]) {
	start, between := a.saysAs(token.Number, "between|from")
	after, op := start.comparator()
	if between && op != "" {
		return nil
	}
	if low, high, ok := strings.Cut(after.word(), "-"); ok && op == "" {
		from, errLow := strconv.ParseUint(low, 10, 32)
		to, errHigh := strconv.ParseUint(high, 10, 32)
		if errLow == nil && errHigh == nil && from < to {
			b := bounds{op: operator.In, low: number{value: float64(from)}, high: number{value: float64(to)}}
			out.add(after.take(1, token.Number), b)
		}
	}
	if least, ok := strings.CutSuffix(after.word(), "+"); ok && op == "" && !between {
		if n, err := strconv.ParseUint(least, 10, 32); err == nil {
			out.add(after.take(1, token.Number), bounds{op: operator.AtLeast, low: number{value: float64(n)}})
		}
	}
	after, low, ok := after.number()
	switch {
	case !ok:
		return out
	case op != "":
		out.add(after, bounds{op: op, low: low})
		return slices.Concat(out, after.upperBound(op, low))
	}
	joiners := "to|.."
	if a.sees("between") {
		joiners = "and|to"
	}
	if second, ok := after.saysAs(token.Number, joiners); ok {
		if end, high, ok := second.number(); ok {
			out.add(end.spanning(low, high))
		}
	}
	if between {
		return out
	}
	if end, ok := after.saysAs(token.Number, "or more|or over|or above|or higher|or greater|or older|and over"); ok {
		out.add(end, bounds{op: operator.AtLeast, low: low})
	} else if end, ok := after.saysAs(token.Number, "or fewer|or less|or under|or below|or lower|or younger"); ok {
		out.add(end, bounds{op: operator.AtMost, low: low})
	} else if !a.sees("a|an") || low.value > 1 {
		out.add(after, bounds{op: operator.Equal, low: low, bare: true})
	}
	return out
}

// upperBound reads the rest of "at least 3 and at most 5".
func (a at) upperBound(op operator.Comparison, low number) (out many[bounds]) {
	after, ok := a.says("and|but")
	after, second := after.comparator()
	end, high, counted := after.number()
	if ok && counted && op == operator.AtLeast && second == operator.AtMost {
		out.add(end.spanning(low, high))
	}
	return out
}

// spanning makes a range. Its first number takes the unit of its second.
func (a at) spanning(low, high number) (at, bounds) {
	const wide = 1000
	if low.unit.Quantity == english.Unitless {
		low.unit = high.unit
	}
	if factors[a.ahead(-1)] > 0 && low.value > 0 && high.value/low.value >= wide || high.shortM != low.shortM {
		a = a.doubting(fmt.Sprintf("the range is taken to start at just %s", low))
	}
	return a, bounds{op: operator.In, low: low, high: high}
}

// goal makes bounds a constraint on a count.
func (b bounds) goal() (meaning.Goal, bool) {
	if !b.low.isWhole() || !b.high.isWhole() || b.op == operator.In && b.high.value < b.low.value {
		return meaning.Goal{}, false
	}
	con := ast.Constraint{Op: b.op, Expr: b.low.String()}
	if b.op == operator.In {
		con.Expr = fmt.Sprintf("[%s .. %s]", b.low, b.high)
	}
	zero := b.low.value == 0
	switch b.op {
	case operator.Less, operator.NotEqual:
		zero = !zero
	case operator.AtMost:
		zero = true
	case operator.More:
		zero = false
	default:
	}
	return meaning.Goal{Con: &con, Zero: zero}, true
}

// within makes bounds a test on a property, in the property's units.
func (a at) within(p *lexicon.Property, b bounds) (out many[meaning.Test]) {
	if !p.IsMeasure() {
		return nil
	}
	a, text, ok := a.spell(p, b.low)
	if b.op == operator.In {
		_, high, fits := a.spell(p, b.high)
		text, ok = text+".."+high, ok && fits
	}
	readings := phrase.Subject{Type: p.Type, Units: p.Units}.Read(phrase.Comparison{Op: b.op, Value: text})
	if ok && len(readings) > 0 {
		out.add(a, meaning.Test{Expr: p.Expr, Con: readings[0].Constraint})
	}
	return out
}

var (
	ages     = english.NewSet("age")
	measured = map[english.Quantity]english.Set{
		english.Length: english.NewSet("distance length height elevation altitude width depth longest"),
		english.Mass:   english.NewSet("weight mass"),
		english.Time:   english.NewSet("duration length"),
	}
)

// spell writes a number for a property. A unit that the graph does not vouch for is a guess.
func (a at) spell(p *lexicon.Property, n number) (at, string, bool) {
	own, hasUnits := english.UnitNamed(strings.ToLower(p.Units))
	for _, word := range p.Words[min(1, len(p.Words)):] {
		if unit, ok := english.UnitNamed(word); ok && !hasUnits {
			own = unit // as in amount_eur
		}
	}
	switch {
	case !n.shortM:
	case own.Quantity == english.Length || p.Says(measured[english.Length]):
		n.unit, _ = english.UnitNamed("m")
	case p.Type.Kind == schema.Duration || p.Says(measured[english.Time]):
		n.unit, _ = english.UnitNamed("min")
	default:
		n.value = scaled(n.value, factors["million"])
	}
	switch {
	case p.Type.Kind == schema.Duration:
		return a, n.String() + n.unit.Symbol, n.unit.Quantity == english.Time
	case n.unit.Quantity == english.Unitless || n.unit == own || n.unit.Symbol == "y" && p.Says(ages):
		return a, n.String(), true
	case hasUnits:
		return a, n.String() + n.unit.Symbol, n.unit.Quantity == own.Quantity && own.Quantity != english.Money
	case own.Quantity != english.Unitless:
		return a, "", false
	case n.unit.Quantity == english.Money:
		return a.noting(fmt.Sprintf("%s is taken to be in %s", p.Name(), strings.ToUpper(n.unit.Symbol))), n.String(),
			p.Says(english.Amounts)
	}
	doubt := fmt.Sprintf("the graph does not say that %s is in %s: leave the unit out if it is", p.Name(),
		n.unit.Symbol)
	return a.doubting(doubt), n.String(), p.Says(measured[n.unit.Quantity])
}
