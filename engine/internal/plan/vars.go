package plan

import (
	"slices"

	"striate/internal/store/bitset"
)

// Vars is a sorted set of variables, without Always. Its methods never change it.
type Vars []Var

// NewVars makes a set.
func NewVars(vars ...Var) (set Vars) {
	const few = 16
	if len(vars) <= few {
		return set.With(vars...)
	}
	members := bitset.New(int(slices.Max(vars)) + 1) // quicker than sorting them
	for _, v := range vars {
		members.Add(uint32(v))
	}
	members.Remove(uint32(Always))
	set = make(Vars, 0, members.Count())
	for v := range members.All() {
		set = append(set, Var(v))
	}
	return set
}

// Has reports whether v is in the set.
func (s Vars) Has(v Var) bool {
	_, found := slices.BinarySearch(s, v)
	return found
}

// With returns the union.
func (s Vars) With(vars ...Var) Vars {
	if !slices.ContainsFunc(vars, func(v Var) bool { return v != Always && !s.Has(v) }) {
		return slices.Clip(s)
	}
	if !slices.IsSorted(vars) {
		vars = slices.Sorted(slices.Values(vars))
	}
	all := make(Vars, 0, len(s)+len(vars))
	for _, v := range vars {
		before, found := slices.BinarySearch(s, v)
		all, s = append(all, s[:before]...), s[before:]
		if !found && v != Always && (len(all) == 0 || all[len(all)-1] != v) {
			all = append(all, v)
		}
	}
	return append(all, s...)
}

// Without returns the difference.
func (s Vars) Without(vars ...Var) Vars { return s.Except(NewVars(vars...)) }

// Except is Without for a set.
func (s Vars) Except(other Vars) Vars { return slices.DeleteFunc(slices.Clone(s), other.Has) }

// Among returns the intersection.
func (s Vars) Among(other Vars) Vars {
	if len(other) < len(s) {
		s, other = other, s
	}
	return slices.DeleteFunc(slices.Clone(s), func(v Var) bool { return !other.Has(v) })
}

// Meets reports whether the sets share a variable.
func (s Vars) Meets(other Vars) bool {
	if len(other) < len(s) {
		s, other = other, s
	}
	return slices.ContainsFunc(s, other.Has)
}

// Within reports whether other holds every variable of the set.
func (s Vars) Within(other Vars) bool {
	return !slices.ContainsFunc(s, func(v Var) bool { return !other.Has(v) })
}

// Declared lists the variables that a join declares.
func Declared(body []Factor) Vars {
	var vars []Var
	for _, f := range body {
		vars = append(vars, f.Declares()...)
	}
	return NewVars(vars...)
}

// Inputs lists the variables that a join takes from the rows around it.
func Inputs(body []Factor) Vars { return UsedBy(body...).Except(Declared(body)) }

// UsedBy lists the variables that any of some factors, conditions or terms uses.
func UsedBy[T interface{ Uses() Vars }](users ...T) Vars {
	var vars []Var
	for _, user := range users {
		vars = append(vars, user.Uses()...)
	}
	return NewVars(vars...)
}

// Declares implements Factor.
func (f *Scan) Declares() Vars { return Vars{f.Var} }

// Uses implements Factor.
func (*Scan) Uses() Vars { return nil }

// Declares implements Factor.
func (f *Link) Declares() Vars { return Vars{f.Rel} }

// Uses implements Factor.
func (f *Link) Uses() Vars { return NewVars(f.Left, f.Right) }

// Declares implements Factor.
func (f *Path) Declares() Vars { return Vars{f.Path} }

// Uses implements Factor.
func (f *Path) Uses() Vars { return f.Reads().With(f.Left, f.Right) }

// Reads lists the variables that the path's constraints read.
func (f *Path) Reads() Vars {
	vars := f.Length.Uses()
	for _, item := range slices.Concat(f.Rels, f.Inner) {
		vars = vars.With(item.Count.Uses()...)
	}
	for _, row := range f.Table {
		vars = vars.With(row.Count.Uses()...)
		for _, pattern := range row.Patterns {
			vars = vars.With(Inputs(pattern.Body).Without(pattern.From, pattern.To)...)
		}
	}
	return vars
}

// Declares implements Factor.
func (f *Fan) Declares() Vars { return Vars{f.Var} }

// Uses implements Factor.
func (f *Fan) Uses() Vars { return f.Arg.Uses() }

// Declares implements Factor.
func (f *Merge) Declares() Vars { return Vars{f.Var} }

// Uses implements Factor.
func (f *Merge) Uses() (vars Vars) {
	for _, from := range f.From {
		vars = vars.With(from.Var, from.Guard)
	}
	return vars
}

// Declares implements Factor.
func (f *Optional) Declares() Vars { return f.Outputs }

// Uses implements Factor.
func (f *Optional) Uses() Vars { return f.Inputs }

// Declares implements Factor.
func (*Test) Declares() Vars { return nil }

// Uses implements Factor.
func (f *Test) Uses() Vars { return f.Cond.Uses() }

// Uses lists the variables that the right side reads. b may be nil.
func (b *Bound) Uses() Vars {
	if b == nil {
		return nil
	}
	return b.To.Uses()
}

// Uses lists the variables that the term reads. t may be nil.
func (t *Term) Uses() Vars {
	if t == nil {
		return nil
	}
	return UsedBy(t.Args...).With(t.Var).With(t.Guards...)
}

// Uses implements Cond.
func (c *Compare) Uses() Vars { return UsedBy(c.Left, c.To) }

// Uses implements Cond.
func (c *Pair) Uses() Vars { return NewVars(c.A, c.B) }

// Uses implements Cond.
func (c *OfType) Uses() Vars { return Vars{c.Var} }

// Uses implements Cond.
func (c *IsEntity) Uses() Vars { return Vars{c.Var} }

// Uses implements Cond.
func (c *SameValue) Uses() Vars { return UsedBy(c.A, c.B) }

// Uses implements Cond.
func (c *IsBound) Uses() Vars { return NewVars(c.Var) }

// Uses implements Cond.
func (c *Kept) Uses() Vars { return UsedBy(c.Key...) }

// Uses implements Cond.
func (c *Quantified) Uses() Vars { return UsedBy(c.Branches...) }

// Uses implements Cond.
func (c *Exists) Uses() Vars { return c.Inputs }

// Identities lists the variables that are themselves among some terms.
func Identities(terms []*Term) (vars Vars) {
	for _, t := range terms {
		if t.Kind == Identity {
			vars = vars.With(t.Var)
		}
	}
	return vars
}
