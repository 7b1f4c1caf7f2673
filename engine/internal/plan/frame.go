package plan

import (
	"cmp"
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

type nameKind uint8

const (
	entityName nameKind = iota
	linkName
	fanName
	// The rest stand for variables that the kinds above declare, or only say that something is known.
	shownEntity
	shownLink
	valueName
	aggregateName
	entityTypeName
	relTypeName
)

// name is something that several elements of a pattern can refer to.
type name struct {
	kind   nameKind
	text   string
	number int
}

func entityOf(tag string) name { return name{kind: entityName, text: tag} }
func linkOf(id ast.ID) name    { return name{kind: linkName, number: int(id)} }
func valueOf(tag int) name     { return name{kind: valueName, number: tag} }

func (n name) declared() bool { return n.kind <= fanName }

// binding is a name's variable. One that is not sure is unbound in some rows.
type binding struct {
	v    Var
	sure bool
}

var known = binding{Always, true}

// fallback applies in rows that bind its guard. A tag takes its default where an optional part has no match,
// and is null where a quantifier's branch has none.
type fallback struct {
	guard    Var
	optional bool
}

// frame is a scope while it is lowered.
type frame struct {
	*lowering
	names map[name]binding
	// fallbacks says, for a {n} of a nested part, what it is in rows where that part has no match.
	fallbacks map[int][]fallback
	factors   []Factor
	negated   bool
	narrowed  []check.TagTypes // by the parts that it is in
	first     Var              // its own variables start here

	// An aggregator sees the rows around it without what ran beside its part, so that the order of
	// branches does not matter, unless its part is tied to those by a tag.
	around, aroundWithPeers []Factor
	batchStart, stepStart   int
}

func (f *frame) rows() []Factor {
	return slices.Concat(f.around, f.factors[:f.batchStart], f.factors[f.stepStart:])
}

func (f *frame) rowsWithPeers() []Factor { return slices.Concat(f.aroundWithPeers, f.factors) }

func (f *frame) child() *frame {
	return &frame{
		lowering: f.lowering, names: maps.Clone(f.names), fallbacks: maps.Clone(f.fallbacks),
		negated: f.negated, narrowed: f.narrowed, first: Var(len(f.plan.Vars)),
		around: f.rows(), aroundWithPeers: f.rowsWithPeers(),
	}
}

func (f *frame) add(factors ...Factor) { f.factors = append(f.factors, factors...) }

func (f *frame) test(at ast.ID, cond Cond) { f.add(&Test{At: At{at}, Cond: cond}) }

func sortedNames(names map[name]binding) []name {
	return slices.SortedFunc(maps.Keys(names), func(a, b name) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.text, b.text), cmp.Compare(a.number, b.number))
	})
}

// declare gives a name a variable, unless every row binds it already.
func (f *frame) declare(n name, kind VarKind, label string, at ast.ID) (v Var, fresh bool) {
	if old := f.names[n]; old.sure {
		return old.v, false
	}
	v = f.newVar(kind, label, at)
	f.add(f.ties(at, n, v, f.names)...)
	f.names[n] = binding{v, true}
	return v, true
}

// ties returns what must hold between a name's new variable and others: agreement, ≠ and <.
func (l *lowering) ties(at ast.ID, n name, v Var, others map[name]binding) (tests []Factor) {
	relate := func(a, b Var, op PairOp) { tests = append(tests, &Test{At: At{at}, Cond: &Pair{a, b, op}}) }
	if other, ok := others[n]; ok {
		relate(v, other.v, Agree)
	}
	for i, pair := range slices.Concat(l.Pattern.Nonidentical, l.Pattern.Order) {
		op := Differ
		if i >= len(l.Pattern.Nonidentical) {
			op = map[bool]PairOp{false: Before, true: NotAfter}[pair.OrEqual]
		}
		a, b := entityOf(pair.A), entityOf(pair.B)
		if a == n && b == n {
			relate(v, v, op)
		} else if other, ok := others[b]; ok && a == n {
			relate(v, other.v, op)
		} else if other, ok := others[a]; ok && b == n {
			relate(other.v, v, op)
		}
	}
	return tests
}

// partners returns the tags that a ≠ or < relates to this one.
func (l *lowering) partners(n name) (names []name) {
	for _, pair := range slices.Concat(l.Pattern.Nonidentical, l.Pattern.Order) {
		if entityOf(pair.A) == n {
			names = append(names, entityOf(pair.B))
		} else if entityOf(pair.B) == n {
			names = append(names, entityOf(pair.A))
		}
	}
	return names
}

// added returns what a child scope has bound that this one may not have.
func (f *frame) added(child *frame) map[name]binding {
	added := maps.Clone(child.names)
	maps.DeleteFunc(added, func(n name, b binding) bool {
		old, had := f.names[n]
		return old.sure || had && old == b
	})
	return added
}

// adopt makes the names of a part that may not match known here.
func (f *frame) adopt(part *branch, optional bool) {
	at, child, added, flag := part.at, part.frame, part.added, part.flag
	merged := map[[2]Guarded]Var{}
	for _, n := range part.addedNames {
		b := added[n]
		if n.kind == valueName {
			f.adoptFallbacks(n.number, part, optional)
		}
		from := Guarded{b.v, Always}
		if b.v == Always {
			from.Var = flag
		} else if b.v < child.first {
			from.Guard = flag
		}
		old, had := f.names[n]
		if !had && from.Guard == Always {
			f.names[n] = binding{v: from.Var}
			continue
		}
		key := [2]Guarded{from, {old.v, Always}}
		if merged[key] == Always {
			merged[key] = f.varLike(from.Var)
			sources := []Guarded{from}
			if had {
				sources = append(sources, key[1])
			}
			f.add(&Merge{At{at}, merged[key], sources})
		}
		f.names[n] = binding{v: merged[key]}
	}
}

func (f *frame) adoptFallbacks(tag int, part *branch, optional bool) {
	var inner []fallback
	for _, fb := range part.fallbacks[tag] {
		if fb.guard == Always {
			fb.guard = part.flag
		}
		if fb.guard >= part.flag {
			inner = append(inner, fb)
		}
	}
	for len(inner) > 0 && inner[len(inner)-1].optional == optional {
		inner = inner[:len(inner)-1]
	}
	// Where several parts define the tag, one default is enough.
	others := f.fallbacks[tag]
	if last := len(others) - 1; last >= 0 {
		others, optional = others[:last], optional || others[last].optional
	}
	f.fallbacks[tag] = slices.Concat(others, inner, []fallback{{Always, optional}})
}
