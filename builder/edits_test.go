package builder_test

import (
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/testkit/notation"
)

const (
	// 1 A, 2 owns, 3 count, 4 B, 5 color.
	herd      = "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}"
	heavy     = "(A:Person) -owns-> (B:Horse) {1: weight > 300}"
	twoOwned  = "(A:Person) all(-owns-> (B:Horse) | -owns-> (C:Dragon))" // 2 all, 3 owns, 4 B, 5 owns, 6 C
	eitherWay = "(A:Dragon) some(-freezes-> @1 (B:Dragon) {1: color = red} | -fires-> @1)"
)

func TestAnyElementIsEditedInPlaceAndWhatStaysValidIsKept(t *testing.T) {
	run(t, []keyCase{
		{herd, 4, "change dragon", "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Dragon) {1: color = white}", ""},
		{herd, 1, "change guild", "(A:Guild) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}", ""},
		{herd, 3, "8", "(A:Person) -owns->[A1{2} per left of right ≥ 8] (B:Horse) {1: color = white}", ""},
		{
			herd, 3, "per A, name",
			"(A:Person) -owns->[A1{2} per left,${3} of right ≥ 5] (B:Horse) all({1: color = white} | {3: name})", "",
		},
		{herd, 3, "overall", "(A:Person) -owns->[A1{2} of right ≥ 5] (B:Horse) {1: color = white}", ""},
		{herd, 5, "black", "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = black}", ""},
		{herd, 5, "edit⏎weight > 9", "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: weight > 9}", ""},
		{herd, 5, "delete", "(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse)", ""},
		{heavy, 4, "<", "(A:Person) -owns-> (B:Horse) {1: weight < 300}", ""},
		{heavy, 4, "unknown pass", "(A:Person) -owns-> (B:Horse) {1: weight ?> 300}", ""},
		{heavy, 4, "edit name.length", "(A:Person) -owns-> (B:Horse) {1: name.length > 300}", ""},
		{heavy, 4, "no condition", "(A:Person) -owns-> (B:Horse) {1: weight}", ""},
		{heavy, 2, "change path", "(A:Person) path(≤ 3) (B:Horse) {1: weight > 300}", ""},
		{"(A:Dragon) -fires-> (B:Dragon)", 3, "reverse", "(A:Dragon) <-fires- (B:Dragon)", ""},
		{"(A:Dragon) -fires-> (B:Dragon)", 2, "change freezes", "(A:Dragon) -freezes-> (B:Dragon)", ""},
		{"(A:Dragon) -fires->[M2 top 3 left] (B:Dragon)", 3, "all but the bottom 2",
			"(A:Dragon) -fires->[M2 bottom -2 left] (B:Dragon)", ""},
		{"(A:Dragon) -fires->[A3{1} per left min time] (B:Dragon)", 3, "highest",
			"(A:Dragon) -fires->[A3{1} per left max time] (B:Dragon)", ""},
		{"(A:Dragon) -fires->[A2{1} per both > 1; A2{2} per left > 5] (B:Dragon)", 4, "move up",
			"(A:Dragon) -fires->[A2{2} per left > 5; A2{1} per both > 1] (B:Dragon)", ""},
		{twoOwned, 2, "none", "(A:Person) none(-owns-> (B:Horse) | -owns-> (C:Dragon))", ""},
		{twoOwned, 2, "=1", "(A:Person) eq1(-owns-> (B:Horse) | -owns-> (C:Dragon))", ""},
		{twoOwned, 5, "move up", "(A:Person) all(-owns-> (C:Dragon) | -owns-> (B:Horse))", ""},
		{twoOwned, 4, "delete", "(A:Person) -owns-> (C:Dragon)", ""},
		{"(A:Person) -friend- (B:Person) where A≠B", 3, "remove different", "(A:Person) -friend- (B:Person)", ""},
		{"(A:Person) -friend- (B:Person) -owns-> (C:Horse)", 1, "delete only", "(B:Person) -owns-> (C:Horse)", ""},
		{"(A:Person) -friend- (B:Person) -owns-> (C:Horse)", 4, "move A",
			"(A:Person) all(-friend- (B:Person) | -owns-> (C:Horse))", ""},
		{
			eitherWay, 5, "apart",
			"(A:Dragon) some(-freezes-> (B:Dragon) {1: color = red} | -fires-> (B:Dragon) {1: color = red})", "",
		},
		{eitherWay, 7, "delete", "(A:Dragon) -freezes-> (B:Dragon) {1: color = red}", ""},
		{"(A:Dragon) -fires->[some({1: time.year = 1000} | {2: time.year = 1010}); A2{3} per left > 1] (B:Dragon)", 4,
			"delete",
			"(A:Dragon) -fires->[{2: time.year = 1010}; A2{3} per left > 1] (B:Dragon)", ""},
		{"(A:Person) -owns->[A3{2} per left avg ${1} > 400] (B:Horse) {1: weight}", 2, "copy",
			"(A:Person) all(-owns->[A3{2} per left avg {1} > 400] (B:Horse) {1: weight} | " +
				"-owns->[A3{3} per left avg {4} > 400] (C:Horse) {4: weight})", ""},
	})
}

func TestAnEditSaysWhatElseItRemoves(t *testing.T) {
	run(t, []keyCase{
		{herd, 4, "delete", "(A:Person)", "number of horses B per A ≥ 5; color = white"},
		{herd, 2, "not", "(A:Person) X -owns-> (B:Horse) {1: color = white}", "number of horses B per A ≥ 5"},
		{heavy, 3, "change dragon", "(A:Person) -owns-> (B:Dragon)", "weight > 300"},
		{heavy, 2, "change member", "(A:Person) -member-> (B:Guild)", "weight > 300"},
		{"(A:Person) all(-friend- (B:Person) | -owns-> (C:Horse))", 1, "change guild", "(A:Guild) -owns-> (C:Horse)",
			"friend of — B Person"},
		{"(A:Person) all({1: height > 150} | -friend- (B:Person) {2: height = ${1}})", 1, "pin maren",
			`(A:Person#12345678 "Maren Holloway") all({1: height} | -friend- (B:Person) {2: height = {1}})`,
			"the condition height > 150"},
		{"(A:Person) all(-owns-> (B:Horse) {1: color} | -owns-> (C:Dragon) {2: color = ${1}})", 4, "delete",
			"(A:Person) -owns-> (C:Dragon)", "color; color = color of B"},
		{"(A:Person) ge2(-owns-> (B:Horse) | -owns-> (C:Dragon))", 4, "delete", "(A:Person) -owns-> (C:Dragon)",
			"at least 2 of these (it becomes all of these)"},
		{"(A:Person) -friend- (B:Person) -friend- (C:Person) where A≠C", 5, "delete", "(A:Person) -friend- (B:Person)",
			"A ≠ C"},
		{"(~A:Person) -owns-> (B:Horse)", 3, "delete", "(A:Person)", "the mark that hides A"},
	})
}

// Property 2 is a horse's colour and a landmark's place, and property 1 the name of both.
func TestAChangeOfTypeNeverTurnsOnePropertyIntoAnother(t *testing.T) {
	run(t, []keyCase{
		{"(A:Horse) all({1: $(1) = 'Ash'} | {2: $(2) not null})", 1, "change landmark",
			"(A:Landmark) {1: name = 'Ash'}", "color not null"},
	})
}

func TestAFinishedPatternCanBePrecededAndWrapped(t *testing.T) {
	run(t, []keyCase{
		{herd, 1, "before guild", "(C:Guild) <-member- " + herd, ""},
		{"start[M3 top 3 right by ${1}] (A:Horse) {1: weight}", 2, "before person",
			"start[M3 top 3 A by {1}] (B:Person) -owns-> (A:Horse) {1: weight}", ""},
		{heavy, 3, "not", "(A:Person) X -owns-> (B:Horse) {1: weight > 300}", ""},
		{heavy, 2, "optional", "(A:Person) O -owns-> (B:Horse) {1: weight > 300}", ""},
		{heavy, 2, "wrap any⏎guild", "(A:Person) some(-owns-> (B:Horse) {1: weight > 300} | -member-> (C:Guild))", ""},
		{heavy, 4, "wrap none", "(A:Person) -owns-> (B:Horse) none({1: weight > 300})", ""},
		{heavy, 4, "wrap none⏎unwrap", heavy, ""},
		{heavy, 2, "not⏎unwrap", heavy, ""},
		{twoOwned, 2, "optional", "(A:Person) O all(-owns-> (B:Horse) | -owns-> (C:Dragon))", ""},
	})
}

func TestAFileThatDoesNotFitTheSchemaIsRepairedWithNothingDropped(t *testing.T) {
	u := opening(t, "(A:Persn) all(-ownz-> (B:Hors) {1: colour = white} | <-member- (C:Guild) | {2: gender = unknown})",
		1)
	if menu := u.builder.At(sealed(u.pattern), 1); !strings.HasPrefix(menu.Title, "Repair") ||
		!strings.Contains(menu.Search("").Note, `"Persn"`) {
		t.Errorf("the palette is %q, and notes %q", menu.Title, menu.Search("").Note)
	}
	elements := len(u.pattern.Elements)
	for _, step := range []struct {
		at   ast.ID
		keys string
	}{{1, "pers"}, {4, "⏎"}, {5, "⏎"}, {6, "⏎"}, {8, "female"}} {
		if u.report().Valid() {
			t.Fatalf("%s is valid before element %d is repaired", u, step.at)
		}
		u.at(step.at).keys(step.keys)
		if len(u.pattern.Elements) != elements {
			t.Fatalf("repairing element %d leaves %s", step.at, u)
		}
	}
	u.has("(A:Person) all(-owns-> (B:Horse) {1: color = white} | -member-> (C:Guild) | {2: gender = female})")
	u.isSound("repair")
}

func TestFaultyElementsCanBeDeletedOneByOneOrAtOnce(t *testing.T) {
	const faulty = "(A:Person) all(-rides-> (B:Horse) | {1: age > 3} | -owns-> (C:Dragon))"
	run(t, []keyCase{
		{faulty, 3, "delete", "(A:Person) all({1: age > 3} | -owns-> (C:Dragon))", ""},
		{faulty, 1, "delete faulty", "(A:Person) -owns-> (C:Dragon)", "rides → B Horse; age > 3"},
	})
}

func TestEveryInvalidConformancePatternOpensAndCanBeMadeValid(t *testing.T) {
	for _, file := range sharedFiles(t, "invalid") {
		u := newUser(t, conformanceGraph(t, "dense-1"))
		var err error
		u.pattern, err = notation.ReadJSON(read(t, file))
		if err != nil {
			continue
		}
		for range len(u.pattern.Elements) {
			if report := u.report(); !report.Valid() && !u.pattern.IsBlank() {
				u.takeFirstMove(report.Problems[0].Element)
			}
		}
		u.isSound(file)
	}
}

func (u *user) takeFirstMove(at ast.ID) {
	u.Helper()
	for _, offer := range u.at(at).search("").Offers {
		if offer.Move != nil {
			u.take(offer)
			return
		}
	}
	u.Fatalf("nothing is offered at element %d of %s", at, notation.WriteJSON(u.pattern))
}

func TestWhatIsDeletedFromALoadedFileStaysDeleted(t *testing.T) {
	u := opening(t, "", 0)
	saved := notation.Must("(A:Person) all(-owns-> (B:Horse) {1: color = white} | -member-> (C:Guild))")
	var err error
	u.pattern, err = notation.ReadJSON(notation.WriteJSON(saved))
	if err != nil {
		t.Fatal(err)
	}
	u.at(4).keys("delete⏎dragon⏎")
	u.pattern, err = notation.ReadJSON(notation.WriteJSON(u.pattern))
	if err != nil {
		t.Fatal(err)
	}
	u.has("(A:Person) all(-member-> (C:Guild) | -owns-> (B:Dragon))")
	u.isSound("load, edit and save")
}
