package client

import (
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/trinodb/trino-go-client/trino"

	"striate/internal/cluster/sqltext"
	"striate/schema"
)

// Row is one row of a query, or the fields of a row or the elements of an array within one.
type Row struct{ cells []any }

// Len returns the number of cells.
func (r Row) Len() int { return len(r.cells) }

// IsNull reports whether a cell is null.
func (r Row) IsNull(i int) bool { return r.cells[i] == nil }

// Bool reports whether a cell is true.
func (r Row) Bool(i int) bool { return r.cells[i] == true }

// Int returns a whole number, and 0 for null.
func (r Row) Int(i int) int64 {
	if n, ok := r.cells[i].(int64); ok {
		return n
	}
	n, _ := strconv.ParseInt(r.Text(i), 10, 64)
	return n
}

// Text returns a scalar as text, and "" for null.
func (r Row) Text(i int) string {
	switch cell := r.cells[i].(type) {
	case nil:
		return ""
	case string:
		return cell
	default:
		return fmt.Sprint(cell)
	}
}

// Parts returns the fields of a row or the elements of an array, and none for null.
func (r Row) Parts(i int) Row {
	switch cell := r.cells[i].(type) {
	case []any:
		return Row{cell}
	case trino.Row:
		fields := make([]any, cell.Len())
		for f := range fields {
			fields[f] = cell.Value(f)
		}
		return Row{fields}
	}
	return Row{}
}

// Value reads a cell whose SQL type is sqltext.Type(t).
func (r Row) Value(i int, t *schema.Type) (schema.Value, error) {
	if r.IsNull(i) {
		return schema.Value{}, nil
	}
	fields := sqltext.Fields(t)
	if fields == nil && !t.Kind.IsCollection() {
		return scalar(r.cells[i], t)
	}
	parts := r.Parts(i)
	if parts.cells == nil || fields != nil && parts.Len() != len(fields) {
		return schema.Value{}, mismatch(r.cells[i], t)
	}
	items := make([]schema.Value, parts.Len())
	for p := range items {
		of := t.Elem
		if fields != nil {
			of = fields[p].Type
		}
		var err error
		if items[p], err = parts.Value(p, of); err != nil {
			return schema.Value{}, err
		}
	}
	return sqltext.Assemble(t, items)
}

// scalar takes a cell as the driver converts it, or as it leaves the elements of an array.
func scalar(cell any, t *schema.Type) (schema.Value, error) {
	whole := t.Kind == schema.Int || t.Kind == schema.Duration || t.Kind == schema.Categorical
	switch cell := cell.(type) {
	case int64:
		if whole {
			return schema.NewWhole(t.Kind, cell), nil
		}
		if t.Kind == schema.Float {
			return schema.NewFloat(float64(cell)), nil
		}
	case float64:
		if t.Kind == schema.Float {
			return schema.NewFloat(cell), nil
		}
	case time.Time:
		if t.Kind == schema.Date {
			return schema.NewWhole(schema.Date, cell.Unix()/(24*60*60)), nil
		}
		if t.Kind == schema.DateTime {
			return schema.NewWhole(schema.DateTime, cell.UnixMicro()), nil
		}
	case json.Number:
		return scalar(string(cell), t)
	case string:
		if t.Kind == schema.String {
			return schema.NewString(cell), nil
		}
		if parsed, err := parse(cell, t.Kind); err == nil {
			return scalar(parsed, t)
		}
	}
	return schema.Value{}, mismatch(cell, t)
}

func parse(text string, kind schema.Kind) (any, error) {
	switch kind {
	case schema.Float:
		return strconv.ParseFloat(text, 64)
	case schema.Date:
		return time.Parse(time.DateOnly, text)
	case schema.DateTime:
		return time.Parse(time.DateTime, text)
	}
	return strconv.ParseInt(text, 10, 64)
}

func mismatch(cell any, t *schema.Type) error {
	return &Error{Message: fmt.Sprintf("the cluster gave %.60q where the graph has the type %s", fmt.Sprint(cell), t)}
}

// Values reads the cells from a place on as some properties.
func (r Row) Values(from int, properties []schema.Property) (values []schema.Value, err error) {
	values = make([]schema.Value, len(properties))
	for i, p := range properties {
		if values[i], err = r.Value(from+i, p.Type); err != nil {
			return nil, err
		}
	}
	return values, nil
}
