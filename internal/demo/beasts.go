package demo

import (
	"slices"

	"striate/internal/store/graph"
	"striate/schema"
)

type dragon struct {
	ref  graph.Ref
	lair int // a landmark
}

func (w *world) addDragon(name string, color int) graph.Ref {
	return w.add(Dragon, schema.NewString(name), category(color))
}

func (w *world) addDragons(count int) {
	for range count {
		name := w.uniqueName(func() string {
			return pick(w, dragonStarts) + pick(w, dragonMiddles) + pick(w, dragonEnds)
		})
		d := dragon{
			w.addDragon(name, pick(w, []int{black, black, white, white, red, red, red, blue, blue, gold, silver})),
			w.skewed(len(w.landmarks)),
		}
		w.dragons = append(w.dragons, d)
		if w.chance(85) {
			w.addOwners(d.ref, today-w.between(0, 35*year), 30*year, false)
		}
	}
}

func (w *world) addHorse(name string, color int) graph.Ref {
	weight := schema.NewInt(int64(w.bell(440, 260)))
	if w.chance(3) {
		weight = schema.Value{}
	}
	return w.add(Horse, schema.NewString(name), category(color), weight)
}

func (w *world) horseName() string {
	if w.chance(35) {
		return pick(w, horseNames)
	}
	return pick(w, horseEpithets) + " " + pick(w, horseNames)
}

func (w *world) addHorses(count int) {
	for range count {
		color := pick(w, []int{black, black, black, white, white, red, red, red, gold, silver, blue})
		if horse := w.addHorse(w.horseName(), color); w.chance(94) {
			w.addOwners(horse, today-w.between(0, 12*year), 14*year, color == white)
		}
	}
}

const mostWhiteHorses = 4

// addOwners passes a beast from hand to hand. Only in the stories does one come back, or anyone own a white herd.
func (w *world) addOwners(beast graph.Ref, since day, longest int, whiteHorse bool) {
	var owners []graph.Ref
	for since <= today {
		p, till := w.someoneOn(since), since+w.between(20, longest)
		owner := p.ref
		if w.chance(8) {
			owner = pick(w, w.guilds)
		} else {
			till = min(till, p.died)
		}
		if whiteHorse && owner == p.ref {
			p.whiteHorses++
			if p.whiteHorses > mostWhiteHorses {
				return
			}
		}
		if slices.Contains(owners, owner) {
			return
		}
		w.link(Owns, owner, beast, during(since, till))
		owners, since = append(owners, owner), till+1
	}
}

// recently returns a moment of the last years, which are the busier the later they are.
func (w *world) recently() minute {
	return (today-1-w.skewed(6*year))*minutesPerDay + w.random.IntN(minutesPerDay)
}

// rivals returns two dragons. Near numbers meet often, which makes repeated fights and cycles.
func (w *world) rivals() (attacker, victim graph.Ref) {
	n := len(w.dragons)
	i, gap := w.skewed(n), w.between(1, n-1)
	if w.chance(60) {
		gap = pick(w, []int{1, 2, 3, 5, n - 1, n - 2, n - 3, n - 5})
	}
	return w.dragons[i].ref, w.dragons[(i+gap)%n].ref
}

func (w *world) addFights(fires, freezes int) {
	for range fires {
		attacker, victim := w.rivals()
		w.link(Fires, attacker, victim, moment(w.recently()))
	}
	for range freezes {
		attacker, victim := w.rivals()
		w.freeze(attacker, victim, w.recently())
	}
}

func (w *world) freeze(attacker, victim graph.Ref, since minute) {
	w.link(Freezes, attacker, victim, pair(moment(since), moment(since+1+w.skewed(1+w.skewed(600)))))
}

func (w *world) addSightings(count int) {
	for range count {
		d, when := w.dragons[w.skewed(len(w.dragons))], w.recently()
		witness, where := w.someoneOn(dayOf(when)).ref, w.landmarks[d.lair]
		if w.chance(12) {
			witness = graph.NullRef
		}
		if w.chance(25) {
			where = pick(w, w.landmarks)
		}
		w.link(Spotted, witness, d.ref, moment(when), w.near(where, 220).value())
	}
}

// dayOf rounds down, and all of this world's moments are negative.
func dayOf(m minute) day { return (m - minutesPerDay + 1) / minutesPerDay }
