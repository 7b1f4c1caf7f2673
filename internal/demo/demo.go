// Package demo generates the built-in graph: people, dragons and horses, with stories planted in it.
package demo

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync"

	"striate/internal/lang/calendar"
	"striate/internal/store/graph"
	"striate/schema"
)

// LinksPerScale is about how many relationships Generate makes for each unit of scale.
const LinksPerScale = 16_200

// Graph returns the demo graph, which is the same on every run and system.
var Graph = sync.OnceValue(func() *graph.Graph { return Generate(1) })

// Generate makes a world that is scale times as populous as the demo. The stories are planted once.
func Generate(scale int) *graph.Graph {
	w := &world{
		random:  rand.New(rand.NewPCG(1011, 7)),
		builder: graph.NewBuilder("dragons", dragons()),
		counts:  map[int]int{},
		taken:   map[string]bool{},
	}
	w.addPlaces()
	w.addGuilds(len(guildNames) * scale)
	cast := w.addCast()
	w.addPeople(1500 * scale)
	w.addDragons(300 * scale)
	w.addHorses(1200 * scale)
	w.addFriends(3800 * scale)
	w.addFights(1500*scale, 2200*scale)
	w.addSightings(2000 * scale)
	w.plantStories(cast)
	return must(w.builder.Build())
}

// must is for errors that only a fault in this package can cause.
func must[T any](v T, err error) T {
	if err != nil {
		panic(fmt.Errorf("generating the demo graph: %w", err))
	}
	return v
}

// A world is a graph being generated. It draws only whole numbers, since floats round differently on some processors.
type world struct {
	random  *rand.Rand
	builder *graph.Builder
	counts  map[int]int     // entities so far, by type
	taken   map[string]bool // names that are to stay unique

	kingdoms  []graph.Ref
	landmarks []point
	guilds    []graph.Ref
	people    []*person
	dragons   []dragon
}

// firstIDs start each type's ids where the V1 author's example patterns expect them, so that those run here.
var firstIDs = map[int]int{
	Person: 12345678, Dragon: 1234, Horse: 3234, Guild: 22345670, Kingdom: 7667, Landmark: 6667, City: 8667,
}

func (w *world) add(eType int, values ...schema.Value) graph.Ref {
	w.counts[eType]++
	return must(w.builder.AddEntity(eType, strconv.Itoa(firstIDs[eType]+w.counts[eType]-1), values...))
}

func (w *world) link(rType int, from, to graph.Ref, values ...schema.Value) {
	must(0, w.builder.AddRel(rType, "", from, to, values...))
}

func (w *world) between(least, greatest int) int { return least + w.random.IntN(greatest-least+1) }

func (w *world) chance(percent int) bool { return w.random.IntN(100) < percent }

// bell returns a number within spread of the middle, and more often near it.
func (w *world) bell(middle, spread int) int {
	return middle + (w.between(-spread, spread)+w.between(-spread, spread)+w.between(-spread, spread))/3
}

// skewed returns a number below n, small ones more often, so that a few entities become hubs.
func (w *world) skewed(n int) int { return w.random.IntN(w.random.IntN(n) + 1) }

func pick[T any](w *world, items []T) T { return items[w.random.IntN(len(items))] }

// uniqueName draws names until one is new, or numbers the last when they run short.
func (w *world) uniqueName(draw func() string) string {
	name := draw()
	for tries := 0; w.taken[name]; tries++ {
		name = draw()
		if tries > 4 {
			name += " " + strconv.Itoa(w.between(2, 999))
		}
	}
	w.taken[name] = true
	return name
}

// A day counts from 1970-01-01, as a date does, and so does a minute.
type (
	day    = int
	minute = int
)

const (
	year          = 365
	minutesPerDay = 24 * 60
)

// today is the last day on which anything happens.
var today = on(1011, 12, 31)

// ongoing ends what has not ended.
var ongoing = today + 1

func on(year, month, dayOfMonth int64) day {
	return day(calendar.NewDate(year, month, dayOfMonth).Whole())
}

func date(d day) schema.Value {
	if d > today {
		return schema.Value{}
	}
	return schema.NewWhole(schema.Date, int64(d))
}

func moment(m minute) schema.Value { return schema.NewWhole(schema.DateTime, int64(m)*calendar.Minute) }

func pair(first, second schema.Value) schema.Value {
	return schema.NewCollection(schema.Composite, []schema.Value{first, second})
}

func during(since, till day) schema.Value { return pair(date(since), date(till)) }

func category(val int) schema.Value { return schema.NewWhole(schema.Categorical, int64(val)) }
