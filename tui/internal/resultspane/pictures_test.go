package resultspane

import (
	"errors"
	"image"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"pgregory.net/rapid"

	"striate/internal/term/theme"
	"striate/internal/testkit"
	"striate/internal/testkit/harbour"
	"striate/tui/internal/request"
)

func drawn(t *testing.T, text, view string) *driver {
	d := drive(t, demoGraph(), text)
	d.resize(80, 22)
	d.press(view)
	return d
}

// goTo finds an entity by its name.
func (d *driver) goTo(name string) {
	d.Helper()
	d.press("/")
	d.send(tea.PasteMsg{Content: name})
	d.until(func() bool { return !d.Waits(keyPress("enter")) })
	d.press("enter")
	if got := d.Subject().Entity.Name; got != name {
		d.Fatalf("the cursor is on %q, not %q:\n%s", got, name, d.screen())
	}
}

func (d *driver) sees(texts ...string) {
	d.Helper()
	for _, text := range texts {
		if !strings.Contains(d.screen(), text) {
			d.Errorf("there is no %q on\n%s", text, d.screen())
		}
	}
}

// clickOn clicks the first cell of a text.
func (d *driver) clickOn(text string) {
	d.Helper()
	for y, line := range strings.Split(d.screen(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			d.send(tea.MouseClickMsg{X: theme.Width(before), Y: y, Button: tea.MouseLeft})
			d.until(func() bool { return !d.Busy() })
			return
		}
	}
	d.Fatalf("there is no %q on\n%s", text, d.screen())
}

func TestArrowsReachEveryBoxAndTheMouseAnyInView(t *testing.T) {
	d := drawn(t, herds, "5")
	p := d.figure().view()
	reached := map[int]bool{p.Cursor: true}
	for queue := []int{p.Cursor}; len(queue) > 0; queue = queue[1:] {
		for _, arrow := range []string{"left", "right", "up", "down"} {
			p.Goto(queue[0])
			d.press(arrow)
			if !reached[p.Cursor] {
				reached[p.Cursor], queue = true, append(queue, p.Cursor)
				d.sees(d.Subject().Entity.Name + "]")
			}
		}
	}
	if len(reached) != 25 {
		t.Errorf("reached %d of 25 boxes", len(reached))
	}

	d.goTo("Osric Vane")
	d.clickOn("Velvet")
	if pin, _ := d.press("p").(Pin); pin.Tag != "B" || pin.Entity.Name != "Velvet" {
		t.Errorf("pinned %+v", pin)
	}
	d.clickOn("Velvet")
	d.sees("B Horse: Velvet", "weight")
}

func TestWhatIsAddedIsMarkedAndEveryStepCanBeTakenBack(t *testing.T) {
	d := drawn(t, herds, "5")
	before := d.screen()
	d.press("+")
	d.sees("Add the neighbours of Maren Holloway", "owns → Horse", "9 here already", "all of these")
	d.press("end enter")
	d.sees("added: ", "not part of the answer")
	added := d.pictures.state.Network.Entities[0]
	for _, e := range d.pictures.state.Network.Entities {
		if e.Added {
			added = e
		}
	}
	d.goTo(added.Name)
	d.sees("("+added.Name, ", not part of the answer")
	if notice, _ := d.press("p").(request.Notice); !strings.Contains(notice.Text, "no tag") {
		t.Errorf("pinning what has no tag gave %+v", notice)
	}

	d.goTo("Osric Vane")
	d.press("-")
	if d.sees("hidden"); strings.Contains(d.screen(), "Osric") {
		t.Errorf("it is not hidden:\n%s", d.screen())
	}
	for d.pictures.state.Before != nil {
		d.press("u")
	}
	d.goTo("Maren Holloway")
	if got := d.figure().view().Picture.Summary; !strings.Contains(before, got) {
		t.Errorf("after taking all back: %s", got)
	}
}

func TestAPathBetweenTwoBringsBackWhatWasHiddenAsPartOfTheAnswer(t *testing.T) {
	d := drawn(t, herds, "5")
	d.goTo("Osric Vane")
	d.press("-")
	d.goTo("Velvet")
	d.press("t")
	d.goTo("Cinder")
	d.press("t")
	if got := d.pictures.state.Did; got != "drew the shortest path: 2 links of any type, either way" {
		t.Error(got)
	}
	d.goTo("Osric Vane")
	d.sees("Person, as A")
	for _, name := range []string{"Osric Vane", "Velvet", "Cinder"} {
		d.goTo(name)
		d.press("space")
	}
	if example, _ := d.press("a").(StartFromExample); len(example.Entities) != 3 || len(example.Links) != 2 {
		t.Errorf("asked for others like %+v", example)
	}
}

func TestAnyEntityOfTheGraphIsFoundAndAdded(t *testing.T) {
	d := drawn(t, herds, "7")
	d.goTo("Aldermark")
	d.sees("[chart]", "Kingdom, not part of the answer")
}

func TestNoKeysAtAnySizeBreakAPicture(t *testing.T) {
	keys := strings.Fields("5 6 7 8 1 v up down left right enter enter esc e space + - t u a z Z < > r ] c / L end")
	testkit.Property(t, func(r *rapid.T) {
		text := rapid.SampledFrom([]string{"(A) -- (B)", "(A:Ship) path(≤ 2) (B)", "(A:Firm)"}).Draw(r, "pattern")
		d := drive(t, harbour.Graph(), text)
		defer d.Close()
		for _, name := range append([]string{"5"}, rapid.SliceOfN(rapid.SampledFrom(keys), 4, 16).Draw(r, "keys")...) {
			width, height := rapid.IntRange(0, 90).Draw(r, "width"), rapid.IntRange(0, 24).Draw(r, "height")
			switch height % 4 {
			case 0:
				d.resize(width, height)
			case 1:
				d.send(tea.MouseClickMsg{X: width, Y: height, Button: tea.MouseLeft})
			}
			d.until(func() bool { return !d.Busy() })
			d.press(name)
			d.Subject()
			d.Hints()
			for _, line := range d.View(d.theme) {
				if theme.Width(line) != d.size.X {
					r.Fatalf("a line is not %d wide:\n%s", d.size.X, d.screen())
				}
			}
		}
	})
}

func TestAFoldUnfoldsAndListsItsEntities(t *testing.T) {
	d := drawn(t, "(A:Kingdom) <-subject- (B:Person)", "5")
	p := d.figure().view()
	for i, spot := range p.Picture.Spots {
		if len(spot.Entities) > len(p.Spot().Entities) {
			p.Goto(i)
		}
	}
	folded := p.Spot().Entities
	d.press("space")
	if got := len(d.Selection()); got != len(folded) || got <= unfolded {
		t.Fatalf("selected %d of %d", got, len(folded))
	}
	d.press("esc e end")
	d.sees(folded[len(folded)-1].Name)
	d.press("esc enter")
	for _, e := range folded[:unfolded] {
		if spot := p.Picture.Find(e.Ref); spot < 0 || len(p.Picture.Spots[spot].Entities) != 1 {
			t.Errorf("%s has no box of its own", e.Name)
		}
	}
}

func TestALabelOutlastsTheAnswer(t *testing.T) {
	d := drawn(t, herds, "5")
	d.press("c down enter")
	d.show(demoGraph(), herds)
	d.sees("After a name: gender.", "female")
}

func TestASpanIsChosenByKeysOrMouseAndZoomedInOn(t *testing.T) {
	d := drawn(t, "(A:Dragon) -freezes-> (B:Dragon)", "7")
	line := &d.pictures.timeline
	whole := line.drawn.Span
	during, _ := d.press("r ] right enter").(During)
	columns, day := line.drawn.SpanOf(line.chosen.fixed, line.chosen.moving), 24*time.Hour
	early, late := columns.From.Sub(during.From), during.To.Sub(columns.To)
	if min(early, late) < 0 || max(early, late) >= day || during.From.Hour() != 0 || during.Times[0].Path[0] != "tf" {
		t.Errorf("chose %+v of %v", during, whole)
	}

	d.press("esc")
	for _, at := range []image.Point{{50, 2}, {60, 8}} {
		d.send(tea.MouseClickMsg{X: at.X, Y: at.Y, Button: tea.MouseLeft})
	}
	chosen := line.span()
	d.press("z")
	if line.drawn.Through(line.drawn.Span) != chosen {
		t.Errorf("zoomed in on %v, not %v", line.drawn.Span, chosen)
	}
	if d.press(strings.Repeat("right ", 40)); !line.drawn.Span.From.After(chosen.From) {
		t.Errorf("went on to %v from %v", line.drawn.Span, chosen)
	}
	if d.press("Z"); line.drawn.Span != whole {
		t.Errorf("zoomed out to %v", line.drawn.Span)
	}
	if d.press("right"); len(d.Subject().Links) == 0 {
		t.Errorf("a dot has no links:\n%s", d.screen())
	}
}

func TestTheMapZoomsAroundTheCursor(t *testing.T) {
	d := drawn(t, "(A:Landmark)", "8")
	at, all := d.Selection()[0], d.pictures.places.drawn.Area
	d.press("z")
	area := d.pictures.places.drawn.Area
	if area.East-area.West >= all.East-all.West || d.Selection()[0].Ref != at.Ref {
		t.Errorf("from %v to %v, on %v", all, area, d.Selection())
	}
	d.sees("outside this area")
}

func TestARowsPathsAreReadInFull(t *testing.T) {
	d := drive(t, harbour.Graph(), "(A:Ship#s2) path(≤ 3) (B:Ship#7001)")
	d.resize(70, 16)
	for range d.grid.Columns {
		if !d.grid.onPaths() {
			d.press("right")
		}
	}
	d.press("enter")
	d.sees("Paths of row 1", "2 paths of 3 steps", "2002-01-01 .. 2003-01-01", "2005-01-01", "borea")
	d.press("esc")
	d.sees("[matches]")
}

func TestAPictureThatFailsSaysWhyAndTheRowsStay(t *testing.T) {
	d := drive(t, demoGraph(), herds)
	d.idle()
	d.worker.failWith(errors.New("out of memory"))
	d.press("5")
	d.sees("There is no chart: out of memory")
	d.worker.failWith(nil)
	d.press("1 5")
	d.sees("25 entities")
}

func TestAFollowerArrivesOnTheSameEntityAtAnySize(t *testing.T) {
	leader, follower := drawn(t, herds, "5"), drive(t, demoGraph(), herds)
	leader.goTo("Velvet")
	follower.run(follower.Goto(leader.Position()))
	follower.until(func() bool { return !follower.Busy() })
	if follower.Position() != leader.Position() || follower.Subject().Entity.Name != "Velvet" {
		t.Errorf("the follower sees\n%s", follower.screen())
	}
}
