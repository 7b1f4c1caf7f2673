package engine

import (
	"fmt"
	"slices"

	"striate/internal/lang/datatype"
	"striate/schema"
)

// Attachment is values that are attached to entities, such as a named set or a network measure. [Source.With] shows
// it as a further property. That has no number, so patterns always name it. It is never changed once it is shared.
type Attachment struct {
	Name    string       // of the property
	Display string       // a shorter name to show, if it has one; no other property may have it
	About   string       // how the values were got, for people; never empty
	Type    *schema.Type // of the values
	Types   []int        // the entity types that have the property; nil for all

	Refs   []Ref          // each once
	Values []schema.Value // beside Refs; a named set has none, so a source reads them with Value and Otherwise
}

// Property returns the property that shows the attachment.
func (a *Attachment) Property() schema.Property {
	return schema.Property{Name: a.Name, Display: a.Display, Type: a.Type, Attached: a.About}
}

// Value returns the value of Refs[i].
func (a *Attachment) Value(i int) schema.Value {
	if a.Type == datatype.Membership {
		return schema.NewWhole(schema.Categorical, 1)
	}
	return a.Values[i]
}

// Otherwise returns the value of the entities that are not among Refs.
func (a *Attachment) Otherwise() schema.Value {
	if a.Type == datatype.Membership {
		return schema.NewWhole(schema.Categorical, 0)
	}
	return schema.Value{}
}

func (a *Attachment) check() error {
	misfit := func(v schema.Value) bool { return !v.IsNull() && v.Kind() != a.Type.Kind }
	switch {
	case a.Name == "" || a.About == "" || a.Type == nil:
		return fmt.Errorf("the attachment %q needs a name, a type and words on what it is", a.Name)
	case a.Type != datatype.Membership && len(a.Values) != len(a.Refs):
		return fmt.Errorf("%q has %d values for %d entities", a.Name, len(a.Values), len(a.Refs))
	case slices.ContainsFunc(a.Values, misfit):
		return fmt.Errorf("%q has a value that is not of type %s", a.Name, a.Type)
	}
	return nil
}

// Attached is an attachment as a source shows it.
type Attached struct {
	*Attachment
	Missing []Ref // those of Refs that the graph lacks
}

// With returns the catalog of a source that shows these attachments in place of any that it had. It refuses a name that
// could be taken for another property's. The source has only to fill in what is Missing.
func (c *Catalog) With(attachments []*Attachment) (*Catalog, error) {
	with, types := *c, *c.Schema
	with.Schema, with.Attached, types.EntityTypes = &types, nil, nil
	isAttached := func(p schema.Property) bool { return p.Attached != "" }
	for _, t := range c.Schema.EntityTypes {
		own := *t
		own.Properties = slices.DeleteFunc(slices.Clone(t.Properties), isAttached)
		types.EntityTypes = append(types.EntityTypes, &own)
	}
	for _, a := range attachments {
		if err := a.check(); err != nil {
			return nil, err
		}
		for _, t := range types.EntityTypes {
			if a.Types != nil && !slices.Contains(a.Types, t.Number) {
				continue
			}
			if i := schema.PropertyNamed(t.Properties, a.Name); i >= 0 {
				return nil, fmt.Errorf("%s already has a property %q: choose another name",
					t.Label(), t.Properties[i].Name)
			}
			t.Properties = append(t.Properties, a.Property())
		}
		with.Attached = append(with.Attached, Attached{Attachment: a})
	}
	return &with, nil
}
