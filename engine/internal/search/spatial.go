package search

import (
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/lang/geo"
	"striate/internal/lang/operator"
	"striate/schema"
)

// proximity is what a comparison implies of two locations: that they are at most so far apart.
type proximity struct {
	places [2]*plan.Term
	km     *plan.Term // nil if they touch
}

// proximityOf returns nil unless a comparison can hold only of locations that are near each other.
func proximityOf(c *plan.Compare) *proximity {
	isDistance := func(t *plan.Term) bool { return t.Kind == plan.Call && t.Function.Name == "dist" }
	isLocation := func(t *plan.Term) bool { return t.Kind == plan.Property && t.Property.Type.Kind == schema.Location }
	containments := []operator.Comparison{
		operator.Within, operator.ProperlyWithin, operator.Contains, operator.ProperlyContains,
	}
	switch {
	case c.Red || c.To == nil:
	case isDistance(c.Left) && (c.Op == operator.Less || c.Op == operator.AtMost):
		return &proximity{[2]*plan.Term(c.Left.Args), c.To}
	case isDistance(c.To) && (c.Op == operator.More || c.Op == operator.AtLeast):
		return &proximity{[2]*plan.Term(c.To.Args), c.Left}
	case slices.Contains(containments, c.Op) && (isLocation(c.Left) || isLocation(c.To)):
		return &proximity{places: [2]*plan.Term{c.Left, c.To}}
	}
	return nil
}

// reach compiles the greatest distance, which is negative if nothing can pass.
func (w *Worker) reach(at ast.ID, p *proximity) func() float64 {
	if p.km == nil {
		return func() float64 { return 0 }
	}
	read := w.value(at, p.km)
	return func() float64 {
		if km := read(); !km.IsNull() && km.Float() >= 0 {
			return km.Float()
		}
		return -1
	}
}

// disc compiles the disc around a location, and keeps it for as long as what it reads stays the same.
func (w *Worker) disc(at ast.ID, t *plan.Term) func() (geo.Disc, bool) {
	read, uses := w.value(at, t), t.Uses()
	keeps := len(uses) == 0 || len(uses) == 1 && w.isEntityOrRel(uses[0])
	id := new(uint32)
	if len(uses) == 1 {
		id = &w.IDs[uses[0]]
	}
	var disc geo.Disc
	var last uint32
	var known, isPlace bool
	return func() (geo.Disc, bool) {
		if !known || *id != last {
			v := read()
			known, last, isPlace = keeps, *id, v.Kind() == schema.Location
			if isPlace {
				disc = geo.DiscOf(geo.ShapeOf(v))
			}
		}
		return disc, isPlace
	}
}

// byDiscs turns away locations that are plainly too far apart before their exact test, which is slow.
func (w *Worker) byDiscs(at ast.ID, p *proximity, exact func() bool) func() bool {
	first, second, reach := w.disc(at, p.places[0]), w.disc(at, p.places[1]), w.reach(at, p)
	return func() bool {
		a, isPlace := first()
		b, isPlaceToo := second()
		return isPlace && isPlaceToo && a.MayBeWithin(reach(), b) && exact()
	}
}

// spatialTest compiles a comparison of locations.
func (w *Worker) spatialTest(at ast.ID, c *plan.Compare, p *proximity, exact func() bool) func() bool {
	test, uses := w.byDiscs(at, p, exact), c.Uses()
	if len(uses) != 2 || !w.isEntityOrRel(uses[0]) || !w.isEntityOrRel(uses[1]) || !w.may(Memoization) {
		return test
	}
	// Many things are set against one place, and some of them often: keep their outcomes until the place changes.
	place, thing := uses[0], uses[1]
	if w.domainOf(place).whole > w.domainOf(thing).whole {
		place, thing = thing, place
	}
	w.Hold(at, int64(w.room(thing)/2))
	tested, passed := keys.NewMarks(w.room(thing)), keys.NewMarks(w.room(thing))
	placeID, id, last := &w.IDs[place], &w.IDs[thing], Unbound
	return func() bool {
		if *id == Unbound {
			return test()
		}
		if *placeID != last {
			last = *placeID
			tested.Reset()
			passed.Reset()
		}
		if tested.Mark(*id) && test() {
			passed.Mark(*id)
		}
		return passed.Has(*id)
	}
}

// spatialJoinBy returns an item as a join of the move's candidates with a location that is known before it, or nil.
func (m *move) spatialJoinBy(it *item, bound plan.Vars) *rangeJoin {
	c, isComparison := it.cond().(*plan.Compare)
	if !isComparison || m.method == expansion {
		return nil
	}
	p := proximityOf(c)
	if p == nil || p.km != nil && !p.km.Uses().Within(bound) {
		return nil
	}
	for i, own := range p.places {
		known := p.places[1-i]
		if len(own.Uses()) > 0 && own.Uses().Within(m.binds) && len(known.Uses()) > 0 && known.Uses().Within(bound) {
			return &rangeJoin{Compare: c, item: it, own: own, known: known, near: p, overlaps: true}
		}
	}
	return nil
}

// placeIndex finds the candidates whose locations are near the row's.
type placeIndex struct {
	geo.Index
	own, known func() (geo.Disc, bool)
	reach      func() float64
}

func (w *Worker) placeIndex(join *rangeJoin) *placeIndex {
	at := join.item.factor.Origin()
	return &placeIndex{own: w.disc(at, join.own), known: w.disc(at, join.known), reach: w.reach(at, join.near)}
}

func (x *placeIndex) add() bool {
	disc, isPlace := x.own()
	if isPlace {
		x.Add(disc)
	}
	return isPlace
}

func (x *placeIndex) search(yield func(int) bool) {
	if disc, isPlace := x.known(); isPlace {
		x.Near(disc, x.reach())(yield)
	}
}
