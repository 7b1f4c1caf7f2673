package upload

import (
	"context"
	"errors"
	"os"
	"slices"

	"github.com/parquet-go/parquet-go"

	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/stored"
	"striate/schema"
)

// rowsInGroup is small enough that a search for one key reads little besides.
const rowsInGroup = 1 << 17

func (u *upload) writeFile(ctx context.Context, name string, t stored.Table, from, to int64) (err error) {
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	s := newShredder(t.Columns)
	writer := parquet.NewWriter(file, s.schema, parquet.Compression(&parquet.Snappy),
		parquet.MaxRowsPerRowGroup(rowsInGroup), parquet.DataPageVersion(1))
	read, batch := t.Reader(u.graph), make([]parquet.Row, 1024)
	for from < to {
		batch = batch[:min(int64(len(batch)), to-from)]
		for i := range batch {
			batch[i] = s.shred(batch[i][:0], read(from+int64(i)))
		}
		if _, err := writer.WriteRows(batch); err != nil || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		from += int64(len(batch))
		u.advance(t, int64(len(batch)))
	}
	return errors.Join(writer.Close(), file.Sync())
}

// shredder takes rows apart into Parquet's leaf columns, with their levels of repetition and definition.
type shredder struct {
	schema  *parquet.Schema
	columns []*node
	leaves  [][]parquet.Value // of the row in hand
}

// node is a column or a part of one. Every node is optional.
type node struct {
	of       *schema.Type
	children []*node // the fields of a row, or the one element of an array
	leaf     int     // if it has no children
	depth    int     // how many arrays it is, or is within
}

func newShredder(columns []schema.Property) *shredder {
	group := parquet.Group{}
	for _, c := range columns {
		group[c.Name] = parquetType(c.Type)
	}
	s := &shredder{schema: parquet.NewSchema("striate", group)}
	s.leaves = make([][]parquet.Value, len(s.schema.Columns()))
	for _, c := range columns {
		s.columns = append(s.columns, s.node(c.Type, []string{c.Name}, 0))
	}
	return s
}

func parquetType(t *schema.Type) parquet.Node {
	var n parquet.Node
	switch fields := sqltext.Fields(t); {
	case t.Kind.IsCollection():
		n = parquet.List(parquetType(t.Elem))
	case fields != nil:
		group := parquet.Group{}
		for i, field := range fields {
			group[sqltext.FieldName(i)] = parquetType(field.Type)
		}
		n = group
	case t.Kind == schema.Float:
		n = parquet.Leaf(parquet.DoubleType)
	case t.Kind == schema.String:
		n = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
	case t.Kind == schema.Date:
		n = parquet.Date()
	case t.Kind == schema.DateTime:
		n = parquet.TimestampAdjusted(parquet.Microsecond, false)
	default:
		n = parquet.Int(64)
	}
	return parquet.Optional(n)
}

func (s *shredder) node(t *schema.Type, path []string, depth int) *node {
	n := &node{of: t, depth: depth}
	if t.Kind.IsCollection() {
		n.depth++
		n.children = []*node{s.node(t.Elem, slices.Concat(path, []string{"list", "element"}), n.depth)}
	}
	for i, field := range sqltext.Fields(t) {
		n.children = append(n.children, s.node(field.Type, slices.Concat(path, []string{sqltext.FieldName(i)}), depth))
	}
	if n.children == nil {
		leaf, _ := s.schema.Lookup(path...)
		n.leaf = leaf.ColumnIndex
	}
	return n
}

func (s *shredder) shred(out parquet.Row, row []schema.Value) parquet.Row {
	for i, n := range s.columns {
		s.add(n, row[i], 0, 0)
	}
	for i, values := range s.leaves {
		out, s.leaves[i] = append(out, values...), values[:0]
	}
	return out
}

func (s *shredder) add(n *node, v schema.Value, repetition, definition int) {
	switch {
	case n.children == nil && v.IsNull():
		s.leaves[n.leaf] = append(s.leaves[n.leaf], parquet.NullValue().Level(repetition, definition, n.leaf))
	case n.children == nil:
		s.leaves[n.leaf] = append(s.leaves[n.leaf], leafValue(n.of, v).Level(repetition, definition+1, n.leaf))
	case v.IsNull():
		for _, child := range n.children {
			s.add(child, v, repetition, definition)
		}
	case !n.of.Kind.IsCollection():
		for i, part := range sqltext.Parts(n.of, v) {
			s.add(n.children[i], part, repetition, definition+1)
		}
	case len(v.Items()) == 0:
		s.add(n.children[0], schema.Value{}, repetition, definition+1)
	default:
		for _, item := range v.Items() {
			s.add(n.children[0], item, repetition, definition+2)
			repetition = n.depth
		}
	}
}

func leafValue(t *schema.Type, v schema.Value) parquet.Value {
	switch t.Kind {
	case schema.Float:
		return parquet.DoubleValue(v.Float())
	case schema.String:
		return parquet.ByteArrayValue([]byte(v.Text()))
	case schema.Date:
		return parquet.Int32Value(int32(v.Whole()))
	}
	return parquet.Int64Value(v.Whole())
}
