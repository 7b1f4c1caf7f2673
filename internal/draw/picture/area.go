package picture

import (
	"image"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"striate/internal/draw/scene"
	"striate/internal/lang/geo"
	"striate/internal/lang/words"
)

const (
	degreesWidth = len("12.3456N")
	cellAspect   = 20.0 / 9
	leastDegrees = 0.001 // about 100 metres
)

// around is the least area that holds some points, with a margin. It leaves out the widest gap of longitudes.
func around(points []orb.Point) Area {
	longitudes, bound := make([]float64, len(points)), orb.MultiPoint(points).Bound()
	for i, p := range points {
		longitudes[i] = p.Lon()
	}
	slices.Sort(longitudes)
	a := Area{bound.Left(), bound.Bottom(), bound.Right(), bound.Top()}
	const worthCrossing = 30 // degrees saved, for which the 180th meridian may be in the picture
	widest := 360 - (a.East - a.West) + worthCrossing
	for i := 1; i < len(longitudes); i++ {
		if gap := longitudes[i] - longitudes[i-1]; gap > widest {
			widest, a.West, a.East = gap, longitudes[i], longitudes[i-1]+360
		}
	}
	const margin, forNames = 1.1, 1.25
	return areaAt(a.centre(), min((a.East-a.West)*forNames, 360), (a.North-a.South)*margin)
}

func areaAt(centre orb.Point, width, height float64) Area {
	width, height = max(width, leastDegrees), max(height, leastDegrees)
	return Area{centre.Lon() - width/2, centre.Lat() - height/2, centre.Lon() + width/2, centre.Lat() + height/2}
}

func (a Area) centre() orb.Point { return orb.Point{(a.West + a.East) / 2, (a.South + a.North) / 2} }

// toScale widens an area one way, until a kilometre at its middle is as long across some cells as it is up them.
func (a Area) toScale(cells image.Point) Area {
	const nearPole = 0.1
	squeeze := max(math.Cos(a.centre().Lat()*math.Pi/180), nearPole)
	shape := float64(cells.X) / (float64(cells.Y) * cellAspect) / squeeze
	width := max(a.East-a.West, (a.North-a.South)*shape)
	return areaAt(a.centre(), min(width, 360), width/shape)
}

// cell is where a point falls, which may be outside the plot.
func (m *Map) cell(p orb.Point) image.Point {
	a := m.Area
	east := math.Mod(math.Mod(p.Lon()-a.West, 360)+360, 360)
	return m.plot.Min.Add(image.Pt(
		int(math.Floor(east/(a.East-a.West)*float64(m.plot.Dx()))),
		int(math.Floor((a.North-p.Lat())/(a.North-a.South)*float64(m.plot.Dy())))))
}

// addFrame draws the border, with round latitudes on its left and longitudes below it.
func (m *Map) addFrame() {
	a, frame := m.Area, m.plot.Inset(-1)
	m.add(scene.Shape{Kind: scene.Frame, Rect: frame, Role: scene.Faint})
	for _, g := range graduations(max(a.South, -90), min(a.North, 90), (a.North-a.South)*4/float64(m.plot.Dy()), "NS") {
		if y := m.cell(orb.Point{a.West, g.degrees}).Y; m.plot.Min.Y <= y && y < m.plot.Max.Y {
			m.add(text(scene.Note, image.Pt(max(degreesWidth-len(g.label), 0), y), g.label, scene.Faint))
			m.add(scene.Shape{Kind: scene.Joint, Rect: scene.Cell(image.Pt(frame.Min.X, y)), Role: scene.Faint})
		}
	}
	for _, g := range graduations(a.West, a.East, (a.East-a.West)*11/float64(m.plot.Dx()), "EW") {
		x := m.cell(orb.Point{g.degrees, a.North}).X
		if start := x - len(g.label)/2; start+len(g.label) <= frame.Max.X && x < m.plot.Max.X {
			m.add(text(scene.Note, image.Pt(start, frame.Max.Y), g.label, scene.Faint))
			at := scene.Cell(image.Pt(x, frame.Max.Y-1))
			m.add(scene.Shape{Kind: scene.Joint, Rect: at, Vertical: true, Role: scene.Faint})
		}
	}
}

type graduation struct {
	degrees float64
	label   string
}

// graduations lists round degrees that are at least some way apart, each with the letter of its hemisphere.
func graduations(from, to, apart float64, letters string) (all []graduation) {
	power := math.Floor(math.Log10(apart))
	step := math.Pow(10, power)
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= apart {
			step *= factor
			break
		}
	}
	if step > 20 {
		step = 30 * math.Ceil(apart/30)
	}
	decimals := max(-int(math.Floor(math.Log10(step*1.01))), 0)
	for i := math.Ceil(from / step); i*step <= to; i++ {
		degrees := math.Remainder(i*step, 360)
		label := strconv.FormatFloat(math.Abs(degrees), 'f', decimals, 64)
		if degrees > 0 {
			label += letters[:1]
		} else if degrees < 0 {
			label += letters[1:]
		}
		all = append(all, graduation{i * step, label})
	}
	return all
}

// scale says how wide the map is at its middle.
func (m *Map) scale() string {
	middle := m.Area.centre()
	middle[1] = max(min(middle.Lat(), 89), -89)
	beside := orb.Point{middle.Lon() + (m.Area.East-m.Area.West)/float64(m.plot.Dx()), middle.Lat()}
	across := geo.Distance(geo.Shape{Centre: middle}, geo.Shape{Centre: beside}) * float64(m.plot.Dx())
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(across, 'g', 2, 64), 64) // it was just written
	return "About " + words.Amount(strconv.FormatFloat(rounded, 'f', -1, 64)) + " km across."
}
