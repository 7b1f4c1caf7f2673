package demo

import (
	"striate/internal/store/graph"
	"striate/schema"
)

// The cast are added before the crowd and live among it. No generated name is one of theirs.
type cast struct {
	breeders       []*person
	dealers        []*person
	spy, ghost     *person
	feuding        []graph.Ref
	tyrant, hermit graph.Ref
	passedRound    graph.Ref
}

func (w *world) addCast() (c cast) {
	character := func(first, last string, gender int, died day, aliases ...schema.Value) *person {
		p := &person{
			first: first, last: last, gender: gender, born: on(965, 1, 1) + w.between(0, 15*year), died: died,
			kingdom: len(w.people) % len(w.kingdoms), aliases: aliases, whiteHorses: mostWhiteHorses,
		}
		w.addPerson(p)
		return p
	}
	c.breeders = []*person{
		character("Maren", "Holloway", female, ongoing), character("Osric", "Vane", male, ongoing),
		character("Tamsin", "Pell", female, ongoing),
	}
	c.dealers = []*person{
		character("Jasper", "Crake", male, ongoing), character("Nessa", "Tallow", female, ongoing),
		character("Ivo", "Sedge", male, ongoing), character("Petra", "Lusk", female, ongoing),
	}
	c.spy = character("Corwin", "Quill", male, ongoing, fullName("Edmund", "Graves"), fullName("Hugh", "Marlin"),
		fullName("Piers", "Noon"))
	c.ghost = character("Agnes", "Wray", female, on(1009, 2, 11))

	for _, name := range []string{"Solvarra", "Gildrath", "Oriflame"} {
		c.feuding = append(c.feuding, w.addDragon(name, gold))
		w.dragons = append(w.dragons, dragon{ref: c.feuding[len(c.feuding)-1]})
	}
	c.tyrant, c.hermit = w.addDragon("Rimefang", white), w.addDragon("Nightjar", black)
	c.passedRound = w.addHorse("Quicksilver", silver)
	return c
}

func (w *world) plantStories(c cast) {
	w.plantWhiteHerds(c.breeders)
	w.plantHorseRing(c.passedRound, c.dealers)
	w.plantSpy(c.spy)
	w.plantFeud(c.feuding)
	w.plantTyrant(c.tyrant, c.spy)
	w.plantHermit(c.hermit)
	w.link(Spotted, c.ghost.ref, c.tyrant, moment(on(1011, 3, 9)*minutesPerDay+5*60),
		w.near(w.landmarks[1], 30).value())
}

func (w *world) plantWhiteHerds(breeders []*person) {
	for i, size := range []int{9, 7, 6} {
		for range size {
			w.link(Owns, breeders[i].ref, w.addHorse(w.horseName(), white), during(today-w.between(0, 5*year), ongoing))
		}
	}
}

// plantHorseRing sells one horse round a ring of friends and back, four days at each stop.
func (w *world) plantHorseRing(horse graph.Ref, dealers []*person) {
	since := on(1011, 5, 2)
	for i, dealer := range dealers {
		w.link(Owns, dealer.ref, horse, during(since, since+3))
		w.link(Friend, dealer.ref, dealers[(i+1)%len(dealers)].ref, date(on(1011, 4, 20)))
		since += 4
	}
	w.link(Owns, dealers[0].ref, horse, during(since, ongoing))
}

func (w *world) plantSpy(spy *person) {
	for i, guild := range w.guilds[:8] {
		w.link(Member, spy.ref, guild, during(on(1010, 1, 5)+45*i, ongoing))
	}
}

func (w *world) plantFeud(feuding []graph.Ref) {
	night := on(1011, 10, 31)*minutesPerDay + 23*60
	for i, attacker := range feuding {
		w.link(Fires, attacker, feuding[(i+1)%len(feuding)], moment(night+12*i))
	}
}

func (w *world) plantTyrant(tyrant graph.Ref, owner *person) {
	w.link(Owns, owner.ref, tyrant, during(on(1010, 11, 20), ongoing))
	for i := range 60 {
		w.freeze(tyrant, w.dragons[4*i].ref, on(1011, 1, 1)*minutesPerDay+w.random.IntN(31*minutesPerDay-601))
	}
}

func (w *world) plantHermit(hermit graph.Ref) {
	for month := range int64(12) {
		w.link(Spotted, graph.NullRef, hermit, moment(on(1011, month+1, 13)*minutesPerDay+w.between(0, 180)),
			w.near(w.landmarks[0], 20).value())
	}
}
