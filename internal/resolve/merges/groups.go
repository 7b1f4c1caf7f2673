package merges

import (
	"fmt"
	"slices"
)

// Group is entities that are one.
type Group struct {
	Type      string
	IDs       []string   // in no order that matters: the one that the data lists first gives the whole its id
	Decisions []Decision // those that joined it
}

// Stopped is an accepted pair that is not merged, since that would join two entities that are not the same.
type Stopped struct {
	Decision
	By Decision
}

func (s Stopped) String() string {
	return fmt.Sprintf("%s %q and %q are not merged, since that would join %q and %q, which are not the same",
		s.Type, s.ID1, s.ID2, s.By.ID1, s.By.ID2)
}

type member struct{ typeName, id string }

// cluster is a group while it grows.
type cluster struct {
	Group
	apart []Decision // each "not the same" about one of its members
}

// Groups joins the accepted pairs, oldest first. A rejection holds whenever it was made.
func (d Decisions) Groups() (groups []Group, stopped []Stopped) {
	clusters := map[member]*cluster{}
	var all []*cluster
	of := func(typeName, id string) *cluster {
		m := member{typeName, id}
		if clusters[m] == nil {
			clusters[m] = &cluster{Group: Group{Type: typeName, IDs: []string{id}}}
			all = append(all, clusters[m])
		}
		return clusters[m]
	}
	for _, no := range d {
		if !no.Same {
			a, b := of(no.Type, no.ID1), of(no.Type, no.ID2)
			a.apart, b.apart = append(a.apart, no), append(b.apart, no)
		}
	}
	for _, yes := range d {
		if !yes.Same {
			continue
		}
		a, b := of(yes.Type, yes.ID1), of(yes.Type, yes.ID2)
		if len(a.IDs) < len(b.IDs) {
			a, b = b, a
		}
		if a != b {
			between := func(no Decision) bool { return of(no.Type, no.ID1) == a || of(no.Type, no.ID2) == a }
			if i := slices.IndexFunc(b.apart, between); i >= 0 {
				stopped = append(stopped, Stopped{yes, b.apart[i]})
				continue
			}
			for _, id := range b.IDs {
				clusters[member{b.Type, id}] = a
			}
			a.IDs, a.apart = append(a.IDs, b.IDs...), append(a.apart, b.apart...)
			a.Decisions, *b = append(a.Decisions, b.Decisions...), cluster{}
		}
		a.Decisions = append(a.Decisions, yes)
	}
	for _, c := range all {
		if len(c.IDs) > 1 {
			groups = append(groups, c.Group)
		}
	}
	return groups, stopped
}
