package words

import (
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

func TestNouns(t *testing.T) {
	for name, want := range map[string]string{
		"Person": "a person, people", "PhoneCall": "a phone call, phone calls",
		"BANK_ACCOUNT": "a bank account, bank accounts",
		"countries":    "a country, countries", "Address": "an address, addresses",
		"addresses": "an address, addresses",
		"IPAddress": "an IP address, IP addresses", "SMS": "an SMS, SMSs", "User": "a user, users",
		"people": "a person, people",
		"Status": "a status, statuses", "Aircraft": "an aircraft, aircraft", "Movies": "a movie, movies",
		"Key":         "a key, keys",
		"PointOfSale": "a point of sale, points of sale", "Hour": "an hour, hours", "顧客": "a 顧客, 顧客", "_": "a _, _",
	} {
		noun := EntityNoun(&schema.EntityType{Number: 1, Name: name})
		if got := A(noun) + ", " + Plural(noun); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func link(name string, directional bool, dir ast.Direction) Predicate {
	s := &schema.Schema{EntityTypes: []*schema.EntityType{{Number: 1, Name: "Location"}, {Number: 2, Name: "Area"}}}
	return Link(s, &schema.RelationshipType{
		Name: name, Directional: directional, Pairs: []schema.Pair{{From: 1, To: 2}},
	}, dir)
}

func TestLinksForwardNegatedAndBackward(t *testing.T) {
	for name, want := range map[string]string{
		"owns":             "owns B; does not own B; is owned by B",
		"freezes":          "freezes B; does not freeze B; is frozen by B",
		"FOLLOW":           "follows B; does not follow B; is followed by B",
		"supplies":         "supplies B; does not supply B; is supplied by B",
		"fires at":         "fires at B; does not fire at B; is fired at by B",
		"WORKS_AT":         "works at B; does not work at B; is where B works",
		"belongsTo":        "belongs to B; does not belong to B; has B",
		"KNOWS_SN":         "knows (sn) B; does not know (sn) B; is known (sn) by B",
		"spotted":          "spotted B; never spotted B; was spotted by B",
		"WROTE":            "wrote B; never wrote B; was written by B",
		"OCCURRED_AT":      "occurred at B; never occurred at B; is where B occurred",
		"transferred_to":   "transferred to B; never transferred to B; was transferred to by B",
		"INVESTIGATED_BY":  "is investigated by B; is not investigated by B; investigates B",
		"audited_by":       "was audited by B; was not audited by B; audited B",
		"isLocatedIn":      "is located in B; is not located in B; has B located in it",
		"member of":        "is a member of B; is not a member of B; has B as a member",
		"offspring of":     "is an offspring of B; is not an offspring of B; has B as an offspring",
		"isPartOf":         "is part of B; is not part of B; has B as a part",
		"next_to":          "is next to B; is not next to B; has B that is next to it",
		"LOCATION_IN_AREA": "is in B; is not in B; contains B",
		"area":             "has B; does not have B; belongs to B",
		"areaEntity":       "has B; does not have B; belongs to B",
		"inAreaId":         "is in B; is not in B; contains B",
		"HAS_AREA":         "has B; does not have B; belongs to B",
		"hasCreator":       "has B as a creator; does not have B as a creator; is a creator of B",
		"beneficiary":      "has B as a beneficiary; does not have B as a beneficiary; is a beneficiary of B",
		"route":            "has a route to B; does not have a route to B; has a route from B",
		"payments":         "has a payment to B; does not have a payment to B; has a payment from B",
		"edges":            "has an edge to B; does not have an edge to B; has an edge from B",
		"FAMILY_REL": "" +
			`has a "family rel" link to B; does not have a "family rel" link to B; has a "family rel" link from B`,
	} {
		forward := link(name, true, ast.Out)
		got := []string{
			forward.Say(Voice{}, "B"), forward.Say(Voice{Negated: true}, "B"),
			link(name, true, ast.In).Say(Voice{}, "B"),
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %q", name, strings.Join(got, "; "), want)
		}
	}
}

func TestLinksInThePluralAndInEitherDirection(t *testing.T) {
	for want, got := range map[string]string{
		"do not own B":                     link("owns", true, ast.Out).Say(Voice{Plural: true, Negated: true}, "B"),
		"are members of B":                 link("member of", true, ast.Out).Say(Voice{Plural: true}, "B"),
		"have B located in them":           link("located in", true, ast.In).Say(Voice{Plural: true}, "B"),
		"pays or is paid by B":             link("pays", true, ast.Either).Say(Voice{}, "B"),
		"neither pays nor is paid by B":    link("pays", true, ast.Either).Say(Voice{Negated: true}, "B"),
		"has a route to or from B":         link("route", true, ast.Either).Say(Voice{}, "B"),
		"works at B (in either direction)": link("works at", true, ast.Either).Say(Voice{}, "B"),
		"has a connection with B":          link("connection", false, ast.In).Say(Voice{}, "B"),
		"knows":                            link("knows", false, ast.In).Say(Voice{}, ""),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOperatorsInWords(t *testing.T) {
	for want, got := range map[string]string{
		"is at least 5":       Compare("≥", schema.IntType, false, "5"),
		"is on or after 1011": Compare("≥", schema.DateType, false, "1011"),
		"do not include 'a'":  Compare("∌", nil, true, "'a'"),
		"are unknown":         Compare("is null", nil, true, ""),
		"must not be 3":       Must(Compare("≠", nil, false, "3")),
		"must match 'a'":      Must(Compare("≍", nil, false, "'a'")),
		"must not end with x": Must(Compare("⋪", nil, false, "x")),
		"1 or 2":              Quantifier(ast.Quantifier{Kind: ast.Fewer, N: 3}),
		"∉2..4":               QuantifierSymbol(ast.Quantifier{Kind: ast.NotRange, N: 2, M: 4}),
		"earliest":            Extreme("min", schema.DateType),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLongAmountsHaveTheirThousandsApart(t *testing.T) {
	for number, want := range map[string]string{
		"2017": "2017", "0.123456": "0.123456", "1e+21": "1e+21", "NaN": "NaN", "12345": "12,345",
		"-926899916.6601": "-926,899,916.6601",
	} {
		if got := Amount(number); got != want {
			t.Errorf("%s: got %s", number, got)
		}
	}
}

func TestOnlyBoundsHaveTheirThousandsSetApart(t *testing.T) {
	for _, c := range []struct {
		op         operator.Comparison
		text, want string
	}{
		{operator.More, "100000000", "100,000,000"},
		{operator.In, "[-12345.678901 .. 2020]", "[-12,345.678901 .. 2020]"},
		{operator.In, "{12345, 67890}", "{12345, 67890}"},
		{operator.Less, "'12345'", "'12345'"},
		{operator.Equal, "40012345", "40012345"},
	} {
		if got := Bounds(c.op, c.text); got != c.want {
			t.Errorf("%s %s: got %s", c.op, c.text, got)
		}
	}
}
