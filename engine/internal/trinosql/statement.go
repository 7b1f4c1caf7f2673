package trinosql

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"striate/internal/cluster/sqlform"
	"striate/internal/slice"
)

// step is one entry of the WITH: the union of some selections. It stays open to further columns until it is printed.
type step struct {
	name, remark string
	selections   []*selection
}

// selection is one SELECT.
type selection struct {
	distinct bool
	columns  []string
	from     string
	where    []string
	grouped  bool
	groupBy  []string
	tail     string

	renames bool              // even a column that is only passed on gets a new name
	passed  map[string]string // the column that each expression became
}

var (
	identifier  = regexp.MustCompile(`^[a-z][a-z0-9]*_[a-z0-9_]+$`)
	notPlain    = regexp.MustCompile(`[^a-z0-9]+`)
	plainColumn = regexp.MustCompile(`^"?\w+"?$`)
	word        = regexp.MustCompile(`\w+`)
)

// name makes a name that is unique in the statement. It has an underscore, so it is no lambda's variable, and it
// holds nothing of a user's but letters and digits.
func (c *compiler) name(owner, part string) string {
	const longest = 24
	plain := func(text, otherwise string) string {
		text = strings.Trim(notPlain.ReplaceAllString(strings.ToLower(text), "_"), "_")
		if text == "" {
			return otherwise
		}
		return text[:min(len(text), longest)]
	}
	stem := plain(owner, "x") + "_" + plain(part, "value")
	if stem[0] <= '9' || strings.HasPrefix(stem, "current_") || strings.HasPrefix(stem, "json_") { // as keywords do
		stem = "x" + stem
	}
	name := stem
	for n := 2; c.names[name]; n++ {
		name = fmt.Sprint(stem, "_", n)
	}
	c.names[name] = true
	return name
}

func (c *compiler) addStep(kind, remark string, selections ...*selection) *step {
	s := &step{c.name(kind, fmt.Sprint(len(c.steps)+1)), remark, selections}
	c.steps = append(c.steps, s)
	return s
}

// add gives a selection one more column, and returns its name.
func (c *compiler) add(s *selection, expression, owner, part string) string {
	name := c.name(owner, part)
	s.columns = append(s.columns, expression+" AS "+name)
	return name
}

// pass is add for what the rows hold already, once however often it is asked for. A grouping is by all that it passes.
func (c *compiler) pass(s *selection, expression, owner, part string) string {
	if name, ok := s.passed[expression]; ok {
		return name
	}
	name := expression
	if s.renames || !identifier.MatchString(expression) {
		name = c.add(s, expression, owner, part)
	} else {
		s.columns = append(s.columns, name)
	}
	if s.passed == nil {
		s.passed = map[string]string{}
	}
	s.passed[expression] = name
	if s.grouped {
		s.groupBy = append(s.groupBy, expression)
	}
	return name
}

// wrapped joins items on lines of a readable length.
func wrapped(head string, items []string, separator string) string {
	const width = 100
	var text strings.Builder
	line := head
	for i, item := range items {
		if i < len(items)-1 {
			item += separator
		}
		if i > 0 && len(line)+len(item) >= width {
			text.WriteString(line + "\n")
			line = " "
		}
		line += " " + item
	}
	return text.String() + line
}

func (s *selection) String() string {
	head, columns := "SELECT", s.columns
	if s.distinct {
		head += " DISTINCT"
	}
	if len(columns) == 0 {
		columns = []string{"true AS found"}
	}
	lines := []string{wrapped(head, columns, ",")}
	if s.from != "" {
		lines = append(lines, "FROM "+s.from)
	}
	if tests := slice.Where(s.where, func(test string) bool { return test != sqlform.True }); len(tests) > 0 {
		lines = append(lines, "WHERE "+strings.Join(tests, "\n  AND "))
	}
	if len(s.groupBy) > 0 {
		lines = append(lines, wrapped("GROUP BY", s.groupBy, ","))
	} else if s.grouped {
		lines = append(lines, "HAVING count(*) > 0") // no rows make no group
	}
	if s.tail != "" {
		lines = append(lines, s.tail)
	}
	return strings.Join(lines, "\n")
}

func (s *step) body() string {
	return strings.Join(slice.Map(s.selections, (*selection).String), "\nUNION ALL\n")
}

// print writes a statement with the steps that it reads. Literals hold no line breaks, so indenting changes none.
func (c *compiler) print(last *selection) string {
	read := map[string]bool{}
	note := func(text string) string {
		for _, w := range word.FindAllString(text, -1) {
			read[w] = true
		}
		return text
	}
	text := note(last.String())
	var steps []string
	for _, s := range slices.Backward(c.steps) {
		if !read[s.name] {
			continue
		}
		head := s.name + " AS ("
		if s.remark != "" {
			head += " -- " + s.remark
		}
		steps = append(steps, head+"\n  "+strings.ReplaceAll(note(s.body()), "\n", "\n  ")+"\n)")
	}
	if steps == nil {
		return text
	}
	slices.Reverse(steps)
	return "WITH " + strings.Join(steps, ", ") + "\n" + text
}
