package results

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"striate/engine"
)

func TestViews(t *testing.T) {
	for name, c := range map[string]struct {
		pattern string
		options Options
		want    string
	}{
		"assignments have names, units and calculated values": {"(A:Firm) -owns->[A1{2} per left of right] (B:Ship) {1: cargo}", Options{}, `
A Firm  {2} count of B  B Ship     {1} cargo (t)
Astra                2  Tern                 900
Astra                2  Skua                 -40
borea                1  Ship 7001         (null)
`},
		"null, empty text and the word null differ": {"(A:Firm) {1: note}", Options{}, `
A Firm  {1} note
Astra   ""
borea   (null)
Cirrus  "(null)"
`},
		"an unmatched optional part is blank": {"(A:Firm) O -owns-> (B:Ship) {1: cargo > 0}", Options{}, `
A Firm  B Ship  {1} cargo (t)
Astra   Tern              900
borea                  (null)
Cirrus                 (null)
`},
		"parallel relationships are told apart under all": {"(A:Firm) -owns-> (B:Ship#s2)", Options{Answer: engine.AnswerAll}, `
A Firm  owns id  B Ship
Astra   o2       Skua
Astra   o3       Skua
`},
		"chosen columns": {"(A:Firm) -owns-> (B:Ship#s2)", Options{Query: Query{Chosen: map[string]bool{"A": false, "B id": true, "link 2 term.since date": true}}}, `
owns term.since         B Ship  B id
2002-01-01; 2005-01-01  Skua    s2
`},
		"each entity once, with all its tags": {"(A:Firm#f2) -trades- (B:Firm)", Options{View: Entities}, `
tags  name    type  note
A B   borea   Firm  (null)
B     Astra   Firm  ""
B     Cirrus  Firm  "(null)"
`},
		"relationships": {"(A:Ship#s1) <-owns- (B)", Options{View: Links}, `
link  from     type  to    term.since  term.till
A-B   Astra    owns  Tern  2001-01-01  (null)
A-B   unknown  owns  Tern  (null)      (null)
`},
		"paths": {"(A:Ship#s2) path(≤ 3) (B:Ship#7001)", Options{View: Links}, `
link  from  steps                                 to         length
A-B   Skua  <-owns- Astra -trades- borea -owns->  Ship 7001       3
A-B   Skua  <-owns- Astra -trades- borea -owns->  Ship 7001       3
`},
		"a number alone": {"start[A3{2} sum ${1}] (~A:Ship) {1: cargo}", Options{}, `
{2} sum cargo (t)
              860
`},
		"numbers in groups": {"start[A1{2} per ${1} of A] (~A:Ship) {1: hull}", Options{Query: Query{Sort: "{2}"}}, `
{1} hull  {2} count of A
oak                    1
steel                  2
`},
		"totals have a row for each group": {"(A:Firm) -owns->[A1{2} per left of right] (B:Ship)", Options{View: Totals}, `
A Firm  {2} count of B
Astra                2
borea                1
`},
		"totals say whose value they are per": {"(A:Firm) -owns->[A1{2} per ${1} of right] (B:Ship) {1: hull}", Options{View: Totals, Query: Query{Sort: "{2}"}}, `
{1} hull of B  {2} count of B
oak                         1
steel                       2
`},
		"a value that is the same in every row comes last": {"(A:Ship) all({1: hull = oak} | <-owns- (B:Firm))", Options{}, `
A Ship  B Firm  {1} hull
Skua    Astra   oak
`},
		"names sort whatever their case": {"(A:Firm)", Options{Query: Query{Sort: "A", Descending: true}}, `
A Firm  A note
Cirrus  "(null)"
borea   (null)
Astra   ""
`},
	} {
		t.Run(name, func(t *testing.T) {
			c.options.Format = Text
			sameText(t, exported(t, match(t, harbour(), c.pattern), c.options), c.want)
		})
	}
}

func TestAnAnswerLeadsWithTheViewAndOrderThatItAsksFor(t *testing.T) {
	for text, want := range map[string]string{
		ownersAndCargo: "matches",
		"(A:Firm) -owns->[A1{1} per left of right ≥ 1] (B:Ship)":                      "matches",
		"(A:Firm) -owns->[A1{1} per left of right] (B:Ship)":                          "totals {1} down",
		"(A:Firm) -owns->[A1{1} per left of right; M3 bottom 2 left by {1}] (B:Ship)": "totals {1}",
		"(A:Firm) -owns->[M3 top 2 right by {1}] (B:Ship) {1: cargo}":                 "matches {1} down",
		"(A:Firm) -owns->[M3 per left top 2 right by {1}] (B:Ship) {1: cargo}":        "matches",
		"(A:Firm) -owns->[{1: term.since}; R1 top 2 by term.since] (B:Ship)":          "matches {1} down",
		"start[A1{1} of A ≥ 1] (~A:Ship)":                                             "totals {1} down",
	} {
		result := match(t, harbour(), text)
		q := Query{}.InFirstOrder(result, Lead(result))
		if got := strings.TrimSpace(fmt.Sprint(Lead(result), " ", q.Sort, map[bool]string{true: " down"}[q.Descending])); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestFilters(t *testing.T) {
	result := match(t, harbour(), ownersAndCargo)
	for _, c := range [][3]string{
		{"A", "ASTRA tern", "Tern"},
		{"A", "in", ""},
		{"{1}", "> 0", "Tern"},
		{"{1}", "<=-40", "Skua"},
		{"{1}", "≠ 900", "Skua"},
		{"{1}", "is null", "Ship 7001"},
		{"{1}", "∈ [-50 .. 900]", "Tern, Skua"},
		{"B", "= Ship 7001", "Ship 7001"},
		{"B", "~ 'S.*a'", "Skua"},
	} {
		p := pagerOf(t, result, Assignments, Query{Filter: c[1], FilterColumn: c[0]})
		var names []string
		for _, row := range must(p.Rows(t.Context(), 0, 10)) {
			names = append(names, p.Sheet.Column("B").Text(row))
		}
		if got := strings.Join(names, ", "); got != c[2] || must(p.Count(t.Context())) != int64(len(names)) {
			t.Errorf("%s %s: got %s", c[0], c[1], got)
		}
	}
	if _, err := must(Open(t.Context(), result, Assignments)).Pager(Query{Filter: "> heavy", FilterColumn: "{1}"}); err == nil {
		t.Error("a number was compared with a word")
	}
}

func TestACellKnowsItsEntityAndTag(t *testing.T) {
	for _, c := range []struct {
		pattern      string
		view         View
		column, want string
	}{
		{ownersAndCargo, Assignments, "{1}", "B Tern"},
		{"(A:Firm) -owns->[A1{2} per left of right] (B:Ship)", Totals, "{2}", "A Astra"},
		{ownersAndCargo, Entities, "type", "A Astra"},
		{ownersAndCargo, Links, "to", "B Tern"},
		{"(A:Ship) <-owns- (B:Firm)", Links, "from", "B Astra"},
		{"(A:Firm#f2) -trades- (B:Firm#f1)", Links, "from", "B Astra"},
	} {
		p := pagerOf(t, match(t, harbour(), c.pattern), c.view, Query{})
		tag, e := p.Sheet.Subject(must(p.Rows(t.Context(), 0, 1))[0], p.Sheet.Column(c.column), 0)
		if got := tag + " " + EntityName(p.Sheet.Result.Graph, e); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestAProfileHasEveryPropertyAndNeighbour(t *testing.T) {
	g := harbour()
	for id, want := range map[string]string{
		"f2": "id: f2 | name: borea | note: (null) | owns O Ship: o4 Ship 7001 | trades - Firm: t3 borea, t1 Astra, t2 Cirrus",
		"s1": "id: s1 | name: Tern | cargo: 900 t | hull: steel | flags: {NO, PA} | owns I Firm: o1 Astra | owns I Null: o5 unknown",
	} {
		p := ProfileOf(g, g.SearchNames(id, nil, 1)[0].Entity)
		var parts []string
		for _, fact := range p.Facts {
			parts = append(parts, fact.Name+": "+fact.Text)
		}
		for _, n := range p.Neighbours {
			var members []string
			for i := range n.Count {
				rel, other := n.At(i)
				members = append(members, g.RelID(rel)+" "+EntityName(g, other))
			}
			parts = append(parts, fmt.Sprintf("%s %s %s: %s", n.Link.Name, n.Dir, n.Other.Name, strings.Join(members, ", ")))
		}
		sameText(t, strings.Join(parts, " | "), want)
	}
}

func TestNeighboursAreNotCappedOrRepeated(t *testing.T) {
	owned := ProfileOf(fleet(2000), 0).Neighbours[0]
	seen := map[uint32]bool{}
	for i := range owned.Count {
		_, other := owned.At(i)
		seen[other] = true
	}
	if len(seen) != 2000 || owned.Count != 2000 {
		t.Errorf("%d distinct neighbours of %d", len(seen), owned.Count)
	}
}

func TestAnEmptyAnswerNamesWhatRemovedTheLastCandidates(t *testing.T) {
	for text, want := range map[string][]string{
		"(A:Firm) -owns-> (B:Ship) {1: cargo > 1000}": {`Without "cargo > 1000" there would be 3 matches.`},
		"(A:Ship) all({1: cargo > 0} | {2: hull = oak})": {
			`Without "hull = oak" there would be 1 match.`, `Without "cargo > 0" there would be 1 match.`},
		"(A:Ship) all({1: cargo > 1000} | {2: name = 'Gull'})": {`Without "cargo > 1000" and "name = 'Gull'" there would be 3 matches.`},
		"(A:Firm#f3 \"Cirrus\") -owns-> (B:Ship)":              {`Without "A Cirrus" there would be 3 matches.`},
		"(A:Firm) -owns-> (B:Ship) <-owns- (C:Firm) where A≠C": {`Without "A ≠ C" there would be 3 matches.`},
	} {
		var got []string
		for _, cause := range must(WhyEmpty(t.Context(), match(t, harbour(), text), engine.Options{})) {
			got = append(got, cause.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", text, got)
		}
	}
	for _, result := range []*engine.Result{match(t, fleet(0), ownersAndCargo), match(t, fleet(5), "(A:Firm) X -owns-> (B:Ship)")} {
		if causes := must(WhyEmpty(t.Context(), result, engine.Options{})); len(causes) != 1 || causes[0].Element != 2 || causes[0].Matches != 1 {
			t.Errorf("where the link is to blame: %v", causes)
		}
	}
}
