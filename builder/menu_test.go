package builder_test

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
)

func TestSearchingForSomethingIllegalSaysWhy(t *testing.T) {
	for _, c := range []struct {
		from       string
		at         ast.ID
		text, note string
	}{
		{"(A:Horse)", 1, "freezes", `no "freezes" from Horse`},
		{"(A:Horse)", 1, "kingdom", "from Horse to Kingdom"},
		{"(A:Guild)", 1, "weight", `Guild has no property "weight"`},
		{"(A:Person)", 1, "hide", "reports nothing"},
		{"(A:Person)", 1, "birth > 1011-13-45", "is not a date"},
		{"(A:Person)", 1, "qqqq", "matches that"},
		{"(A:Horse)", 1, "color > white", "does not apply"},
		{"(A:Person#12345678)", 1, "height > 170", "concrete"},
		{"(A:Person) X -owns-> (B:Horse)", 3, "at least 5 horses", "negated link"},
		{"(A:Person) X -owns-> (B:Horse)", 3, "hide", `nothing behind a "not"`},
		{"(A:Person) -friend- (B:Person)", 2, "reverse", "has no direction"},
		{"(A) all(-friend- (B) | some(-owns-> (C:Horse) | -member-> (D)))", 5, "freezes", "can never match"},
		{twoOwned, 2, "at least 3 of these", "at least 3 of these: "},
	} {
		listing := opening(t, c.from, c.at).search(c.text)
		if !listing.Fault || !strings.Contains(listing.Note, c.note) {
			t.Errorf("%q in %s gives\n%s\nwant a note with %q", c.text, c.from, show(listing), c.note)
		}
	}
}

func TestAWordThatIsOnlyScatteredInSomethingIllegalIsNotExplainedByIt(t *testing.T) {
	if l := opening(t, "(A:Person)", 1).search("wgt"); strings.Contains(l.Note, "weight") {
		t.Errorf("it gives\n%s", show(l))
	}
}

func TestAnEntityToStartFromSaysHowManyLinksItHas(t *testing.T) {
	u := newUser(t, demoGraph())
	offer := u.search("masons").Offers[0]
	u.take(offer)
	if want := "has " + strconv.FormatInt(u.keys("linked anything⏎").rows(), 10) +
		" links."; !strings.HasSuffix(offer.Help, want) {
		t.Errorf("the help is %q, want it to end %q", offer.Help, want)
	}
}

func TestValuesComeFromTheDataWithCounts(t *testing.T) {
	u := opening(t, "(A:Horse)", 1).keys("color⏎")
	commonest := u.search("").Offers[0]
	u.take(commonest)
	if want := "×" + strconv.Itoa(len(u.matches("A"))); commonest.Detail != want ||
		!strings.HasPrefix(commonest.Words, "color = ") {
		t.Errorf("the first offer is %q with %q, want a colour with %q", commonest.Words, commonest.Detail, want)
	}
}

func TestAFormulaShowsItsTypeItsErrorAndCompletions(t *testing.T) {
	u := opening(t, "(A:Person) -friend- (B:Person)", 3).keys("formula⏎")
	if l := u.search("height + 2"); l.Fault || l.Note != "int in cm" {
		t.Errorf("a valid formula gives\n%s", show(l))
	}
	const faulty = "height + weigth"
	if l := u.search(faulty); !l.Fault || faulty[l.From:l.To] != "weigth" {
		t.Errorf("the error is at %d to %d:\n%s", l.From, l.To, show(l))
	}
	for text, want := range map[string]string{
		"name.fi": "name.first", "birthDate.ye": "birthDate.year", "height > A.he": "height > A.height",
	} {
		if l := u.search(text); len(l.Offers) == 0 || l.Offers[0].Fill != want {
			t.Errorf("%q gives\n%s\nwant it completed to %q", text, show(l), want)
		}
	}
}

func TestAQuestionWithOneLegalAnswerIsNotAsked(t *testing.T) {
	if offer := opening(t, heavy, 2).search("copy").Offers[0]; offer.Move == nil || offer.Words != "copy to A Person" {
		t.Errorf("with one place for a copy, the offer is %+v", offer)
	}
	if offer := opening(t, "(A:Person) -friend- (B:Person)", 2).search("copy").Offers[0]; offer.Next == nil {
		t.Errorf("with two places for a copy, the offer is %+v", offer)
	}
}

func TestAConditionThatIsOpenedAndEnteredStaysAsItWas(t *testing.T) {
	const from = "(A:Dragon) -fires->[{1: time > 1010-01-01}] (B:Dragon)"
	u := opening(t, from, 3).keys("condition⏎")
	u.keys(u.menu.Initial).has(from)
}

// Fast typing gives what slow typing does only if nothing that was typed before, or shown before, changes the full
// ranking.
func TestTheFullRankingDependsOnTheTextAlone(t *testing.T) {
	words := func(l builderapi.Listing) (all []string) {
		for _, offer := range l.Offers {
			all = append(all, offer.Words+offer.Detail)
		}
		return all
	}
	for _, text := range []string{"white", "1011", ">450", "quicks", "top 3", "A maren"} {
		slow := opening(t, heavy, 3)
		menu := slow.builder.At(sealed(slow.pattern), slow.cursor)
		var background sync.WaitGroup
		for i := range len(text) {
			background.Go(func() { _, _ = menu.SearchAll(t.Context(), text[:i]) })
			menu.Search(text[:i])
		}
		background.Wait()
		slow.menu = menu
		full := words(opening(t, heavy, 3).search(text))
		if got := words(slow.search(text)); !slices.Equal(got, full) {
			t.Errorf("%q typed slowly gives %q, and at once %q", text, got, full)
		}
		if quick := menu.Search(text); quick.Complete && !slices.Equal(words(quick), full) {
			t.Errorf("%q is said to be complete with %q, but all is %q", text, words(quick), full)
		}
	}
}

func TestAKeyDoesNotWaitForTheData(t *testing.T) {
	u := opening(t, "", 0)
	menu := u.builder.At(sealed(u.pattern), 0)
	if quick := menu.Search("maren"); quick.Complete || len(quick.Offers) > 0 || quick.Fault {
		t.Errorf("the quick search gives\n%s", show(quick))
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := menu.SearchAll(ctx, "maren"); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

// brokenSource fails whenever names are searched for.
type brokenSource struct{ engine.Source }

func (brokenSource) Names(context.Context, string, []int, int) ([]engine.Found, error) {
	return nil, errors.New("the disk has gone")
}

func TestOnlyTheSchemasWordsAreOfferedIfTheDataCannotBeRead(t *testing.T) {
	b := builderapi.Of(builder.New(brokenSource{builtin.FromGraph(demoGraph())}))
	for _, text := range []string{"maren", "people who own a white horse"} {
		_, err := b.Type(t.Context(), text)
		if want := `"` + text + `": the graph could not be read: the disk has gone`; err == nil || err.Error() != want {
			t.Errorf("%s: got %v", text, err)
		}
	}
	if _, err := b.Type(t.Context(), "person"); err != nil {
		t.Errorf("a type's name needs no data, and gives %v", err)
	}
}

func TestTypingFailsIfAQuestionIsLeftOpen(t *testing.T) {
	_, err := opening(t, "", 0).builder.Type(t.Context(), "horse", "weight")
	if err == nil || !strings.Contains(err.Error(), "weight is what?") {
		t.Errorf("got %v", err)
	}
}

func TestTheMatchedLettersAreMarked(t *testing.T) {
	offer := opening(t, "(A:Person)", 1).search("own hor").Offers[0]
	var marked []byte
	for _, i := range offer.Matched {
		marked = append(marked, offer.Words[i])
	}
	if string(marked) != "ownHor" {
		t.Errorf("%q is marked in %q", marked, offer.Words)
	}
}

func TestAVastPasteIsRefusedAndALongOneIsNot(t *testing.T) {
	u := opening(t, "(A:Horse)", 1).keys("weight⏎")
	if l := u.search(strings.Repeat("1\n", 3<<20)); !l.Fault || len(l.Offers) > 0 {
		t.Errorf("6 MiB gives\n%s", show(l))
	}
	var list strings.Builder
	for n := range 5000 {
		list.WriteString(strconv.Itoa(n) + "\n")
	}
	known := opening(t, "(A:Horse) {1: weight not null}", 1).matches("A")
	if got := u.keys(list.String()).matches("A"); len(got) != len(known) {
		t.Errorf("a list of every weight matches %d of %d horses", len(got), len(known))
	}
}

func TestAnyOfThousandsOfLinkTypesIsFound(t *testing.T) {
	g := manyLinkTypes(2000)
	newUser(t, g).keys("thing⏎kind 1999⏎not kind 1234⏎A kind 7 back").has(
		"(A:Thing) all(-`kind 1999`-> (B:Thing) X -`kind 1234`-> (C:Thing) | <-`kind 7`- (D:Thing))")
}

func FuzzSearch(f *testing.F) {
	for i, text := range append(walkTexts, "top 3 A by {1} per B", "weight between 1 and", "'", "count A*B + per >",
		"A.", "within 9999 B", "≥ 1e99kg") {
		f.Add(text, uint8(i))
	}
	const from = "(A:Person) all(-owns->[{3: df.since > 1000-01-01}; A1{2} per left of right ≥ 5] (B:Horse) " +
		"{1: color = white} | path(≤ 2) (C))"
	f.Fuzz(func(t *testing.T, text string, at uint8) {
		u := opening(t, from, ast.ID(at%10))
		given := u.pattern
		for range 2 {
			listing := u.search(text)
			if listing.From < 0 || listing.From > listing.To || listing.To > len(text) {
				t.Fatalf("the error is at %d to %d", listing.From, listing.To)
			}
			var next *builderapi.Menu
			for _, offer := range listing.Offers[:min(len(listing.Offers), 3)] {
				if offer.Move != nil {
					u.apply(offer.Move)
					u.isSound(offer.Words)
					u.pattern = given
				} else if next == nil {
					next = offer.Next
				}
			}
			u.menu = next
			if next == nil {
				return
			}
		}
	})
}
