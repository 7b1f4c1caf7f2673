package sheet_test

import (
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
)

func open(t *testing.T, text string, listing engine.Listing) *sheet.Sheet {
	t.Helper()
	return must.Get(sheet.Open(t.Context(), ask.Graph(t, harbour.Graph(), text), listing))
}

func TestAnAnswerLeadsWithTheListingAndOrderThatItAsksFor(t *testing.T) {
	names := map[engine.Listing]string{engine.Matches: "matches", engine.Assignments: "by link",
		engine.Totals: "totals"}
	for text, want := range map[string]string{
		harbour.OwnersAndCargo: "matches",
		"(A:Firm) -owns->[A1{1} per left of right ≥ 1] (B:Ship)":                      "matches",
		"(A:Firm) -owns->[A1{1} per left of right] (B:Ship)":                          "totals {1} down",
		"(A:Firm) -owns->[A1{1} per left of right; M3 bottom 2 left by {1}] (B:Ship)": "totals {1}",
		"(A:Firm) -owns->[M3 top 2 right by {1}] (B:Ship) {1: cargo}":                 "matches {1} down",
		"(A:Firm) -owns->[M3 per left top 2 right by {1}] (B:Ship) {1: cargo}":        "matches",
		"(A:Firm) -owns->[{1: term.since}; R1 top 2 by term.since] (B:Ship)":          "by link {1} down",
		"start[A1{1} of A ≥ 1] (~A:Ship)":                                             "totals {1} down",

		"(A:Firm) -owns->[{1: term.since not null}] (B:Ship)":                     "by link",
		"(A:Firm) -owns->[{1: term.since not null}] (~B:Ship)":                    "matches",
		"(A:Firm) -owns->[{1: term.since not null}; A2{2} per left ≥ 2] (B:Ship)": "matches",
	} {
		answer := ask.Graph(t, harbour.Graph(), text)
		q := sheet.Query{}.InFirstOrder(answer, sheet.Lead(answer))
		got := strings.TrimSpace(names[sheet.Lead(answer)] + " " + q.Sort)
		if q.Descending {
			got += " down"
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestCountsSayWhatParallelLinksAreFoldedInto(t *testing.T) {
	for text, want := range map[string][2]string{
		"(A:Firm) -owns-> (B:Ship#s1)":                  {"", ""},
		"(A:Firm) -owns-> (~B:Ship)":                    {"", ""},
		"(A:Firm) -owns-> (B:Ship)":                     {"3 pairs, 4 links", "4 links, 3 pairs"},
		"(A:Ship#s2) path(≤ 3) (B:Ship#7001)":           {"1 pair, 2 paths", "2 paths, 1 pair"},
		"(A:Ship#s2) <-owns- (B:Firm) -owns-> (C:Ship)": {"2 matches, 3 links", "6 matches, 3 links"},
	} {
		for i, listing := range []engine.Listing{engine.Matches, engine.Assignments} {
			if got := must.Get(open(t, text, listing).SayCounts(t.Context())); got != want[i] {
				t.Errorf("%s: got %q, want %q", text, got, want[i])
			}
		}
	}
}

func TestFilters(t *testing.T) {
	s := open(t, harbour.OwnersAndCargo, engine.Matches)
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

		selection := must.Get(s.Select(sheet.Query{Filter: c[1], FilterColumn: c[0]}))
		var names []string
		for _, row := range ask.Rows(t, s.Answer, selection.View) {
			names = append(names, s.Column("B").Text(&row))
		}
		count := must.Get(must.Get(selection.Rows(t.Context())).Count(t.Context()))
		if got := strings.Join(names, ", "); got != c[2] || count != int64(len(names)) {
			t.Errorf("%s %s: got %s", c[0], c[1], got)
		}
	}
	if _, err := s.Select(sheet.Query{Filter: "> heavy", FilterColumn: "{1}"}); err == nil {
		t.Error("a number was compared with a word")
	}
}

func TestACellKnowsItsEntityAndTag(t *testing.T) {
	for _, c := range []struct {
		pattern      string
		listing      engine.Listing
		column, want string
	}{
		{harbour.OwnersAndCargo, engine.Matches, "{1}", "B Tern"},
		{"(A:Firm) -owns->[A1{2} per left of right] (B:Ship)", engine.Totals, "{2}", "A Astra"},
		{harbour.OwnersAndCargo, engine.Entities, "type", "A Astra"},
		{harbour.OwnersAndCargo, engine.Links, "to", "B Tern"},
		{"(A:Ship) <-owns- (B:Firm)", engine.Links, "from", "B Astra"},
		{"(A:Firm#f2) -trades- (B:Firm#f1)", engine.Links, "from", "B Astra"},
	} {

		s := open(t, c.pattern, c.listing)
		tag, e := s.Subject(&ask.Rows(t, s.Answer, engine.View{Listing: c.listing})[0], s.Column(c.column), 0)
		if got := tag + " " + e.Name; got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
