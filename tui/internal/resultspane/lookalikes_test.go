package resultspane

import (
	"strings"
	"testing"

	"striate/internal/term/theme"
	"striate/internal/testkit/village"
)

func TestWhatLooksTheSameOnScreenIsToldApart(t *testing.T) {
	const long = "Bartholomew_of_the_Upper_Vale_the_"
	for _, c := range []struct {
		graph, pattern string
		shows          []string
	}{
		{
			"p1 name=Ada; p2 name=Ada; p3 name=Bo; p4 name=Cy; p1 likes p3; p2 likes p4",
			"(A:Person) -likes-> (B:Person)", []string{"A #p1", "A #p2"},
		},
		{
			"p1 name=" + long + "Elder; p2 name=" + long + "Younger; p3 name=" + long + "; p1 likes p3; p2 likes p3",
			"(A:Person) -likes-> (B:Person)", []string{"_Elde", "_Youn"},
		},
		{
			"p1 name=" + long + "; p2 name=Of_" + long + "; p3 name=By_" + long + "; p4 name=Di; p5 name=Ed; " +
				"p1 likes p2; p2 likes p3; p3 likes p4; p3 likes p5",
			"(A:Person) -likes-> (B:Person) -likes-> (C:Person) -likes-> (D:Person)", []string{"D Di", "D Ed"},
		},
	} {
		d := drive(t, village.Graph(c.graph), c.pattern)
		d.resize(46, 8)
		for _, text := range append(c.shows, differsBy) {
			if !strings.Contains(d.screen(), text) {
				t.Errorf("no %q in\n%s", text, d.screen())
			}
		}
	}
}

func TestAPathHasTheArrowsOfTheTerminal(t *testing.T) {
	g := village.Graph("p1 name=Ada; p2 name=a-likes->b; p3 name=Cy; p1 likes p2; p3 likes p2")
	for ascii, want := range map[bool]string{
		false: "─likes→ a-likes->b ←likes─", true: "-likes-> a-likes->b <-likes-",
	} {
		d := drive(t, g, "(A:Person)")
		*d.Model.theme = *theme.New(theme.Look{ASCII: ascii})
		d.resize(100, 8)
		d.show(g, "(A:Person#p1) path(≤ 2) (B:Person#p3)")
		if !strings.Contains(d.screen(), want) {
			t.Errorf("no %q in\n%s", want, d.screen())
		}
	}
}
