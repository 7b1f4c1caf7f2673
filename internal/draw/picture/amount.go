package picture

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
	"striate/schema"
)

// amount is the number that the lines of a link type show.
type amount struct {
	properties      []schema.Property
	index, currency int  // among the properties; -1 for none
	adds            bool // a total of it means something, as one of years or of shares would not
}

// amounts chooses for each link type a property that is named as an amount, or else a number that the pattern reads,
// or else its only number.
func amounts(n *network.Network) map[int]amount {
	var read []string
	for _, facts := range check.Of(n.Pattern).Elements {
		if facts.Expr != nil && facts.Element.Kind != ast.EExpr {
			read = append(read, propertiesIn(facts.Expr)...)
		}
	}
	chosen := map[int]amount{}
	for _, t := range n.Schema.RelationshipTypes {
		a := amount{properties: t.Properties, index: -1, currency: -1}
		numbers, most := 0, -1
		for i, p := range t.Properties {
			if name := strings.ToLower(p.Name); strings.Contains(name, "currency") || name == "ccy" {
				a.currency = i
			}
			if !p.Type.Kind.IsNumber() {
				continue
			}
			merit := 0
			if words.IsAmount(p.Name) {
				merit += 2
			}
			if slices.Contains(read, p.Name) {
				merit++
			}
			if numbers++; merit > most {
				a.index, a.adds, most = i, merit >= 2, merit
			}
		}
		if most == 0 && numbers > 1 {
			a.index = -1
		}
		chosen[t.Number] = a
	}
	return chosen
}

func propertiesIn(node *expr.Node) (names []string) {
	if node.Kind == expr.Property {
		names = append(names, node.Property)
	}
	for _, arg := range node.Args {
		names = append(names, propertiesIn(arg)...)
	}
	return names
}

func (a amount) of(link *engine.Link) (_ float64, known bool) {
	if a.index < 0 || a.index >= len(link.Properties) || link.Properties[a.index].IsNull() {
		return 0, false
	}
	return link.Properties[a.index].Float(), true
}

// text is the total of some links in each currency, or the range of a number that does not add up.
func (a amount) text(links []*engine.Link) string {
	byCurrency, unknown := map[string][]float64{}, 0
	for _, link := range links {
		value, known := a.of(link)
		if !known {
			unknown++
			continue
		}
		currency := ""
		if a.currency >= 0 && a.adds {
			currency = valuetext.Show(a.properties[a.currency].Type, link.Properties[a.currency])
		}
		byCurrency[currency] = append(byCurrency[currency], value)
	}
	const mostCurrencies = 3
	if len(byCurrency) > mostCurrencies {
		return "in " + words.Count(len(byCurrency), "currency")
	}
	var texts []string
	for _, currency := range slices.Sorted(maps.Keys(byCurrency)) {
		values := byCurrency[currency]
		slices.Sort(values) // so that the order of the rows cannot change a digit
		unit := safetext.Truncate(safetext.Visible(currency), shortestName, "")
		texts = append(texts, strings.TrimSpace(a.figures(values)+" "+unit))
	}
	if unknown > 0 && texts != nil {
		texts = append(texts, "?")
	}
	return strings.Join(texts, " + ")
}

func (a amount) figures(sorted []float64) string {
	if !a.adds {
		return strings.Join(slices.Compact([]string{short(sorted[0]), short(sorted[len(sorted)-1])}), " to ")
	}
	total := 0.0
	for _, value := range sorted {
		total += value
	}
	return short(total)
}

// legend says what the figures are.
func (a amount) legend() string {
	p := a.properties[a.index]
	said := safetext.Visible(p.Label())
	if p.Units != "" {
		said += " in " + safetext.Visible(p.Units)
	}
	if a.adds {
		return "total " + said
	}
	return said
}

// short writes a number of six digits or more to three figures, with k, M, B or T.
func short(x float64) string {
	three := strconv.FormatFloat(x, 'g', 3, 64)
	rounded, _ := strconv.ParseFloat(three, 64) // it was just written
	switch size := math.Abs(rounded); {
	case size < 1 || size >= 1e15 || math.IsNaN(x):
		return three
	case math.Abs(x) < 1e5:
		return words.Amount(strings.TrimSuffix(strconv.FormatFloat(x, 'f', 2, 64), ".00"))
	}
	unit := 0
	for rounded /= 1000; math.Abs(rounded) >= 1000; rounded /= 1000 {
		unit++
	}
	return strconv.FormatFloat(rounded, 'g', 3, 64) + "kMBT"[unit:unit+1]
}
