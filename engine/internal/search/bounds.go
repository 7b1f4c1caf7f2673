package search

import (
	"math"
	"slices"
	"strings"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/schema"
)

// monotone has the functions of numbers that only rise or only fall with each argument, while the others stay the same.
var monotone = strings.Fields(`+ - * / trunc round year min max yearsSinceEpoch monthsSinceEpoch weeksSinceEpoch
	daysSinceEpoch hoursSinceEpoch minsSinceEpoch years months weeks days hours minutes seconds`)

// span is the least and the greatest of some numbers of one kind. Both are null while it holds none.
type span struct{ low, high schema.Value }

func (s span) with(values ...schema.Value) span {
	for _, v := range values {
		if s.low.IsNull() || !v.IsNull() && schema.Compare(v, s.low) < 0 {
			s.low = v
		}
		if schema.Compare(v, s.high) > 0 {
			s.high = v
		}
	}
	return s
}

// bounds returns finite numbers between which a term's values lie, if it can tell.
func (j *Job) bounds(at ast.ID, t *plan.Term) (low, high schema.Value, ok bool) {
	return j.boundsGiven(at, t, nil)
}

// boundsGiven is bounds, with more known of some properties.
func (j *Job) boundsGiven(at ast.ID, t *plan.Term, given limits) (low, high schema.Value, ok bool) {
	if !vector.Holds(j.kindOf(t)) {
		return low, high, false
	}
	s, known := given.of(t)
	var args []span
	for i := 0; i < len(t.Args) && t.Kind != plan.Lookup; i++ {
		if low, high, ok := j.boundsGiven(at, t.Args[i], given); ok {
			args = append(args, span{low, high})
		} else if t.Kind == plan.Choice && !isNull(t.Args[i]) {
			return low, high, false
		}
	}
	switch {
	case known:
	case t.Kind == plan.Constant:
		s = s.with(t.Value)
	case t.Kind == plan.Now:
		s = s.with(j.now)
	case t.Kind == plan.Property:
		for _, c := range j.columns(t) {
			s = s.with(c.Decode(0), c.Decode(c.GreatestCode()))
		}
	case t.Kind == plan.Lookup:
		s = j.tables[t.Aggregate].coded.span()
	case t.Kind == plan.Choice:
		for _, arg := range args {
			s = s.with(arg.low, arg.high)
		}
	case t.Kind == plan.Call:
		if len(args) == len(t.Args) {
			s = spanOfCall(t, args)
		}
		if s.low.IsNull() {
			s = j.spanOfTable(at, t)
		}
	}
	return s.low, s.high, isFinite(s.low) && isFinite(s.high)
}

func isFinite(v schema.Value) bool {
	return !v.IsNull() && (v.Kind() != schema.Float || math.Abs(v.Float()) <= math.MaxFloat64)
}

func (j *Job) spanOfTable(at ast.ID, t *plan.Term) span {
	if c := j.tabulate(at, t); c != nil {
		return span{}.with(c.values...)
	}
	return span{}
}

// spanOfCall tries a monotone function at each corner of its arguments' spans.
func spanOfCall(t *plan.Term, args []span) (s span) {
	name, last := t.Function.Name, args[len(args)-1]
	holdsZero := last.low.Whole() <= 0 && last.high.Whole() >= 0 // a float's sign is its word's
	switch {
	case name == "%" && !holdsZero && last.low.Whole() > 0:
		return span{schema.NewInt(-last.high.Whole()), last.high}
	case name == "/" && holdsZero, len(args) > 2:
		return span{}
	case name == "mRound" && schema.Equal(last.low, last.high), name == "date", strings.HasPrefix(name, "as "):
	case !slices.Contains(monotone, name):
		return span{}
	}
	apply, corner := t.Function.Evaluator(), make([]schema.Value, len(args))
	for ends := range 1 << len(args) {
		for i, arg := range args {
			corner[i] = [2]schema.Value{arg.low, arg.high}[ends>>i&1]
		}
		value, err := apply(corner)
		if err != nil || !isFinite(value) {
			return span{}
		}
		s = s.with(value)
	}
	return s
}
