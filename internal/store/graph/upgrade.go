package graph

import "golang.org/x/text/unicode/norm"

// normalizeTexts brings a snapshot of version 1 up to date. Its texts are as they were loaded, and one that is not in
// normal form would equal nothing that a pattern can spell.
func (g *Graph) normalizeTexts() error {
	for _, s := range g.stores() {
		if err := normalizeColumns(s.columns); err != nil {
			return err
		}
	}
	return nil
}

func normalizeColumns(columns []*Column) error {
	for i, c := range columns {
		if err := normalizeColumns(c.Fields); err != nil {
			return err
		}
		if norm.NFC.IsNormal(c.dictionary.bytes) {
			continue
		}
		rows := NewColumnBuilder(c.Type, c.rows)
		for row := range uint32(c.rows) {
			rows.Append(c.View(row))
		}
		columns[i] = &Column{Type: c.Type}
		if err := columns[i].encode([]*ColumnBuilder{rows}); err != nil {
			return err
		}
		columns[i].finish(nil)
	}
	return nil
}
