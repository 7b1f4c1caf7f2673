package expr

import (
	"striate/internal/lang/datatype"
	"striate/schema"
)

// asInterval returns a frame's type as an interval's, and any other type as it is.
func asInterval(t *schema.Type) *schema.Type {
	if datatype.IsFrame(t) {
		return schema.Of(schema.Interval, t.Fields[0].Type)
	}
	return t
}

// asFrame returns the type of an interval of dates or datetimes as a frame's, and any other type as it is.
func asFrame(t *schema.Type) *schema.Type {
	switch {
	case t.Kind == schema.Interval && t.Elem.Kind == schema.Date:
		return datatype.DateFrame
	case t.Kind == schema.Interval && t.Elem.Kind == schema.DateTime:
		return datatype.DateTimeFrame
	}
	return t
}

// coercible reports whether a value of one type may stand where another is wanted.
func coercible(from, to *schema.Type) bool {
	if from.Kind == schema.Null || datatype.Same(from, to) {
		return true
	}
	from, to = asInterval(from), asInterval(to)
	switch {
	case from.Elem != nil:
		return from.Kind == to.Kind && coercible(from.Elem, to.Elem)
	case from.Kind == schema.Int:
		return to.Kind == schema.Float
	}
	return from.Kind == schema.Date && to.Kind == schema.DateTime
}

// common returns the type that both are coerced to, or nil. An interval wins over a frame, which has no open ends.
func common(a, b *schema.Type) *schema.Type {
	if a.Kind == schema.Interval || b.Kind == schema.Interval {
		a, b = asInterval(a), asInterval(b)
	}
	switch {
	case a.Elem != nil && a.Kind == b.Kind:
		if elem := common(a.Elem, b.Elem); elem != nil {
			return schema.Of(a.Kind, elem)
		}
	case coercible(b, a):
		return a
	case coercible(a, b):
		return b
	}
	return nil
}

// converter returns the coercion between two coercible types, or nil if values need none.
func converter(from, to *schema.Type) func(value) value {
	if from.Kind == schema.Null || datatype.Same(from, to) {
		return nil
	}
	convert := scalarConverter(from, to)
	if from.Elem != nil || datatype.IsFrame(from) {
		convert = itemsConverter(from, to)
	}
	return func(v value) value {
		if v.IsNull() {
			return v
		}
		return convert(v)
	}
}

func scalarConverter(from, to *schema.Type) func(value) value {
	if from.Kind == schema.Categorical {
		return namer(from)
	}
	if to.Kind == schema.Float {
		return func(v value) value { return schema.NewFloat(v.Float()) }
	}
	return func(v value) value { return schema.NewWhole(schema.DateTime, datatype.Micros(v)) }
}

func itemsConverter(from, to *schema.Type) func(value) value {
	convert := converter(asInterval(from).Elem, asInterval(to).Elem)
	return func(v value) value {
		items := make([]value, len(v.Items()))
		for i, item := range v.Items() {
			items[i] = item
			if convert != nil {
				items[i] = convert(item)
			}
		}
		switch to.Kind {
		case schema.Interval:
			return schema.NewInterval(items[0], items[1], v.Openness())
		case schema.Composite:
			return schema.NewCollection(schema.Composite, items)
		}
		return schema.NewCollection(to.Kind, items)
	}
}

// innermost returns the type of the single values inside a type of collections or intervals.
func innermost(t *schema.Type) *schema.Type {
	for t.Elem != nil {
		t = t.Elem
	}
	return t
}
