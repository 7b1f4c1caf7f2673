package demo

import (
	"slices"

	"striate/internal/store/graph"
	"striate/schema"
)

type person struct {
	ref         graph.Ref
	first, last string
	gender      int
	born, died  day
	kingdom     int
	aliases     []schema.Value
	whiteHorses int
}

func (p *person) grown() day { return p.born + 14*year }

// lastDay is the last on which the person can do anything.
func (p *person) lastDay() day { return min(p.died, today) }

func (p *person) activeOn(d day) bool { return p.grown() <= d && d <= p.lastDay() }

func fullName(first, last string) schema.Value {
	return pair(schema.NewString(first), schema.NewString(last))
}

func (w *world) familyName() string { return pick(w, familyStarts) + pick(w, familyEnds) }

func (w *world) firstName(gender int) string {
	if gender == female || gender == otherGender && w.chance(50) {
		return pick(w, femaleNames)
	}
	return pick(w, maleNames)
}

// addPeople goes in order of birth, so that parents can be found among those already added.
func (w *world) addPeople(count int) {
	var byBirth []*person
	earliest, latest := on(925, 1, 1), on(1003, 1, 1)
	for i := range count {
		p := &person{
			born: earliest + (latest-earliest)*i/count, gender: w.between(female, male),
			kingdom: w.skewed(len(w.kingdoms)),
		}
		if w.chance(3) {
			p.gender = otherGender
		}
		p.first, p.last, p.died = w.firstName(p.gender), w.familyName(), p.born+w.bell(68*year, 45*year)
		parents := w.parentsOf(p, byBirth)
		if len(parents) > 0 && w.chance(90) {
			p.last, p.kingdom = parents[0].last, parents[0].kingdom
		}
		for w.chance(12) {
			p.aliases = append(p.aliases, fullName(w.firstName(p.gender), w.familyName()))
		}
		w.addPerson(p)
		for _, parent := range parents {
			w.link(Offspring, p.ref, parent.ref)
		}
		w.joinGuilds(p)
		byBirth = append(byBirth, p)
	}
}

// parentsOf draws from couples, which are neighbours in order of birth, so that children have full siblings.
func (w *world) parentsOf(child *person, byBirth []*person) (parents []*person) {
	bornBy := func(d day) int {
		n, _ := slices.BinarySearchFunc(byBirth, d, func(p *person, d day) int { return p.born - d })
		return n
	}
	from, to := bornBy(child.born-42*year)/2, bornBy(child.born-19*year)/2
	if from >= to || w.chance(15) {
		return nil
	}
	couple := 2 * w.between(from, to-1)
	for _, p := range byBirth[couple : couple+2] {
		if p.died > child.born && (len(parents) == 0 || p.gender != parents[0].gender) {
			parents = append(parents, p)
		}
	}
	return parents
}

func (w *world) addPerson(p *person) {
	height := schema.NewInt(int64(w.bell(165+11*(p.gender-1)%22, 28) - max(p.born+17*year-today, 0)*5/year))
	if w.chance(4) {
		height = schema.Value{}
	}
	var called []schema.Value
	for w.chance(38) {
		called = append(called, schema.NewString(pick(w, nicknames)))
	}
	p.ref = w.add(Person, fullName(p.first, p.last), category(p.gender), date(p.born), date(p.died), height,
		schema.NewCollection(schema.Set, called), schema.NewCollection(schema.Set, p.aliases))
	if !w.chance(5) {
		w.link(Subject, p.ref, w.kingdoms[p.kingdom])
	}
	w.people = append(w.people, p)
}

const mostGuilds = 3

func (w *world) joinGuilds(p *person) {
	since := p.grown() + w.between(0, 12*year)
	for joined := 0; joined < mostGuilds && p.activeOn(since) && w.chance(60); joined++ {
		till := min(since+w.between(60, 40*year), p.died)
		w.link(Member, p.ref, w.guilds[w.skewed(len(w.guilds))], during(since, till))
		since += w.between(30, 20*year)
	}
}

// addFriends mostly joins people of one kingdom and about one age, which makes circles of friends.
func (w *world) addFriends(count int) {
	var byKingdom [][]*person
	for kingdom := range w.kingdoms {
		byKingdom = append(byKingdom, slices.DeleteFunc(slices.Clone(w.people), func(p *person) bool {
			return p.kingdom != kingdom
		}))
	}
	known := map[[2]graph.Ref]bool{}
	for len(known) < count {
		neighbours := byKingdom[pick(w, w.people).kingdom]
		i := w.random.IntN(len(neighbours))
		a, b := neighbours[i], neighbours[(i+1+w.skewed(24))%len(neighbours)]
		if w.chance(25) {
			b = w.people[w.skewed(len(w.people))]
		}
		key := [2]graph.Ref{min(a.ref, b.ref), max(a.ref, b.ref)}
		if from, to := max(a.born, b.born)+6*year, min(a.lastDay(), b.lastDay()); a != b && from <= to && !known[key] {
			known[key] = true
			w.link(Friend, a.ref, b.ref, date(w.between(from, to)))
		}
	}
}

// someoneOn returns a person who is grown and alive on a day. Some are drawn far more often than others.
func (w *world) someoneOn(d day) *person {
	const stride = 7919 // a prime: it scatters the favoured over all ages
	for {
		if p := w.people[w.skewed(len(w.people))*stride%len(w.people)]; p.activeOn(d) {
			return p
		}
	}
}
