package expr

import (
	"fmt"
	"slices"

	"striate/internal/lang/datatype"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// People cannot know which columns of text an import made categorical, so text and categories stand in
// for each other wherever that cannot be mistaken for an order or a comparison of two different types.

// withText returns a type with its categories, at whatever depth, replaced by text.
func withText(t *schema.Type) *schema.Type {
	switch {
	case t.Kind == schema.Categorical:
		return schema.StringType
	case t.Kind.IsCollection():
		return schema.Of(t.Kind, withText(t.Elem))
	}
	return t
}

// resolveOrName is resolve, which failing that lets categorical values stand for their names: in a form that is
// for text, or in one for any type where another argument is text.
func resolveOrName(forms []*form, args []*schema.Type) (*form, binding) {
	if f, b := resolve(forms, args); f != nil {
		return f, b
	}
	named := make([]*schema.Type, len(args))
	for i, arg := range args {
		named[i] = withText(arg)
	}
	hasText := slices.ContainsFunc(args, func(t *schema.Type) bool { return innermost(t).Kind == schema.String })
	return resolve(slices.DeleteFunc(slices.Clone(forms), func(f *form) bool {
		return f.variable != nil && (!hasText || f.variable.letter != "T")
	}), named)
}

func namer(t *schema.Type) func(value) value {
	names := make(map[int64]string, len(t.Categories))
	for _, c := range t.Categories {
		names[int64(c.Val)] = c.Display
	}
	return func(v value) value { return schema.NewString(names[v.Whole()]) }
}

// withCategories returns the type of a constant of text as if it were written with the values of a categorical type.
func withCategories(t, categorical *schema.Type) *schema.Type {
	if t.Elem != nil {
		return schema.Of(t.Kind, withCategories(t.Elem, categorical))
	}
	return categorical
}

// asCategories reads the texts in a constant as names of a categorical type's values.
func asCategories(v value, t *schema.Type) (value, error) {
	if v.Kind() == schema.String {
		if category, ok := t.CategoryNamed(v.Text()); ok {
			return category, nil
		}
		return null, notAValue(v.Text(), t)
	}
	items := slices.Clone(v.Items())
	for i, item := range items {
		var err error
		items[i], err = asCategories(item, t)
		if err != nil {
			return null, err
		}
	}
	if v.Kind().IsCollection() {
		return schema.NewCollection(v.Kind(), items), nil
	}
	return v, nil
}

func notAValue(name string, t *schema.Type, alsoKnown ...string) error {
	return fmt.Errorf("%s is not a value of %s%s", quoted(name), t,
		nearmatch.Hint(name, append(datatype.CategoryNames(t), alsoKnown...)))
}

// spelledAsText reports whether a constraint's right side is text that should be read as the left side's categories.
// An interval is not: its ends were put in the order of text.
func spelledAsText(left *schema.Type, right *Node) bool {
	return innermost(left).Kind == schema.Categorical && right.Kind == Constant &&
		innermost(right.Type).Kind == schema.String && right.Type.Kind != schema.Interval
}
