// Package mapping holds a user's choices about a load, and their file.
package mapping

import (
	"cmp"
	"maps"
	"slices"

	"striate/internal/load/infer"
	"striate/internal/load/join"
	"striate/internal/load/layout"
)

// Mapping holds a user's choices about tables, joins, types and directions.
type Mapping struct {
	DateOrder   infer.DateOrder   `json:"dateOrder,omitempty"`
	DecimalMark infer.DecimalMark `json:"decimal,omitempty"`
	Answers     Answers           `json:"files,omitempty"`
	Encoding    string            `json:"encoding,omitempty"`
	SeparateIDs bool              `json:"separateIds,omitempty"`
	TrustIDs    bool              `json:"trustIds,omitempty"` // on a cluster: ids are unique, and links' ends exist
	Tables      []Table           `json:"tables,omitempty"`
	Joins       []join.Join       `json:"joins,omitempty"`
	Types       map[string]string `json:"types,omitempty"`    // by Type.property
	Directed    map[string]bool   `json:"directed,omitempty"` // by link type
	Mutual      map[string]bool   `json:"mutual,omitempty"`   // by link type
}

// Table says what the columns of a table are for. What it leaves out is inferred.
type Table struct {
	File       string   `json:"file,omitempty"` // a name, which may have * and ?
	Sheet      string   `json:"sheet,omitempty"`
	Skip       bool     `json:"skip,omitempty"`
	NoHeader   bool     `json:"noHeader,omitempty"`
	Type       string   `json:"type,omitempty"`
	FromType   string   `json:"fromType,omitempty"`
	ToType     string   `json:"toType,omitempty"`
	FixedFrom  string   `json:"fixedFrom,omitempty"`
	FixedTo    string   `json:"fixedTo,omitempty"`
	IDPrefix   string   `json:"idPrefix,omitempty"`
	Undirected bool     `json:"undirected,omitempty"`
	Columns    []Column `json:"columns,omitempty"`

	// Folder is that of the file for which the entry was made, if it is known. Files of one name may lie in several.
	Folder string `json:"-"`
}

// Column says what one column is for.
type Column struct {
	Column    string          `json:"column"`
	Role      layout.Role     `json:"role,omitempty"`
	Name      string          `json:"name,omitempty"`
	Type      string          `json:"type,omitempty"`
	DateOrder infer.DateOrder `json:"dateOrder,omitempty"`
	Date      string          `json:"date,omitempty"` // the column that a time belongs to
	Split     string          `json:"split,omitempty"`
	Outgoing  []string        `json:"outgoing,omitempty"`
	Incoming  []string        `json:"incoming,omitempty"`
}

// Find returns the place of the column with a role, or -1.
func (t Table) Find(role layout.Role) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Role == role })
}

// HoldsLinks reports whether the entry gives either end of a link.
func (t Table) HoldsLinks() bool {
	return max(t.Find(layout.RoleFrom), t.Find(layout.RoleTo)) >= 0 || t.FixedFrom+t.FixedTo != ""
}

// isForOneFile reports whether the entry says what the columns cannot show of another file, such as whose it is.
func (t Table) isForOneFile() bool { return t.FixedFrom+t.FixedTo+t.IDPrefix != "" }

func (t Table) replaces(other Table) bool {
	return t.File == other.File && t.Sheet == other.Sheet &&
		(t.Folder == other.Folder || t.Folder == "" || other.Folder == "")
}

// Merge returns the choices of both mappings. Where they differ, m's hold. Either may be nil.
func (m *Mapping) Merge(other *Mapping) *Mapping {
	a, b := cmp.Or(m, &Mapping{}), cmp.Or(other, &Mapping{})
	return &Mapping{
		DateOrder:   cmp.Or(a.DateOrder, b.DateOrder),
		DecimalMark: cmp.Or(a.DecimalMark, b.DecimalMark),
		Answers:     a.Answers.Merge(b.Answers),
		Encoding:    cmp.Or(a.Encoding, b.Encoding),
		SeparateIDs: a.SeparateIDs || b.SeparateIDs,
		TrustIDs:    a.TrustIDs || b.TrustIDs,
		Tables:      mergeTables(a.Tables, b.Tables),
		Joins:       mergeJoins(a.Joins, b.Joins),
		Types:       mergeMaps(a.Types, b.Types),
		Directed:    mergeMaps(a.Directed, b.Directed),
		Mutual:      mergeMaps(a.Mutual, b.Mutual),
	}
}

func mergeTables(first, second []Table) []Table {
	merged := slices.Clone(first)
	for _, t := range second {
		if !slices.ContainsFunc(first, t.replaces) {
			merged = append(merged, t)
		}
	}
	return merged
}

// mergeJoins keeps the order in which the joins were chosen, and with it the numbers of the types that they make.
func mergeJoins(newer, older []join.Join) []join.Join {
	merged := slices.Clone(older)
	for _, j := range newer {
		if i := slices.IndexFunc(merged, j.SamePair); i >= 0 {
			merged[i] = j
		} else {
			merged = append(merged, j)
		}
	}
	return merged
}

func mergeMaps[T any](first, second map[string]T) map[string]T {
	merged := map[string]T{}
	maps.Copy(merged, second)
	maps.Copy(merged, first)
	return merged
}
