// Package offshoreleaks reads the CSV of the ICIJ's Offshore Leaks database.
package offshoreleaks

import (
	"striate/internal/load/format"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// Format knows the files nodes-*.csv and relationships.csv.
var Format = format.Format{LayOut: layOut}

var leakTypes = map[string]string{
	"entity": "Entity", "officer": "Officer", "intermediary": "Intermediary", "address": "Address", "other": "Other",
}

func layOut(t *table.Table) []*layout.Layout {
	l := layout.New(t, "Offshore Leaks")
	l.Assign(layout.ColumnNamed(t.Header, "nodeidstart"), layout.RoleFrom)
	l.Assign(layout.ColumnNamed(t.Header, "nodeidend"), layout.RoleTo)
	if l.IsLinks() {
		l.Assign(layout.ColumnNamed(t.Header, "reltype"), layout.RoleType)
		return []*layout.Layout{l}
	}
	if t.File == nil || layout.ColumnNamed(t.Header, "nodeid") < 0 {
		return nil
	}
	if words := infer.Words(layout.StemOf(t)); len(words) > 1 && words[len(words)-2] == "nodes" {
		l.TypeName = leakTypes[layout.Singular(words[len(words)-1])]
	}
	if l.TypeName == "" {
		return nil
	}
	l.Assign(layout.ColumnNamed(t.Header, "nodeid"), layout.RoleID)
	l.SharesIDs = true
	return []*layout.Layout{l}
}
