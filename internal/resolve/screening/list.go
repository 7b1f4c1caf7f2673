package screening

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"striate/internal/files/textfile"
	"striate/internal/lang/words"
	"striate/internal/resolve/entities"
	"striate/internal/text/nearmatch"
	"striate/internal/text/safetext"
)

// Query is one name on a list, with what else the list says of it.
type Query struct {
	Name      string   `json:"name"`
	Aliases   []string `json:"aliases,omitempty"`
	Born      []string `json:"born,omitempty"`
	Countries []string `json:"countries,omitempty"`
	Kind      string   `json:"kind,omitempty"` // such as "person" or "vessel"
}

// List is the names to look for.
type List struct {
	From    string // for people: "watch.csv"
	Queries []Query
	Notes   []string // how it was read, and what was left out
}

const largestList = 64 << 20

// ReadList reads a text file in any encoding, as ParseList does.
func ReadList(path, column string) (List, error) {
	data, err := textfile.ReadFile(path, largestList)
	if err != nil {
		return List{}, err
	}
	return ParseList(filepath.Base(path), string(data), column)
}

// ParseList reads a table if the first line has a heading for names, or the one that is given. Otherwise each line is
// a name, commas and all.
func ParseList(from, text, column string) (List, error) {
	if strings.ContainsRune(text, 0) {
		return List{}, fmt.Errorf("%s is not text: save it as CSV, or with a name on each line", from)
	}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	l := List{From: from}
	err := l.read(text, column)
	if err == nil && len(l.Queries) == 0 {
		err = errors.New("it has no names")
	}
	if err != nil {
		return List{}, fmt.Errorf("%s: %w", from, err)
	}
	return l, nil
}

func reader(text string, delimiter rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord = delimiter, -1
	return r
}

func (l *List) read(text, column string) error {
	first, rest, _ := strings.Cut(strings.TrimSpace(text), "\n")
	var header []string
	var delimiter rune
	for _, d := range "\t,;|" {
		if cells, _ := reader(first, d).Read(); len(cells) > len(header) {
			header, delimiter = cells, d
		}
	}
	roles := rolesOf(header, column)
	named := slices.ContainsFunc(roles, entities.Role.IsName)
	switch {
	case column != "" && !slices.Contains(roles, entities.Name):
		return fmt.Errorf("it has no column %q%s", column, nearmatch.Hint(column, header))
	case named && len(header) > 1:
		return l.readTable(reader(text, delimiter), header, roles)
	case named:
		text = rest
	case len(header) > 1 && isTable(text, delimiter):
		return fmt.Errorf("it is a table, but none of its headings (%s) is for names: call one \"name\"",
			safetext.Truncate(strings.Join(header, ", "), 80, "..."))
	}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if cells, err := reader(line, ',').Read(); err == nil && len(cells) == 1 {
			line = strings.TrimSpace(cells[0]) // without the quotes of CSV
		}
		if line != "" {
			l.Queries = append(l.Queries, Query{Name: line})
		}
	}
	return nil
}

func rolesOf(header []string, column string) (roles []entities.Role) {
	for _, heading := range header {
		role := entities.RoleOf(heading, "")
		if column != "" && strings.EqualFold(strings.TrimSpace(heading), column) {
			role = entities.Name
		} else if column != "" && role.IsName() && role != entities.Alias {
			role = entities.Other
		}
		roles = append(roles, role)
	}
	return roles
}

// isTable tells cells from the parts of a name such as "Lee, Ann", which have a space between them.
func isTable(text string, delimiter rune) bool {
	r := reader(text, delimiter)
	r.FieldsPerRecord = 0
	rows, err := r.ReadAll()
	return err == nil && len(rows) > 1 && !strings.HasPrefix(rows[0][1], " ")
}

func (l *List) readTable(r *csv.Reader, header []string, roles []entities.Role) error {
	var used, nameless, undated []string
	for i, role := range roles {
		if role != entities.Other {
			used = append(used, strings.TrimSpace(header[i]))
		}
	}
	for headed := false; ; headed = true {
		row, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		line, _ := r.FieldPos(0)
		if strings.Join(row[min(len(row), len(roles)):], "") != "" {
			return fmt.Errorf("line %d has %d cells for %d headings: put a name with a comma in quotes",
				line, len(row), len(roles))
		}
		if !headed || strings.TrimSpace(strings.Join(row, "")) == "" {
			continue
		}
		q := queryOf(row, roles)
		if q.Name == "" {
			nameless = append(nameless, fmt.Sprint("line ", line))
			continue
		}
		if len(q.Born) > 0 && len(birthsOf(q.Born)) == 0 {
			undated = append(undated, fmt.Sprintf("%s on line %d", safetext.Quote(q.Born[0]), line))
		}
		l.Queries = append(l.Queries, q)
	}
	l.Notes = []string{"it is read by " + words.List(used, "and")}
	if nameless != nil {
		l.Notes = append(l.Notes, "rows with no name are left out: "+firstOf(nameless))
	}
	if undated != nil {
		l.Notes = append(l.Notes, "birth dates without a year of four digits are not used: "+firstOf(undated))
	}
	return nil
}

func firstOf(all []string) string {
	if len(all) == 1 {
		return all[0]
	}
	return fmt.Sprintf("%s and %s more", all[0], words.Figure(len(all)-1))
}

func queryOf(row []string, roles []entities.Role) (q Query) {
	var texts entities.Texts
	for i, cell := range row[:min(len(row), len(roles))] {
		if cell = strings.TrimSpace(cell); cell != "" {
			texts[roles[i]] = append(texts[roles[i]], cell)
		}
	}
	all := texts.AppendNames(nil)
	if len(all) == 0 {
		return q
	}
	q.Name, q.Aliases = all[0], all[1:]
	if whole := texts[entities.Name]; len(whole) > 0 && strings.HasPrefix(whole[0], q.Name) {
		q.Name = whole[0] // as it is written, with any aliases in it
	}
	q.Born, q.Countries, q.Kind = texts[entities.Birth], texts[entities.Country],
		strings.Join(texts[entities.Kind], " ")
	return q
}
