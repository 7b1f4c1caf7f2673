package matcher

import (
	"context"
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/engine/internal/search"
	"striate/internal/store/graph"
	"striate/schema"
)

// Owner is one part of what a calculated value belongs to: an entity, a relationship or a value.
type Owner struct {
	Label  string       // "A", "{1}", "⟨1⟩", or an expression as a diagram shows it
	Entity graph.Entity // graph.NoEntity unless the part is an entity
	Rel    *graph.Rel
	Type   *schema.Type // of Value; a type tag's value is the type's name
	Value  schema.Value
}

// Calculated is a tag's value for one owner. A global value has no Per.
type Calculated struct {
	Per   []Owner
	Value schema.Value
}

// Calculated calls yield with the value of one of Result.Values for each owner or group that is left,
// until it returns false.
func (r *Result) Calculated(ctx context.Context, tag int, yield func(Calculated) bool) error {
	i := slices.Index(r.Values, tag)
	if i < 0 {
		return nil
	}
	value := r.plan.Values[i]
	vars, identified := value.Term.Uses(), plan.Vars(nil)
	for _, owner := range value.Owners {
		vars = vars.With(owner.Term.Uses()...)
		if owner.Term.Kind == plan.Identity {
			identified = identified.With(owner.Term.Var)
		}
	}
	return r.ask(ctx, func(job *search.Job) {
		w := job.NewWorker()
		read, isNew := r.reader(w, value), func(Calculated) bool { return true }
		if !vars.Within(identified) {
			isNew = newFilter(job, value)
		}
		w.List(plan.Require(r.plan.Rows, identified), vars, func() bool {
			calculated, ok := read()
			return !ok || !isNew(calculated) || yield(calculated)
		})
	})
}

// reader compiles the value and its owners in the worker's row. ok is false where an owner is missing.
func (r *Result) reader(w *search.Worker, value plan.Calculation) func() (_ Calculated, ok bool) {
	read := w.Term(value.Element, value.Term)
	var parts []func() schema.Value
	for _, owner := range value.Owners {
		parts = append(parts, w.Term(value.Element, owner.Term))
	}
	return func() (Calculated, bool) {
		calculated := Calculated{Value: read()}
		for i, part := range parts {
			v := part()
			if v.IsNull() {
				return calculated, false
			}
			calculated.Per = append(calculated.Per, r.owner(value.Owners[i], v))
		}
		return calculated, true
	}
}

func (r *Result) owner(of plan.Owner, v schema.Value) Owner {
	owner := Owner{Label: of.Label, Entity: graph.NoEntity}
	switch kind, number := r.plan.Vars[of.Term.Var].Kind, v.Whole(); {
	case of.Term.Kind == plan.TypeOf && kind == plan.EntityVar:
		owner.Type, owner.Value = schema.StringType, schema.NewString(r.Graph.Schema.Entity(int(number)).Name)
	case of.Term.Kind == plan.TypeOf:
		owner.Type, owner.Value = schema.StringType, schema.NewString(r.Graph.Schema.Relationship(int(number)).Name)
	case of.Type != nil:
		owner.Type, owner.Value = of.Type, v
	case kind == plan.EntityVar:
		owner.Entity = graph.Entity(number)
	default:
		owner.Rel = new(graph.Rel(number))
	}
	return owner
}

// newFilter returns a test that each value with its owners passes once.
func newFilter(job *search.Job, value plan.Calculation) func(Calculated) bool {
	seen := keys.NewTable(job.Account(value.Element))
	var key []byte
	return func(c Calculated) bool {
		key = c.Value.AppendKey(key[:0])
		for _, owner := range c.Per {
			id := owner.Entity
			if owner.Rel != nil {
				id = *owner.Rel
			}
			key = owner.Value.AppendKey(schema.NewInt(int64(id)).AppendKey(key))
		}
		_, isNew := seen.Add(key)
		return isNew
	}
}
