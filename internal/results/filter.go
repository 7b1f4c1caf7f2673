package results

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"

	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// test says whether a row passes a filter.
type test func(*Row) bool

// wordsTest passes the rows that hold each word somewhere in these columns, in any case.
func wordsTest(text string, shown []*Column) test {
	words, hasComma := strings.Fields(strings.ToLower(text)), strings.Contains(text, ",")
	return func(row *Row) bool {
		var line strings.Builder
		for _, c := range shown {
			line.WriteString(strings.ToLower(c.Text(row)))
			if line.WriteByte('\n'); hasComma {
				line.WriteString(c.Grouped(row) + "\n")
			}
		}
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(line.String(), word) })
	}
}

// cutComparison finds an operator's symbol at the start of a filter. Of those in words it knows only
// the null tests, since "in" and "has" may well be words to look for.
func cutComparison(text string) (op operator.Comparison, right string, ok bool) {
	if found := expr.OperatorsSpelled(text); len(found) > 0 && found[0].Unary {
		return operator.Comparison(text), "", true
	}
	for _, o := range expr.Operators() {
		for _, spelling := range append([]string{string(o.Symbol)}, o.Spellings...) {
			if len(spelling) > len(op) && strings.HasPrefix(text, spelling) && spelling == strings.ToUpper(spelling) {
				op = operator.Comparison(spelling)
			}
		}
	}
	return op, text[len(op):], op != ""
}

func comparisonTest(on *Column, op operator.Comparison, right string, s *schema.Schema) (test, error) {
	scope := expr.Scope{Schema: s, Owner: "a filter"}
	constraint, err := expr.CompileConstraint(on.Type, op, right, false, scope)
	if right = strings.TrimSpace(right); err != nil && on.Type.Kind == schema.String && right != "" {
		constraint, err = expr.CompileConstraint(on.Type, op, expr.Quote(right), false, scope)
	}
	if err != nil {
		if _, unreadable := valuetext.Parse(on.Type, right); unreadable != nil && on.Type.Ordered() && !strings.ContainsAny(right, "([{") {
			return nil, unreadable // which says how to write one value, as most filters want
		}
		return nil, err
	}
	var constant schema.Value
	if constraint.Right != nil {
		if constraint.Right.Kind != expr.Constant {
			return nil, errors.New("a filter compares with a fixed value")
		}
		constant = constraint.Right.Value
	}
	return func(row *Row) bool {
		values := on.read(row)
		if len(values) == 0 {
			values = []schema.Value{{}}
		}
		return slices.ContainsFunc(values, func(v schema.Value) bool { return constraint.Holds(v, constant) })
	}, nil
}

// markEvery is how many passing rows lie between two remembered places.
const markEvery = 250

// filtered is the rows of a source that pass a test. It remembers where some of them are,
// so that after one pass a page is found without testing the rows before it.
type filtered struct {
	source source
	passes test

	mu    sync.Mutex
	marks []int64 // marks[i] is the Index of passing row number i*markEvery
}

func (f *filtered) open() cursor { return &filterCursor{filtered: f, inner: f.source.open()} }

func (f *filtered) count(ctx context.Context) (int64, error) {
	c := f.open()
	defer c.close()
	return c.skip(ctx, math.MaxInt64)
}

type filterCursor struct {
	*filtered
	inner        cursor
	read, passed int64
}

func (c *filterCursor) next(ctx context.Context) (*Row, error) {
	for {
		row, err := c.inner.next(ctx)
		if row == nil || err != nil {
			return nil, err
		}
		if c.read++; !c.passes(row) {
			continue
		}
		if c.passed%markEvery == 0 {
			c.mark(row)
		}
		c.passed++
		return row, nil
	}
}

func (c *filterCursor) mark(row *Row) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.passed/markEvery == int64(len(c.marks)) {
		c.marks = append(c.marks, row.Index)
	}
}

func (c *filterCursor) skip(ctx context.Context, n int64) (int64, error) {
	start := c.passed
	c.mu.Lock()
	marks := c.marks
	c.mu.Unlock()
	if mark := min((start+n)/markEvery, int64(len(marks)-1)); mark*markEvery > start {
		if _, err := c.inner.skip(ctx, marks[mark]-c.read); err != nil {
			return 0, err
		}
		c.read, c.passed = marks[mark], mark*markEvery
	}
	for c.passed-start < n {
		if row, err := c.next(ctx); row == nil || err != nil {
			return c.passed - start, err
		}
	}
	return n, nil
}

func (c *filterCursor) close() { c.inner.close() }
