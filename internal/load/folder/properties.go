package folder

import (
	"striate/internal/lang/valuetext"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/schema"
)

// leafNames lists the properties and sub-properties that have a column of their own, such as name.first.
func leafNames(prefix string, properties []schema.Property) (names []string) {
	for _, p := range properties {
		if p.Type.Kind == schema.Composite {
			names = append(names, leafNames(prefix+p.Name+".", p.Type.Fields)...)
		} else {
			names = append(names, prefix+p.Name)
		}
	}
	return names
}

// addProperties gives roles to the columns of the leaves. A composite gets a further column, made from its leaves'.
func addProperties(lay *layout.Layout, properties []schema.Property, places []int) {
	for i, p := range properties {
		own := places[:len(leafNames("", properties[i:i+1]))]
		places = places[len(own):]
		column := layout.Column{Role: layout.RoleProperty, Name: p.Name, Declared: p.Type}
		if p.Type.Kind != schema.Composite {
			if own[0] >= 0 {
				lay.Columns[own[0]] = column
			}
			continue
		}
		lay.Columns = append(lay.Columns, column)
		lay.Table = lay.Table.Extended([]string{p.Name}, func(row []string, add func(...string)) (int, string) {
			leaves := leafReader{row: row, places: own}
			v, err := leaves.read(p.Type)
			if err != nil {
				return leaves.last, err.Error()
			}
			add(valuetext.Spell(p.Type, v))
			return 0, ""
		})
	}
}

// A leafReader makes a value from the cells of its leaves.
type leafReader struct {
	row    []string
	places []int // of the leaves that are yet to be read; -1 where the file lacks one
	last   int
}

func (r *leafReader) read(t *schema.Type) (v schema.Value, err error) {
	if t.Kind != schema.Composite {
		r.last, r.places = r.places[0], r.places[1:]
		if r.last < 0 {
			return v, nil
		}
		return infer.ReadExact(t, r.row[r.last])
	}
	fields := make([]schema.Value, len(t.Fields))
	for i, field := range t.Fields {
		fields[i], err = r.read(field.Type)
		if err != nil {
			return v, err
		}
	}
	return schema.NewCollection(schema.Composite, fields), nil
}
