package picture

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/must"
	"striate/internal/text/safetext"
)

func ring(n int) (rows []string) {
	for i := range n {
		rows = append(rows, fmt.Sprintf("pays,Account number %d,Account number %d,%d", i, (i+1)%n, 9000-100*i))
	}
	return rows
}

var ownership = []string{
	"owns,Holding,North,100", "owns,Holding,South,60", "owns,North,Mill,51", "owns,South,Mill,49",
	"owns,North,Quarry,100", "owns,Holding,Quay,10", "owns,South,Quay,90",
}

func TestChartsLookAsTheyShould(t *testing.T) {
	var all strings.Builder
	for _, c := range []struct {
		name, pattern string
		rows          []string
		Options
	}{
		{"a star with a fold", `(A:Account#Hub "Hub") -pays- (B:Account)`,
			slices.Concat(each(41, "pays,Mule %d,Hub,%[1]d00"), each(3, "pays,Hub,Exit %d,2500000")),
			Options{Width: 80}},
		{"two hubs", payments, slices.Concat(each(4, "pays,Left,Shared %d,1"), each(4, "pays,Right,Shared %d,2")),
			Options{}},
		{"ownership", everyLink, ownership, Options{}},
		{"ownership in ASCII", everyLink, ownership, Options{ASCII: true}},
		{"a ring", payments, ring(4), Options{}},
		{"a ring with no room", payments, ring(4), Options{Width: 60}},
		{"parallel links, currencies and a loop", everyLink, []string{
			"pays,a,b,10,,EUR", "pays,a,b,15,,EUR", "pays,a,b,7,,USD", "pays,a,b", "pays,b,b,5",
			"owns,b,c,20", "owns,b,c,35", "pays,c,d,8", "pays,d,c,8", "meets,d,a",
		}, Options{}},
		{"namesakes, wide names and a mark", payments, []string{
			"Account,1,Ada", "Account,2,Ada", "Account,3,株式会社みなと", "pays,1,3,5", "pays,2,3,6",
		}, Options{Marks: map[engine.Ref]string{account("2"): "suspect"}}},
		{"nothing", payments, []string{"meets,a,b"}, Options{}},
	} {
		n := read(t, c.pattern, c.rows...)
		p := Chart(n, ChartOptions{Options: c.Options})
		fmt.Fprintf(&all, "# %s\n%s\n", c.name, plain(p))
	}
	golden(t, "charts", all.String())
}

func TestALargeAnswerIsFoldedAndCutAndSaysSo(t *testing.T) {
	var rows []string
	for hub := range 100 {
		rows = append(rows, each(hub+3, fmt.Sprintf("pays,Leaf %d-%%d,Hub %[1]d,1", hub))...)
	}
	n := read(t, payments, rows...)
	p := Chart(n, ChartOptions{Boxes: 20})
	const want = "985 of 5,350 entities (975 folded), 975 of 5,250 links, 10 of 100 parts; " +
		"left out: 4,365 entities, 4,275 links."
	if p.Summary != want || !strings.HasPrefix(plain(p), "[A 102 accounts]─── 102× 102 ─▶[B Hub 99]") {
		t.Errorf("%s", plain(p))
	}
	kept := Chart(n, ChartOptions{Boxes: 20, Keep: []engine.Ref{account("Leaf 0-1")}})
	if err := checkChart(n, kept); err != nil || !strings.Contains(plain(kept), "[A Leaf 0-1]") {
		t.Errorf("%v\n%s", err, plain(kept))
	}
}

func TestADenseAnswerIsCutUntilItCanBeRead(t *testing.T) {
	var rows []string
	for i := range 40 {
		rows = append(rows, each(i, fmt.Sprintf("meets,e%d,e%%d", i+1))...)
	}
	n := read(t, everyLink, rows...)
	p := Chart(n, ChartOptions{})
	rest := fmt.Sprint(" +", 40-len(p.Spots))
	if err := checkChart(n, p); err != nil || len(p.Spots) > 8 || !strings.Contains(plain(p), rest) {
		t.Errorf("%v\n%s", err, plain(p))
	}
}

func TestAnAnswerThatIsNotReadWholeClaimsNoTotal(t *testing.T) {
	answer := ask.Graph(t, build(each(50, "pays,Hub,Leaf %d,1")...), payments)
	got := plain(Chart(must.Get(network.Read(t.Context(), answer, 40)), ChartOptions{}))
	for _, want := range []string{"≥28 more accounts", "41 of 51 entities", "totals leave out 10 entities, 10 links"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestWhatWasDrawnKeepsItsColumnAndOrderAsTheChartGrows(t *testing.T) {
	n := read(t, everyLink, slices.Concat(ownership, each(30, "owns,Quay,Berth %d,1"))...)
	before := Chart(n, ChartOptions{})
	named := func(id string) engine.Entity { return engine.Entity{Ref: account(id), Name: id} }
	var links []engine.Link
	for i, ends := range [][2]string{{"Trust", "Holding"}, {"Mill", "Shop"}, {"Quarry", "South"}, {"Shop", "North"}} {
		links = append(links, engine.Link{Type: 1, Key: uint64(100 + i), From: named(ends[0]), To: named(ends[1])})
	}
	after := Chart(n.With(nil, links), ChartOptions{Before: before})
	moved := func(s Spot) Spot { return after.Spots[after.Find(s.Entities[0].Ref)] }
	for _, a := range before.Spots {
		for _, b := range before.Spots {
			was, is := scene.Toward(a.Rect.Min, b.Rect.Min), scene.Toward(moved(a).Rect.Min, moved(b).Rect.Min)
			if was.X != is.X || was.X == 0 && was.Y != is.Y || len(a.Entities) != len(moved(a).Entities) {
				t.Fatalf("%v and %v changed places:\n%s\n%s", a.Rect, b.Rect, plain(before), plain(after))
			}
		}
	}
	golden(t, "grown", plain(after))
}

func TestTheCursorBringsOutItsLinesWithoutColour(t *testing.T) {
	p := Chart(read(t, everyLink, ownership...), ChartOptions{})
	north, quay := p.Find(account("North")), p.Find(account("Quay"))
	if at := p.At(p.Spots[north].Rect.Min.Add(image.Pt(2, 0))); at != north {
		t.Errorf("a click on North finds %d, want %d", at, north)
	}
	if next := p.Neighbour(north, west); next != p.Find(account("Holding")) {
		t.Errorf("left of North is %v", p.Spots[next].Entities)
	}
	golden(t, "cursor", strings.Join(p.Paint(View{Cursor: north, Selected: []int{quay}}), "\n")+"\n")
}

func TestStripsFitTheWidthAndHoldEveryNameWhole(t *testing.T) {
	rows := append(ring(9), "pays,Account number 3,Side,1")
	p := Chart(read(t, payments, rows...), ChartOptions{Options: Options{Width: 70}})
	printed := p.Print(scene.PlainTheme, 70)
	text := strings.Join(printed, "\n")
	if slices.ContainsFunc(printed, func(row string) bool { return safetext.Width(row) > 70 }) || p.Size().X <= 70 {
		t.Fatal(text)
	}
	for _, spot := range p.Spots {
		if !strings.Contains(text, spot.Entities[0].Name) {
			t.Errorf("no %s in\n%s", spot.Entities[0].Name, text)
		}
	}
}

func TestNamesStayTextInEveryPicture(t *testing.T) {
	const name = "</text><script>x</script>\x1b[2J\u202e&"
	answer := ask.Graph(t, build("Account,a,"+name+",POINT(1 2)", "pays,a,b,1,2020-01-01,"+name), "(A) path(≤ 1) (B)")
	n, o := must.Get(network.Read(t.Context(), answer, 0)), Options{Marks: map[engine.Ref]string{account("b"): name}}
	paths, _, _ := network.ReadPaths(t.Context(), answer, 0)
	for _, p := range []*Picture{
		Chart(n, ChartOptions{Options: o}), Paths(n, paths, 0, o), InTime(n, TimelineOptions{Options: o}).Picture,
		ByPlace(n, MapOptions{Options: o}).Picture,
	} {
		svg := p.SVG()
		if strings.ContainsAny(plain(p)+string(svg), "\x1b\u202e") || !bytes.Contains(svg, []byte("&lt;/text&gt;")) {
			t.Errorf("%q", svg)
		}
		for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			if start, is := token.(xml.StartElement); err != nil || is && start.Name.Local == "script" {
				t.Fatalf("%v in %s", err, svg)
			}
		}
	}
}

func TestAmountsAreShortenedOnlyWhenLong(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.004: "0.004", 12.5: "12.50", 2019: "2019", 99_999: "99,999", 123_456: "123k", 999_999: "1M",
		-2_345_678: "-2.35M", 35.68e9: "35.7B", 1e15: "1e+15", math.Inf(1): "+Inf",
	} {
		if got := short(x); got != want {
			t.Errorf("%v is %q, want %q", x, got, want)
		}
	}
}

// BenchmarkAChartOf200Entities lays out and stamps whole answers, in which nothing is folded or cut.
func BenchmarkAChartOf200Entities(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	var tree, sparse, flow []string
	for i := 1; i < 200; i++ {
		tree = append(tree, fmt.Sprintf("owns,Firm %d,Firm %d,%d", r.IntN(i), i, r.IntN(100)))
		sparse = append(sparse, fmt.Sprintf("meets,Person %d,Person %d", r.IntN(i), i))
		if i%5 == 0 {
			sparse = append(sparse, fmt.Sprintf("meets,Person %d,Person %d", r.IntN(i), i))
		}
	}
	for i := 20; i < 200; i++ {
		for _, from := range []int{i - 20, i/20*20 - 20 + (i+1+r.IntN(3))%20} {
			flow = append(flow, fmt.Sprintf("pays,Account %d,Account %d,%d", from, i, r.IntN(1e6)))
		}
	}
	for i, rows := range [][]string{tree, sparse, flow} {
		n := read(b, everyLink, rows...)
		b.Run(fmt.Sprint([]string{"tree", "sparse", "flow"}[i], "/", len(rows), "-links"), func(b *testing.B) {
			var p *Picture
			for b.Loop() {
				p = Chart(n, ChartOptions{Options: Options{Width: 160}})
			}
			b.ReportMetric(float64(len(p.Spots)), "boxes")
		})
	}
}
