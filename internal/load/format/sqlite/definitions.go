package sqlite

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/layout"
)

// definition is a table's columns and keys.
type definition struct {
	name     string
	columns  []string
	types    []string // as declared, in capitals
	primary  []int    // the columns of its primary key
	foreign  []*foreignKey
	referred bool // some foreign key leads to it
}

type foreignKey struct {
	columns []int
	parent  *definition
	targets []int             // the parent's columns
	ids     map[string]string // by the values of the targets, if those are not its primary key
}

func quoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

func quoteText(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func (d *definition) column(name string) int {
	return slices.IndexFunc(d.columns, func(own string) bool { return strings.EqualFold(own, name) })
}

// readDefinitions leaves out views and virtual tables, which repeat other tables or run code.
func (db *database) readDefinitions(ctx context.Context) error {
	var others []string
	const list = `select l.name, l.type from sqlite_schema s join pragma_table_list l on l.name = s.name
		where s.type in ('table', 'view') and l.schema = 'main' and s.name not like 'sqlite\_%' escape '\'
		order by s.rowid`
	err := db.each(ctx, list, func(row []cell) error {
		if row[1].text == "table" {
			db.tables = append(db.tables, &definition{name: row[0].text})
		} else if row[1].text != "shadow" {
			others = append(others, row[0].text)
		}
		return nil
	})
	if len(others) > 0 {
		db.sink.Warn("%s: its views and virtual tables are left out: %.200s", db.file.Name, strings.Join(others, ", "))
	}
	for _, read := range []func(context.Context, *definition) error{db.readColumns, db.readForeignKeys} {
		for i := 0; i < len(db.tables) && err == nil; i++ {
			err = read(ctx, db.tables[i])
		}
	}
	return err
}

func (db *database) readColumns(ctx context.Context, d *definition) error {
	from := " from pragma_table_xinfo(" + quoteText(d.name) + ")"
	err := db.each(ctx, "select name, upper(type)"+from, func(row []cell) error {
		d.columns, d.types = append(d.columns, row[0].text), append(d.types, row[1].text)
		return nil
	})
	return cmp.Or(err, db.each(ctx, "select name"+from+" where pk > 0 order by pk", func(row []cell) error {
		d.primary = append(d.primary, d.column(row[0].text))
		return nil
	}))
}

func (db *database) readForeignKeys(ctx context.Context, d *definition) error {
	const list = `select seq, "table", "from", "to" from pragma_foreign_key_list(%s) order by id, seq`
	query := fmt.Sprintf(list, quoteText(d.name))
	var keys []*foreignKey
	err := db.each(ctx, query, func(row []cell) error {
		if row[0].text == "0" {
			keys = append(keys, &foreignKey{})
		}
		key := keys[len(keys)-1]
		key.columns = append(key.columns, d.column(row[2].text))
		i := slices.IndexFunc(db.tables, func(t *definition) bool { return strings.EqualFold(t.name, row[1].text) })
		switch {
		case i < 0:
		case row[3].text == "":
			key.parent, key.targets = db.tables[i], db.tables[i].primary
		default:
			key.parent, key.targets = db.tables[i], append(key.targets, db.tables[i].column(row[3].text))
		}
		return nil
	})
	slices.SortStableFunc(keys, func(a, b *foreignKey) int { return cmp.Compare(a.columns[0], b.columns[0]) })
	for _, key := range keys {
		if len(key.targets) != len(key.columns) || slices.Contains(key.targets, -1) {
			db.sink.Warn("%s: the foreign key %s.%s refers to no key that is there, so it stays a property",
				db.file.Name, d.name, d.nameOf(key))
			continue
		}
		d.foreign, key.parent.referred = append(d.foreign, key), true
	}
	return err
}

var idSuffix = regexp.MustCompile(`(?i:[_ ](id|key|fk))$|\B(Id|ID)$`)

// nameOf names the links that a foreign key gives: manager for manager_id.
func (d *definition) nameOf(key *foreignKey) string {
	if len(key.columns) > 1 && key.parent != nil {
		return key.parent.name
	}
	name := d.columns[key.columns[0]]
	return cmp.Or(idSuffix.ReplaceAllString(name, ""), name)
}

// isLinks reports whether each row joins two others and is no thing of its own, as one with a name is.
func (d *definition) isLinks() bool {
	if len(d.foreign) != 2 || d.referred {
		return false
	}
	for _, key := range d.foreign {
		if slices.Equal(key.columns, d.primary) {
			return false // it says more about the row that it refers to
		}
	}
	isNamed := slices.ContainsFunc(d.columns, func(column string) bool {
		return strings.HasSuffix(layout.Plain(column), "name") || layout.Plain(column) == "title"
	})
	return !isNamed || d.foreign[0].parent == d.foreign[1].parent
}
