package builder_test

import (
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/load"
	"striate/internal/load/builtin"
	"striate/internal/load/layout"
	"striate/internal/load/mapping"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
	"striate/pattern"
	"striate/render"
)

func TestFourAnswersBuildFiveWhiteHorses(t *testing.T) {
	u := newUser(t, conformanceGraph(t, "dense-1")).keys("pers⏎horse⏎white⏎>=5⏎")
	u.has("(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}")
	diagram := strings.Join(render.Draw(pattern.Checked(check.Seal(u.report())), render.Options{}).Paint(render.Plain),
		"\n")
	if !strings.Contains(diagram, "= white") || !strings.Contains(diagram, "≥ 5") {
		t.Errorf("the diagram is\n%s", diagram)
	}
}

func TestANameAndATypeBuildQ1(t *testing.T) {
	u := newUser(t, conformanceGraph(t, "dense-1")).keys("brandon⏎dragon⏎")
	u.has(`(A:Person#12345678 "Brandon Stark") -owns-> (B:Dragon)`)
}

func TestTheSameRankingServesAirRoutes(t *testing.T) {
	g := publicGraph(t, "air-routes")
	newUser(t, g).keys("continent⏎contains⏎").has("(A:continent) -contains-> (B:airport)")
	newUser(t, g).keys("airport⏎route⏎>=200⏎").has("(A:airport) -route->[A1{1} per left of right ≥ 200] (B:airport)")
	newUser(t, g).keys("airport⏎LHR\nAUS\n⏎").has("(A:airport) {1: code ∈ {'AUS', 'LHR'}}")
	newUser(t, g).keys("frankfurt⏎").has("(A:airport) {1: city = 'Frankfurt'}")
	for _, keys := range []string{
		"airport⏎AUS⏎route⏎route⏎DE⏎", "air⏎aus⏎rou⏎rou⏎de⏎", "airport⏎code AUS⏎route⏎route⏎country DE⏎",
		"airport⏎code=AUS⏎route⏎route⏎country = 'DE'⏎", "airport⏎code⏎AUS⏎route⏎route⏎country⏎DE⏎",
	} {
		u := newUser(t, g).keys(keys)
		u.has("(A:airport) all({1: code = 'AUS'} | -route-> (B:airport) -route-> (C:airport) {2: country = 'DE'})")
		if rows := u.rows(); rows != 122 {
			t.Errorf("%s gives %d rows", keys, rows)
		}
	}
}

func TestTheSameRankingServesPole(t *testing.T) {
	g := publicGraph(t, "pole")
	for keys, want := range map[string]int{
		"person⏎not crime⏎A knows either⏎crime⏎": 72,
		"person⏎not crime⏎knows either⏎crime⏎":   72,
		"crime⏎1 aug 2017 to 7 aug 2017⏎":        6458,
	} {
		if got := newUser(t, g).keys(keys).matches("A"); len(got) != want {
			t.Errorf("%s finds %d, want %d", keys, len(got), want)
		}
	}
}

func TestTheSameRankingServesFinCEN(t *testing.T) {
	g := fincen(t)
	if got := newUser(t, g).keys("bank⏎back⏎top 1⏎").matches("A"); !slices.Equal(got,
		[]string{"jsc-norvik-banka-riga-latvia-lva"}) {
		t.Errorf("the bank with the most senders is %q", got)
	}
	newUser(t, g).keys("bank⏎transfer⏎amount>1.5m⏎").has("(A:Bank) -transfer->[{1: amount > 1500000}] (B:Bank)")
}

// matches lists the ids of the entities that a tag takes.
func (u *user) matches(tag string) []string {
	u.Helper()
	var ids []string
	for _, e := range ask.Tagged(u, ask.Source(u, builtin.FromGraph(u.graph), u.report().Pattern), tag) {
		ids = append(ids, e.ID)
	}
	return ids
}

type keyCase struct {
	from string
	at   ast.ID
	keys string
	want string
	also string // what the last move says that it removes
}

func run(t *testing.T, cases []keyCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.keys, func(t *testing.T) {
			u := opening(t, c.from, c.at).keys(c.keys)
			u.has(c.want)
			if got := strings.Join(u.last.Removes, "; "); got != c.also {
				t.Errorf("it says that it removes %q, want %q", got, c.also)
			}
		})
	}
}

func TestTheLikelyMoveIsFirst(t *testing.T) {
	run(t, []keyCase{
		{keys: "prsn⏎hrse", want: "(A:Person) -owns-> (B:Horse)"},
		{keys: "pers⏎own", want: "(A:Person) -owns-> (B)"},
		{keys: "drag⏎freeze", want: "(A:Dragon) -freezes-> (B:Dragon)"},
		{keys: "drag⏎frozen", want: "(A:Dragon) <-freezes- (B:Dragon)"},
		{keys: "drag⏎freezes either", want: "(A:Dragon) -freezes- (B:Dragon)"},
		{keys: "drag⏎unknown party", want: "(A:Dragon) <-spotted- (B:Null)"},
		{keys: "pers⏎does not own horse", want: "(A:Person) X -owns-> (B:Horse)"},
		{keys: "pers⏎optionally horse", want: "(A:Person) O -owns-> (B:Horse)"},
		{keys: "pers⏎missing horse", want: "(A:Person) N -owns-> (B:Horse)"},
		{keys: "pers⏎every horse", want: "(A:Person) XN -owns-> (B:Horse)"},
		{keys: "pers⏎not member masons", want: `(A:Person) X -member-> (B:Guild#22345670 "Masons")`},
		{keys: "pers⏎horse⏎after 1010", want: "(A:Person) -owns->[{1: df.since > 1010-12-31}] (B:Horse)"},
		{keys: "pers⏎name = maren holloway", want: `(A:Person#12345678 "Maren Holloway")`},
		{keys: "drag⏎<- fires⏎-> fires", want: "(A:Dragon) <-fires- (B:Dragon) -fires-> (C:Dragon) where C≠A"},
		{keys: "horse⏎color starts with bl", want: "(A:Horse) {1: fold(color) ⊳ 'bl'}"},
		{keys: "white horse", want: "(A:Horse) {1: color = white}"},
		{keys: "pers⏎white horse", want: "(A:Person) -owns-> (B:Horse) {1: color = white}"},
		{keys: "pers⏎owns at least 5 horses", want: "(A:Person) -owns->[A1{1} per left of right ≥ 5] (B:Horse)"},
		{keys: "pers⏎horse⏎friend", want: "(A:Person) all(-owns-> (B:Horse) | -friend- (C:Person))"},
		{keys: "pers⏎horse⏎female", want: "(A:Person) all(-owns-> (B:Horse) | {1: gender = female})"},
		{keys: "drag⏎freez⏎not", want: "(A:Dragon) X -freezes-> (B:Dragon)"},
		{keys: "drag⏎freez⏎⏎", want: "(A:Dragon) -freezes-> (B:Dragon) -fires-> (C:Dragon)"},
		{keys: "pers⏎male", want: "(A:Person) {1: gender = male}"},
		{keys: "pers⏎connected within 4 steps⏎guild", want: "(A:Person) path(≤ 4) (B:Guild)"},
		{keys: "pers⏎connected⏎5⏎masons", want: `(A:Person) path(≤ 5) (B:Guild#22345670 "Masons")`},
		{keys: "drag⏎within 3 drag⏎only freez⏎never person",
			want: "(A:Dragon) path(≤ 3; rels freezes>; entities Person = 0) (B:Dragon)"},
		{keys: "pers⏎horse⏎hide from results", want: "(A:Person) -owns-> (~B:Horse)"},
		{keys: "pers⏎friend⏎A offspring⏎different from B",
			want: "(A:Person) all(-friend- (B:Person) | -offspring-> (C:Person)) where C≠B"},
		{keys: "pers⏎friend⏎<A", want: "(A:Person) -friend- (B:Person) where B<A"},
		{keys: "pers⏎anything⏎types horse, dragon⏎starts with M",
			want: "(A:Person) -owns-> (B in Horse,Dragon) {1: fold(name) ⊳ fold('M')}"},
		{
			keys: "pers⏎horse⏎white⏎or black",
			want: "(A:Person) -owns-> (B:Horse) some({1: color = white} | {2: color = black})",
		},
		{keys: "pers⏎horse⏎or⏎dragon", want: "(A:Person) some(-owns-> (B:Horse) | -owns-> (C:Dragon))"},
		{keys: "pers⏎horse⏎A drag⏎A guild⏎at least 2 of these",
			want: "(A:Person) ge2(-owns-> (B:Horse) | -owns-> (C:Dragon) | -member-> (D:Guild))"},
		{keys: "pers⏎height / 100. > 1.8", want: "(A:Person) {1: height / 100. > 1.8}"},
		{keys: "pers⏎exclude maren", want: `all((A:Person) | (~B:Person#12345678 "Maren Holloway")) where A≠B`},
	})
}

func TestTheBuilderFillsInWhatFollows(t *testing.T) {
	run(t, []keyCase{
		{keys: "drag⏎freez⏎A fires⏎same as B", want: "(A:Dragon) all(-freezes-> @1 (B:Dragon) | -fires-> @1)"},
		{
			keys: "drag⏎freez⏎or fires B⏎>=3",
			want: "(A:Dragon) some[A1{1} per A of B ≥ 3](-freezes-> @1 (B:Dragon) | -fires-> @1)",
		},
		{keys: "drag⏎freez⏎5 times", want: "(A:Dragon) -freezes->[A2{1} per left ≥ 5] (B:Dragon)"},
		{
			keys: "drag⏎freez⏎>=2⏎>10min",
			want: "(A:Dragon) -freezes->[{2: tf.duration > 10min}; A1{1} per left of right ≥ 2] (B:Dragon)",
		},
		{
			keys: "drag⏎freez⏎>1h⏎or <1min⏎>=2",
			want: "(A:Dragon) -freezes->[some({1: tf.duration > 1h} | " +
				"{2: tf.duration < 1min}); A1{3} per left of right ≥ 2] (B:Dragon)",
		},
		{keys: "drag⏎freez⏎total duration > 2h per pair",
			want: "(A:Dragon) -freezes->[A3{1} per both sum tf.duration > 2h] (B:Dragon)"},
		{
			keys: "drag⏎freez⏎top 3 duration",
			want: "(A:Dragon) -freezes->[{1: tf.duration}; R1 top 3 by tf.duration] (B:Dragon)",
		},
		{keys: "drag⏎freez⏎>1h⏎top 3 links tf.duration",
			want: "(A:Dragon) -freezes->[{1: tf.duration > 1h}; R1 top 3 by tf.duration] (B:Dragon)"},
		{
			keys: "king⏎pers⏎horse⏎top 2 king",
			want: "(A:Kingdom) <-subject-[A1{1} per left of C; M3 top 2 left by {1}] (B:Person) -owns-> (C:Horse)",
		},
		{keys: "drag⏎freez⏎top 3 total duration",
			want: "(A:Dragon) -freezes->[A3{1} per left sum tf.duration; M3 top 3 left by {1}] (B:Dragon)"},
		{
			keys: "pers⏎friend⏎horse⏎>=3 per A",
			want: "(A:Person) -friend-[A1{1} per left of C ≥ 3] (B:Person) -owns-> (C:Horse)",
		},
		{keys: "pers⏎horse⏎A friend⏎count B per C",
			want: "(A:Person) all[A1{1} per C of B](-owns-> (B:Horse) | -friend- (C:Person))"},
		{keys: "pers⏎horse⏎>400kg⏎avg weight > 500",
			want: "(A:Person) -owns->[A3{2} per left avg {1} > 500] (B:Horse) {1: weight > 400}"},
		{keys: "pers⏎horse⏎top⏎3⏎weight per A",
			want: "(A:Person) -owns->[M3 per left top 3 right by {1}] (B:Horse) {1: weight}"},
		{keys: "pers⏎anything⏎count per type", want: "(A:Person) -owns->[A1{1} per ⟨1⟩ of right] (B as 1)"},
		{keys: "pers⏎spotted⏎time > A.deathDate",
			want: "(A:Person) all(-spotted->[{2: time > {1}}] (B:Dragon) | {1: deathDate})"},
		{keys: "pers⏎horse⏎<=2", want: "(A:Person) all(O -owns->[A1{1} per left of right] (B:Horse) | {2: {1} ≤ 2})"},
		{
			keys: "pers⏎horse⏎>=2⏎top 3",
			want: "(A:Person) -owns->[A1{1} per left of right ≥ 2; M3 top 3 left by {1}] (B:Horse)",
		},
		{keys: "horse⏎pers⏎king⏎number of horses⏎⏎",
			want: "(A:Horse) <-owns- (B:Person) -subject->[A1{1} per right of A] (C:Kingdom)"},
		{keys: "horse⏎pers⏎king⏎top 2 kingdoms horses",
			want: "(A:Horse) <-owns- (B:Person) -subject->[A1{1} per right of A; M3 top 2 right by {1}] (C:Kingdom)"},
		{keys: "pers⏎horse⏎>=3 per B", want: "(A:Person) -owns->[A1{1} per right of left ≥ 3] (B:Horse)"},
		{keys: "pers⏎horse⏎=0", want: "(A:Person) X -owns-> (B:Horse)"},
		{keys: "pers⏎horse⏎>=5⏎>=3", want: "(A:Person) -owns->[A1{1} per left of right ≥ 3] (B:Horse)",
			also: "the earlier number of horses B per A ≥ 5"},
	})
}

func TestAPastedListBecomesASet(t *testing.T) {
	run(t, []keyCase{
		{keys: "drag⏎Rimefang\r\nSolvarra\r\n", want: "(A:Dragon) {1: name ∈ {'Rimefang', 'Solvarra'}}"},
		{keys: "drag⏎name⏎top 3\ndelete\tx > 1\nO'Hale, Jr",
			want: `(A:Dragon) {1: fold(name) ∈ {'delete', "o'hale, jr", 'top 3', 'x > 1'}}`},
		{keys: "drag⏎name not in Rimefang\nSolvarra", want: "(A:Dragon) {1: name ∉ {'Rimefang', 'Solvarra'}}"},
		{keys: "horse⏎weight⏎450\n1,200\n", want: "(A:Horse) {1: weight ∈ {450, 1200}}"},
		{keys: "horse⏎white, black", want: "(A:Horse) {1: color ∈ {black, white}}"},
		{keys: "12345678\n12345681", want: "(A:Person) {1: id() ∈ {'12345678', '12345681'}}"},
		{keys: "pers\n12345678\n12345681", want: "(A:Person) {1: id() ∈ {'12345678', '12345681'}}"},
		{keys: "12345678, 22345670", want: "(A) {1: id() ∈ {'12345678', '22345670'}}"},
		{keys: "pers⏎12345678\n12345681", want: "(A:Person) {1: id() ∈ {'12345678', '12345681'}}"},
		{keys: "pers⏎not 12345678\n12345681", want: "(A:Person) {1: id() ∉ {'12345678', '12345681'}}"},
		{keys: "Rimefang\nSolvarra", want: "(A:Dragon) {1: name ∈ {'Rimefang', 'Solvarra'}}"},
		{keys: "rimefang\nsolvarra", want: "(A:Dragon) {1: fold(name) ∈ {'rimefang', 'solvarra'}}"},
		{keys: "drag⏎nam\nRimefang\nSolvarra", want: "(A:Dragon) {1: name ∈ {'Rimefang', 'Solvarra'}}"},
		{keys: "horse⏎weight\n450\n500", want: "(A:Horse) {1: weight ∈ {450, 500}}"},
		{keys: "12345678\n", want: `(A:Person#12345678 "Maren Holloway")`},
	})
}

func TestPastedIdsFindTheirEntitiesAndSayWhichAreMissing(t *testing.T) {
	u := opening(t, "", 0)
	offer := u.search("12345681\nnobody\n12345678\n12345681").Offers[0]
	u.take(offer)
	if got := u.answerOf("A"); got != "12345678 12345681" || offer.Detail != "1 of 3 not found, first nobody" {
		t.Errorf("%s (%s) matches %q", u, offer.Detail, got)
	}
	if listing := opening(t, heavy, 2).keys("formula").search("id()"); !listing.Fault {
		t.Errorf("the id of a link gives\n%s", show(listing))
	}
}

func TestAPatternIsBuiltWithPathPatterns(t *testing.T) {
	u := opening(t, "(A:Dragon) path(≤ 4) (B:Dragon)", 2).keys("pattern freezes⏎white⏎")
	u.at(u.pattern.Element(2).Segments[0].Patterns[0]).keys("2..3⏎or fires⏎")
	u.at(2).keys("nothing but⏎")
	u.has("(A:Dragon) path(≤ 4; row ∈ [2 .. 3]: C..D (C:Dragon) -freezes-> (D:Dragon) " +
		"{1: color = white} or E..F (E:Dragon) -fires-> (F:Dragon)) (B:Dragon)")
}

func fincen(t *testing.T) *graph.Graph {
	t.Helper()
	chosen := &mapping.Mapping{Tables: []mapping.Table{{
		File: "*", Type: "transfer", FromType: "Bank", ToType: "Bank", Columns: []mapping.Column{
			{Column: "originator_bank_id", Role: layout.RoleFrom}, {Column: "beneficiary_bank_id", Role: layout.RoleTo},
			{Column: "amount_transactions", Name: "amount"},
		},
	}}}
	g, _, err := load.Open(t.Context(), []string{testkit.Shared(t, "data", "fincen", "download_transactions_map.csv")},
		load.Options{Mapping: chosen})
	if err != nil {
		t.Fatal(err)
	}
	return g
}
