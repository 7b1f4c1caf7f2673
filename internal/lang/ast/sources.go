package ast

import "fmt"

// Source is one of an element's expressions, which can be changed through it.
type Source struct {
	In   Field
	Text *string
	Con  *Constraint // whose right side it is; may be nil
}

// Sources lists the element's expressions.
func (e *Element) Sources() []Source {
	var all []Source
	item := func(list string, i int) Field { return Field(fmt.Sprint(list, "/", i)) }
	constraint := func(in Field, con *Constraint) {
		if con != nil {
			all = append(all, Source{in, &con.Expr, con})
		}
	}
	if e.Expr != "" {
		all = append(all, Source{In: InExpression, Text: &e.Expr})
	}
	constraint(InConstraint, e.Con)
	for i := range e.Per.Exprs {
		all = append(all, Source{In: item("per", i), Text: &e.Per.Exprs[i]})
	}
	for i := range e.Els.Exprs {
		all = append(all, Source{In: item("els", i), Text: &e.Els.Exprs[i]})
	}
	for i, rel := range e.PathRels {
		constraint(item("rTypes", i), rel.Con)
	}
	for i, entity := range e.PathEntities {
		constraint(item("eTypes", i), entity.Con)
	}
	for i, row := range e.Segments {
		constraint(item("segments", i), row.Con)
	}
	return all
}

// EachType visits every type that the element names, and says whether it is that of a relationship.
func (e *Element) EachType(visit func(ref *TypeRef, ofRel bool)) {
	if e.Type != nil {
		visit(e.Type, e.Kind == Rel)
	}
	for i := range e.Types {
		visit(&e.Types[i], e.Kind == Rel)
	}
	for i := range e.PathRels {
		visit(&e.PathRels[i].Type, true)
	}
	for i := range e.PathEntities {
		visit(&e.PathEntities[i].Type, false)
	}
}
