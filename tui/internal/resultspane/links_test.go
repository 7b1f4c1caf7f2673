package resultspane

import (
	"errors"
	"fmt"
	"regexp"
	"testing"

	"striate/engine"
	"striate/internal/store/graph"
	"striate/schema"
)

// payments has one payer with many payments to one payee and one to each of many others, all read from a file.
func payments(t *testing.T) *graph.Graph {
	t.Helper()
	const parallel, others = 40, 700
	amount := []schema.Property{{Number: 1, Name: "amount", Type: schema.FloatType}}
	b := graph.NewBuilder("", &schema.Schema{
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Account"}},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 1, Name: "payment", Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}}, Properties: amount},
		},
	})
	var errs []error
	for i := range others + 2 {
		_, err := b.AddEntity(1, fmt.Sprint("a", i))
		errs = append(errs, err)
	}
	for i := range parallel + others {
		errs = append(errs, b.AddRel(1, "", 0, graph.Ref(1+max(i-parallel+1, 0)), schema.NewFloat(float64(1000+i))))
	}
	const folder = "/a/folder/that/is/far/deeper/than/the/pane/is/wide/and/deeper/"
	b.EntityOrigins(1).Append(graph.Origin{File: folder + "accounts.csv", Line: 2}, others+2)
	b.RelOrigins(1).Append(graph.Origin{File: folder + "pay.csv", Line: 2}, parallel+others)
	g, err := b.Build()
	if err := errors.Join(append(errs, err)...); err != nil {
		t.Fatal(err)
	}
	return g
}

func TestTheTitleSaysWhatIsCountedAndOneKeyFoldsOrUnfolds(t *testing.T) {
	d := drive(t, payments(t), "(A:Account) -payment-> (B:Account)")
	d.wait("701 pairs, 740 payments")
	d.press("f")
	d.wait("740 payments, 701 pairs", "payment#2 ")
	if options := d.ExportOptions("csv"); options.Listing != engine.Assignments {
		t.Errorf("an export would not hold what is shown: %+v", options)
	}
	follower := drive(t, payments(t), "(A:Account) -payment-> (B:Account)")
	follower.run(follower.Goto(d.Position()))
	follower.wait("740 payments, 701 pairs")
}

func TestAQuestionAboutLinksStartsWithARowForEach(t *testing.T) {
	d := drive(t, payments(t), "(A:Account) -payment->[{1: amount < 1030}] (B:Account)")
	d.wait("30 payments, 1 pair", " 1001  a1")
}

func TestACellOfManyNumbersLeavesRoomForTheOtherColumnsAndCutsNone(t *testing.T) {
	d := drive(t, payments(t), "(A:Account) -payment->[{1: amount < 1030}] (B:Account)")
	d.press("f")
	wholeNumbers := regexp.MustCompile(`a0 +(10\d\d; )+…  a1 `)
	for width := 40; width < 140; width++ {
		d.resize(width, 8)
		if screen := d.screen(); !wholeNumbers.MatchString(screen) {
			t.Fatalf("at %d:\n%s", width, screen)
		}
	}
}

func TestOriginsShowInTheProfileAndAsAColumn(t *testing.T) {
	d := drive(t, payments(t), "(A:Account#a0) -payment-> (B:Account#a2)")
	d.press("e")
	d.wait("/accounts.csv, line 2 ")
	d.press("end enter down")
	d.wait("amount: 1000", "/pay.csv, line 2 ")
	d.press("esc 3 c end space esc")
	d.wait("read from", "/pay.csv, line 42")
}

func TestEveryNeighbourOfAHubCanBeReachedWhileFewAreHeld(t *testing.T) {
	d := drive(t, payments(t), "(A:Account#a0)")
	d.press("e end enter")
	for i := range 740 {
		d.press("down")
		group, member := d.overlay.(*profile).locate(d.overlay.place().cursor)
		if link := group.at(member); link == nil || link.Properties[0].Float() != float64(1000+i) ||
			len(group.held) > 300 {
			t.Fatalf("neighbour %d is %v, with %d held", i, link, len(group.held))
		}
	}
}
