package derive

import (
	"slices"
	"strings"

	"striate/internal/load/layout"
)

// Addresses is the Split of a column that lists e-mail addresses between commas or semicolons.
const Addresses = "addresses"

// mostEnds bounds the links that one cell makes. A row with two such cells makes the product.
const mostEnds = 10_000

func (d *deriver) splitEnds() error {
	for _, role := range []layout.Role{layout.RoleFrom, layout.RoleTo} {
		column := d.Find(role)
		if column < 0 || d.Columns[column].Split == "" {
			continue
		}
		separator := d.Columns[column].Split
		other := d.Find(layout.RoleTo)
		otherSeparator := ""
		if role == layout.RoleFrom {
			otherSeparator = d.Columns[other].Split
		}
		d.Assign(d.Find(layout.RoleID), layout.RoleProperty) // the links of one row would share it
		d.replace(column, func(row []string, add func(...string)) (int, string) {
			ends := splitEnds(row[column], separator)
			if len(ends)*len(splitEnds(row[other], otherSeparator)) > mostEnds {
				return column, "the row would make more than 10,000 links"
			}
			for _, end := range ends {
				add(end)
			}
			return 0, ""
		})
	}
	return nil
}

// splitEnds returns the different ends in a cell. There is always one, though it may be empty.
func splitEnds(cell, separator string) (ends []string) {
	parts := []string{cell}
	if separator == Addresses {
		parts = splitAddresses(cell)
	} else if separator != "" {
		parts = strings.Split(cell, separator)
	}
	for _, part := range parts {
		if part := strings.TrimSpace(part); part != "" && len(ends) <= mostEnds && !slices.Contains(ends, part) {
			ends = append(ends, part)
		}
	}
	if ends == nil {
		return []string{""}
	}
	return ends
}

// splitAddresses divides only after an address, so that the comma in "Vale, Ann <ann@example.org>" stays.
func splitAddresses(cell string) (parts []string) {
	start, addressed, quoted := 0, false, false
	for i, c := range []byte(cell) {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '@':
			addressed = true
		case addressed && (c == ',' || c == ';'):
			parts, start, addressed = append(parts, cell[start:i]), i+1, false
		}
	}
	return append(parts, cell[start:])
}
