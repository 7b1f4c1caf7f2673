package builder_test

import (
	"slices"
	"strings"
	"testing"

	"striate/internal/builderapi"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
)

// answerOf gives the ids that a tag takes, with spaces between.
func (u *user) answerOf(tag string) string { return strings.Join(u.matches(tag), " ") }

func TestADefaultIsWhatAPersonMostLikelyMeans(t *testing.T) {
	for _, c := range []struct{ keys, tag, want string }{
		{"bob⏎knows", "B", "p1 p3"},
		{"pers⏎not knows", "A", "p4 p5"},
		{"pers⏎knows this way only", "A", "p1 p3"},
		{"pers⏎lives⏎pers", "A", "p1 p2"},
		{"pers⏎lives⏎pers⏎different A", "A", "p1 p2"},
		{"pers⏎lives⏎pers⏎same as A", "A", "p1 p2 p3"},
		{"pers⏎lives⏎not lives pers", "A", "p3"},
		{"address⏎pers⏎A pers", "A", "a1"},
		{"ann⏎knows⏎knows", "C", "p3"},
		{"port⏎route⏎DE⏎A route⏎starts with k", "A", "osl"}, // one port may meet both conditions
		{"oslo⏎to kiel", "A", "osl"},
		{"pers⏎knows⏎back to A", "A", ""},
		{"pers⏎knows⏎no knows back to A", "A", "p1 p3"},
		{"port⏎starts with uk", "A", "hul"},
		{"bank⏎transfer⏎back to A", "A", "b1 b2"},
		{"bank⏎transfer⏎transfer A", "A", "b1 b2"},
		{"bank⏎transfer⏎no transfer back to A", "A", "b2 b3"},
		{"bank⏎back⏎back to A", "A", "b1 b2"},
		{"bank⏎transfer⏎transfer⏎after B", "C", "b1 b2 b4"},
		{"bank⏎transfer⏎transfer⏎before B", "C", "b1 b2 b3"},
		{"bank⏎transfer⏎transfer⏎before", "C", "b1 b2 b3"},
		{"bank⏎transfer⏎transfer⏎B.day+1d..B.day+9000d", "C", "b1 b2 b4"},
		{"bank⏎transfer⏎transfer⏎day B.day-9000d..B.day-1d", "C", "b1 b2 b3"},
		{"pers⏎contains rene", "A", "p3 p4"},
		{"pers⏎name contains 'Ren'", "A", "p3"},
		{"pers⏎name matches r.*", "A", "p3 p4"},
		{"pers⏎name matches 'Re.*'", "A", "p3"},
		{"pers⏎name = renee", "A", "p3 p4"},
		{"pers⏎name⏎RENEE", "A", "p3 p4"},
		{"pers⏎name = 'RENEE'", "A", "p4"},
		{"pers⏎name⏎ann\nRENÉE", "A", "p1 p3 p4"},
		{"pers⏎name⏎'RENEE', 'Ann'", "A", "p1 p4"},
	} {
		t.Run(c.keys, func(t *testing.T) {
			u := newUser(t, caseGraph()).keys(c.keys)
			if got := u.answerOf(c.tag); got != c.want || len(u.last.Removes) > 0 {
				t.Errorf("%s gives %q and removes %q; want %q", u, got, u.last.Removes, c.want)
			}
		})
	}
}

func TestALinkIsNeverNegatedUnasked(t *testing.T) {
	for _, text := range []string{"is member", "is a member of masons", "to masons", "have", "of", "is"} {
		offers := opening(t, "(A:Person)", 1).search(text).Offers
		if len(offers) > 0 && strings.Contains(offers[0].Words, " not ") {
			t.Errorf("%q gives %q", text, offers[0].Words)
		}
	}
}

func TestAConditionThatIsEditedMindsCaseOnlyInQuotes(t *testing.T) {
	u := newUser(t, caseGraph()).keys("pers⏎contains ann")
	for _, step := range [][2]string{{"contains REN", "p3 p4"}, {"contains 'REN'", "p4"}, {"starts with b", "p2"}} {
		if got := u.at(2).keys(step[0]).answerOf("A"); got != step[1] {
			t.Errorf("%s gives %q, want %q", u, got, step[1])
		}
	}
}

func TestAConditionThatIgnoredCaseComparesWithAnotherValueExactly(t *testing.T) {
	u := newUser(t, caseGraph()).keys("pers⏎knows⏎name contains ann")
	u.at(4).keys("> A.name").has("(A:Person) all(-knows- (B:Person) {1: name > {2}} | {2: name})")
}

func TestWhatIsSaidOfAPathHoldsAllTheWay(t *testing.T) {
	const sailings = "oslo⏎within 3 riga⏎"
	for keys, want := range map[string]int64{
		"oslo⏎shortest riga":                         2,
		"oslo⏎path to riga":                          2,
		"oslo⏎shortest path to riga":                 2,
		"oslo⏎connection riga":                       4,
		"oslo⏎path to riga⏎ignore arrows":            4,
		"oslo⏎path to riga⏎avoid DE⏎avoid hull":      1, // the shortest of those that are left
		"oslo⏎path to riga⏎along route <= 2":         2,
		"oslo⏎connection riga⏎only route":            3,
		sailings:                                     3,
		sailings + "avoid kiel":                      2,
		sailings + "avoid Kiel, Hull":                1,
		sailings + "avoiding country de":             2,
		sailings + "avoid NO":                        3, // the ends are not tested
		sailings + "not UK":                          2,
		sailings + "not through UK":                  2,
		sailings + "avoid km > 1000":                 2,
		sailings + "avoid hubs over 3":               2,
		sailings + "only through hubs over 3":        1,
		sailings + "only through SE":                 0,
		sailings + "only through country DE, UK":     2,
		sailings + "only through Visby, Turku":       1,
		sailings + "only km < 750":                   1,
		sailings + "km < 1000":                       2,
		sailings + "km < 1000⏎only through km > 500": 1,
		sailings + "country != DE":                   1, // Turku's is unknown
		sailings + "via turku":                       1,
	} {
		t.Run(keys, func(t *testing.T) {
			if u := newUser(t, caseGraph()).keys(keys); u.rows() != want {
				t.Errorf("%s gives %d paths, want %d", u, u.rows(), want)
			}
		})
	}
}

func TestATextThatMeansNothingHereIsNotTriedOnWhatAPathAvoids(t *testing.T) {
	u := newUser(t, caseGraph()).keys("oslo⏎path to riga⏎avoid DE⏎baltic")
	listing := u.search("country SE")
	if len(listing.Offers) == 0 || strings.Contains(show(listing), "C: ") {
		t.Errorf("it gives\n%s", show(listing))
	}
}

func TestAMoveThatCannotBeMadeIsNotReplacedByAGuess(t *testing.T) {
	for _, c := range [][3]string{
		{"pers⏎lives", "back to A", "no further link leads from B Address to A Person"},
		{"pers⏎knows", "after A", "no two dates or times"},
	} {
		listing := newUser(t, caseGraph()).keys(c[0]).search(c[1])
		if len(listing.Offers) > 0 || !strings.Contains(listing.Note, c[2]) {
			t.Errorf("%q gives\n%s", c[1], show(listing))
		}
	}
}

func (u *user) choice(now string) (builderapi.Choice, bool) {
	choices := u.builder.Choices(sealed(u.pattern))
	i := slices.IndexFunc(choices, func(c builderapi.Choice) bool { return c.Now == now })
	if i < 0 {
		return builderapi.Choice{}, false
	}
	return choices[i], true
}

const housemates = "(A:Person) -lives-> (B:Address) <-lives- (C:Person)"

func TestAChoiceInALoadedPatternIsNamedAndSwitched(t *testing.T) {
	for _, c := range []struct {
		from, now, other string
		rows, otherRows  int64
		oneWay           bool
	}{
		{
			from: "(A:Person) -knows-> (B:Person)", rows: 2, otherRows: 4,
			now: `"knows" only as recorded, from A to B`, other: `"knows" either way between A and B`,
		},
		{
			from: "(A:Person) -knows- (B:Person)", rows: 4, otherRows: 2,
			now: "A and B are listed both ways round", other: "each pair of A and B is listed once",
		},
		{
			from: "(A:Port#osl) path(shortest) (B:Port#rig)", rows: 4, otherRows: 2,
			now: "the path from A to B ignores arrows", other: "the path from A to B follows arrows",
		},
		{
			from: "(A:Port#osl) path(≤ 2; rels route>) (B:Port) {1: country ≠ 'DE'}", rows: 6, otherRows: 4,
			now: "country ≠ 'DE' holds for B alone", other: "country ≠ 'DE' holds all along the path too", oneWay: true,
		},
		{from: housemates, rows: 5, otherRows: 2, now: "A and C may be the same one", other: "A and C are different"},
		{
			from: housemates + " where C≠A", rows: 2, otherRows: 1,
			now: "A and C are listed both ways round", other: "each pair of A and C is listed once",
		},
		{
			from: housemates + " {1: name = 'Ann'} where A<C", rows: 0, otherRows: 1, oneWay: true,
			now: "only pairs where A is earlier in the data than C", other: "A and C are listed both ways round",
		},
		{
			from: "(A:Bank) -transfer->[A1{1} per left of right ≥ 2] (B:Bank)", rows: 2, otherRows: 4,
			now: "different banks B are counted", other: "transfer links to B are counted",
		},
		{
			from: "(A:Bank) -transfer->[A1{1} per left of right < 2] (B:Bank)", rows: 3, otherRows: 4,
			now: "banks A with no banks B are left out", other: "banks A with no banks B are kept",
		},
		{
			from: "(A:Port) {1: country ≠ 'DE'}", rows: 5, otherRows: 6,
			now: "country ≠ 'DE' fails where it is unknown", other: "country ≠ 'DE' passes where it is unknown",
		},
		{
			from: "(A:Person) {1: name ⊇ 'Ren'}", rows: 1, otherRows: 2,
			now: "name contains 'Ren', exactly so", other: "name contains 'Ren', in any case",
		},
		{
			from: "(A:Bank) all({1: country = 'RU'} | -transfer-> (B:Bank))", rows: 2, otherRows: 1, oneWay: true,
			now:   "country of A is one of several that its rows gave",
			other: "use each row's own value, from_country of the link A → B",
		},
	} {
		t.Run(c.now, func(t *testing.T) {
			u := newUser(t, caseGraph())
			u.pattern = notation.Must(c.from)
			switchFrom := func(now, other string, rows int64) {
				choice, found := u.choice(now)
				if !found || choice.Other != other || len(choice.Move.Removes) > 0 || u.rows() != rows {
					t.Fatalf("%s has %d rows and the choices %+v", u, u.rows(), u.builder.Choices(sealed(u.pattern)))
				}
				u.apply(choice.Move)
			}
			switchFrom(c.now, c.other, c.rows)
			if _, still := u.choice(c.now); still || u.rows() != c.otherRows {
				t.Fatalf("it gives %s, with %d rows", u, u.rows())
			}
			if !c.oneWay {
				switchFrom(c.other, c.now, c.otherRows)
				if u.rows() != c.rows {
					t.Errorf("switched back it is %s, with %d rows", u, u.rows())
				}
			}
		})
	}
}

// switchesSoundly takes each of the pattern's choices in turn, from the same pattern.
func (u *user) switchesSoundly() {
	u.Helper()
	from, cursor := u.pattern, u.cursor
	for _, choice := range u.builder.Choices(sealed(from)) {
		u.apply(choice.Move)
		u.isSound(choice.Other)
		if _, still := u.choice(choice.Now); still && len(u.builder.Choices(sealed(from))) == 1 {
			u.Errorf("after %q, %s still reads %q", choice.Other, u, choice.Now)
		}
		u.pattern, u.cursor = from, cursor
	}
}

func TestEveryChoiceOfEveryConformancePatternCanBeSwitched(t *testing.T) {
	for _, file := range sharedFiles(t, "patterns") {
		u := newUser(t, conformanceGraph(t, "dense-1"))
		u.pattern = must.Get(notation.ReadJSON(read(t, file)))
		u.switchesSoundly()
	}
}

func TestOnlyASymmetricPairIsOfferedOnce(t *testing.T) {
	const lives = "-lives-> (B:Address) <-lives- (C:Person)"
	for from, want := range map[string]bool{
		housemates: true,
		"(A:Person) all({1: name} | " + lives + " {2: name = {1}})":               true,
		"(A:Person) all(-knows- (D:Person) | " + lives + " -knows- (E:Person))":   true,
		"(A:Person) all({1: name} | " + lives + " {2: name > {1}})":               false,
		"(A:Person) all(-knows-> (D:Person) | " + lives + " <-knows- (E:Person))": false,
		housemates + " {1: name = 'Ann'}":                                         false,
		housemates + " X -knows- (D:Person)":                                      false,
	} {
		u := newUser(t, caseGraph())
		u.pattern = notation.Must(from + " where C≠A")
		if _, got := u.choice("A and C are listed both ways round"); got != want {
			t.Errorf("%s: got %v", from, got)
		}
	}
}

func TestDeletingAnEntityDoesNotAskAboutTheDifferenceThatCameWithIt(t *testing.T) {
	u := newUser(t, caseGraph()).keys("pers⏎lives⏎pers⏎delete")
	u.has("(A:Person) -lives-> (B:Address)")
	if len(u.last.Removes) > 0 {
		t.Errorf("it says that it removes %q", u.last.Removes)
	}
}

func TestTheDefaultsGiveTheKnownAnswersOnPublicGraphs(t *testing.T) {
	pole := publicGraph(t, "pole")
	for keys, want := range map[string]int{
		"pers⏎knows⏎party":             84,
		"pers⏎current address⏎pers":    121,
		"pers⏎surname contains powell": 2,
	} {
		if u := newUser(t, pole).keys(keys); len(u.matches("A")) != want {
			t.Errorf("%s finds %d, want %d", u, len(u.matches("A")), want)
		}
	}
	routes := publicGraph(t, "air-routes")
	for keys, want := range map[string]int64{"MDE⏎shortest TIA": 77, "MDE⏎connection TIA⏎only route": 608} {
		if u := newUser(t, routes).keys(keys); u.rows() != want {
			t.Errorf("%s gives %d paths, want %d", u, u.rows(), want)
		}
	}
}
