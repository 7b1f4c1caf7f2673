package merges

import "cmp"

// Status is where a pair stands after some decisions.
type Status uint8

// The statuses.
const (
	Open     Status = iota
	Accepted        // and merged
	Rejected
	Held    // accepted, but a rejection stops the merge
	Chained // not decided itself, but merged through others
	Parted  // not decided itself, but each is merged with one of a rejected pair
)

func (s Status) String() string {
	return [...]string{"open", "same", "not the same", "same, but stopped", "same through others",
		"apart through others"}[s]
}

// Standing returns a function that gives the status of any pair.
func (d Decisions) Standing() func(Pair) Status {
	groups, stopped := d.Groups()
	own, first, parted := map[Pair]Status{}, map[member]string{}, map[Pair]bool{}
	for _, g := range groups {
		for _, id := range g.IDs {
			first[member{g.Type, id}] = g.IDs[0]
		}
	}
	whole := func(p Pair) Pair {
		return Pair{p.Type, cmp.Or(first[member{p.Type, p.ID1}], p.ID1),
			cmp.Or(first[member{p.Type, p.ID2}], p.ID2)}.Key()
	}
	for _, decision := range d {
		own[decision.Key()] = Accepted
		if !decision.Same {
			own[decision.Key()], parted[whole(decision.Pair)] = Rejected, true
		}
	}
	for _, s := range stopped {
		own[s.Key()] = Held
	}
	return func(p Pair) Status {
		switch merged := whole(p); {
		case own[p.Key()] != Open:
			return own[p.Key()]
		case merged.ID1 == merged.ID2:
			return Chained
		case parted[merged]:
			return Parted
		}
		return Open
	}
}
