package sets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/pattern"
	"striate/schema"
)

// WriteOut returns a pattern that needs no case: each test of a set becomes one of a list of ids.
// It refuses where no list would say the same.
func WriteOut(ctx context.Context, source engine.Source, checked pattern.Checked) (pattern.Checked, error) {
	report := check.Of(checked)
	var plain *ast.Pattern
	for i := range report.Pattern.Elements {
		e := &report.Pattern.Elements[i]
		for _, a := range source.Catalog().Attached {
			name, isSet := datatype.SetOf(a.Property())
			if facts := report.Elements[e.ID]; !isSet || facts == nil || !facts.Reads(a.Name) {
				continue
			}
			con, err := listFor(ctx, source, report, e, a)
			if err != nil {
				return checked, fmt.Errorf("element %d: the set %q cannot be written out as a list: %w",
					e.ID, name, err)
			}
			if plain == nil {
				plain = report.Pattern.Clone()
			}
			box := plain.Element(e.ID)
			box.Expr, box.Con, box.Saved = ast.IDProperty, con, nil
		}
	}
	if plain == nil {
		return checked, nil
	}
	return engine.Check(ctx, source, pattern.Pattern(ast.Seal(plain))), nil
}

// mostListed leaves room for a saved pattern's two spellings.
const mostListed = ast.MaxBytes / 3

func listFor(
	ctx context.Context, source engine.Source, report *check.Report, e *ast.Element, set engine.Attached,
) (*ast.Constraint, error) {
	_, in, isTest := report.Elements[e.ID].SetTest()
	if !isTest || report.ReadsValue(e.ValueTag) {
		return nil, errors.New("it is used as a value, and not only to test who is in it")
	}
	s, types := report.Schema, report.OwnerTypes(e.ID)
	// A merged entity has the id of one of its parts, which need not be the member's.
	now, err := attach.Named(ctx, source, set.Refs)
	if err != nil {
		return nil, err
	}
	var ids []schema.Value
	var namesakes []engine.Ref
	members := map[engine.Ref]bool{}
	for i, ref := range set.Refs {
		if !slices.Contains(types, ref.Type) {
			continue
		}
		ref.ID = cmp.Or(now[i].ID, ref.ID)
		members[ref], ids = true, append(ids, schema.NewString(ref.ID))
		for _, t := range types {
			if t != ref.Type && t != schema.NullEntity {
				namesakes = append(namesakes, engine.Ref{Type: t, ID: ref.ID})
			}
		}
	}
	namesakes = slices.DeleteFunc(namesakes, func(ref engine.Ref) bool { return members[ref] })
	found, err := attach.Named(ctx, source, namesakes)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(found, func(e engine.Entity) bool { return e.ID != "" }); i >= 0 {
		return nil, fmt.Errorf("the %s with the id %q is not in it, but a member has that id too; give %s one type",
			s.Entity(found[i].Type).Label(), found[i].ID, report.Elements[e.ID].LeftTag)
	}
	con := &ast.Constraint{Op: operator.NotIn}
	if in {
		con.Op = operator.In
	}
	con.Expr, _ = expr.Literal(schema.Of(schema.Set, schema.StringType), schema.NewCollection(schema.Set, ids))
	if len(con.Expr) > mostListed {
		return nil, errors.New("it is too large for a pattern's file")
	}
	return con, nil
}
