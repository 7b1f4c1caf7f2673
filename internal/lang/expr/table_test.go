package expr

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/operator"
	"striate/schema"
)

type tableCase struct {
	line, name, want string
	args             []string
	whenNull         map[int]string
}

var nullClause = regexp.MustCompile(` null (\d) =>(.*)$`)

func readCases(t *testing.T, path string) []tableCase {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var cases []tableCase
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") {
			continue
		}
		c := tableCase{line: line}
		if clause := nullClause.FindStringSubmatch(line); clause != nil {
			line, c.whenNull = strings.TrimSuffix(line, clause[0]),
				map[int]string{int(clause[1][0] - '1'): strings.TrimSpace(clause[2])}
		}
		call, want, _ := strings.Cut(line, " =>")
		parts := strings.Split(call, " | ")
		c.name, c.args, c.want = parts[0], parts[1:], strings.TrimSpace(want)
		cases = append(cases, c)
	}
	return cases
}

// source calls the case's operator or function on tags, so that nothing is folded.
func (c tableCase) source() string {
	var tags []string
	for i := range c.args {
		tags = append(tags, fmt.Sprintf("${%d}", i+1))
	}
	if slices.Contains(operators, lookup(c.name)) {
		return strings.Join(slices.Insert(tags, len(tags)-1, c.name), " ")
	}
	return c.name + "(" + strings.Join(tags, ", ") + ")"
}

func TestEveryFormOfEveryFunctionWithAndWithoutNull(t *testing.T) {
	tested := map[*form]bool{}
	for _, c := range readCases(t, "testdata/functions.txt") {
		args, values := operands(t, c.args)
		node := mustCompile(t, c.source(), args...)
		if got := outcome(node, values...); got != c.want {
			t.Errorf("%s: got %s", c.line, got)
		}
		for i := range values {
			want, listed := c.whenNull[i]
			if !listed {
				want = "null"
			}
			if got := outcome(node, withNullAt(values, i)...); got != want {
				t.Errorf("%s: with argument %d null, got %s", c.line, i+1, got)
			}
		}
		f, _ := resolve(lookup(c.name).forms, typesOf(args))
		tested[f] = true
	}
	for _, e := range entries {
		for _, f := range e.forms {
			if !tested[f] && !f.isID { // which is read from the graph, not computed
				t.Errorf("no case for %s: %s", e.name, f.text)
			}
		}
	}
}

// truth finds a constraint's three-valued answer from its blue and red forms.
func truth(t *testing.T, op operator.Comparison, sides []*Node, values []value) string {
	t.Helper()
	var holds [2]bool
	for i, red := range []bool{false, true} {
		constraint, err := CompileConstraint(sides[0].Type, op, "${2}", red, scopeWith(sides...))
		if err != nil {
			t.Fatalf("%s %s %s: %v", sides[0].Type, op, sides[1].Type, err)
		}
		right, _ := evaluate(constraint.Right, values...)
		holds[i] = constraint.Holds(values[0], right[0])
	}
	return map[[2]bool]string{{true, true}: "true", {false, false}: "false", {false, true}: "unknown"}[holds]
}

func TestEveryFormOfEveryComparisonWithAndWithoutNull(t *testing.T) {
	opposite := map[string]string{"true": "false", "false": "true", "unknown": "unknown"}
	tested := map[string]bool{}
	for _, c := range readCases(t, "testdata/comparisons.txt") {
		sides, values := operands(t, c.args)
		forms := OperatorsSpelled(c.name)[0].forms
		for _, o := range comparisons {
			if o.Unary || o.forms[0] != forms[0] {
				continue
			}
			want := c.want
			if o.negated {
				want = opposite[want]
			}
			if got := truth(t, o.Symbol, sides, values); got != want {
				t.Errorf("%s: %s is %s", c.line, o.Symbol, got)
			}
			for i := range values {
				if got := truth(t, o.Symbol, sides, withNullAt(values, i)); got != "unknown" {
					t.Errorf("%s: %s is %s with side %d null", c.line, o.Symbol, got, i+1)
				}
			}
			f, _ := resolveOrName(forms, typesOf(sides))
			tested[string(o.Symbol)+f.text] = true
		}
	}
	for _, o := range comparisons {
		for _, f := range o.forms {
			if !tested[string(o.Symbol)+f.text] {
				t.Errorf("no case for %s: %s", o.Symbol, f.text)
			}
		}
	}
}

func TestNullTestsAreNeverUnknown(t *testing.T) {
	for source, isNull := range map[string]bool{
		"null": true, "0": false, "''": false, "{}": false, "charter": false, "1 / 0": true,
	} {
		left := operand(t, source)
		for op, want := range map[string]bool{"is null": isNull, "not null": !isNull, "IS NOT  NULL": !isNull} {
			constraint, err := CompileConstraint(left.Type, operator.Comparison(op), "", true, scopeWith())
			if err != nil || constraint.Red || constraint.Holds(left.Value, null) != want {
				t.Errorf("%s %s: want %v, got %+v, %v", source, op, want, constraint, err)
			}
		}
	}
}

func TestAggregations(t *testing.T) {
	tested := map[string]bool{}
	for _, c := range []struct{ op, values, want, empty string }{
		{"min", "(3, null, 2)", "2", "null"},
		{"max", "('a', null, 'b')", "'b'", "null"},
		{"avg", "(1, null, 2)", "1.5f", "null"},
		{"avg", "(2020-01-01, 2020-01-04)", "2020-01-02", "null"},
		{"sum", "(1h, null, 1h)", "2h", "null"},
		{"sum", "(9223372036854775807, 1)", "null", "null"},
		{"distinct", "(oak, null, oak, steel)", "2", "0"},
		{"set", "(2, null, 1, 2)", "{1, 2}", "{}"},
		{"bag", "(2, null, 1, 2)", "[1, 2, 2]", "[]"},
		{"union", "({1,}, null, {1, 2})", "{1, 2}", "{}"},
		{"union", "([1], [1])", "[1, 1]", "[]"},
		{"intersection", "({1, 3}, null, {1, 2})", "{1,}", "{}"},
	} {
		list := operand(t, c.values)
		a, err := CompileAggregation(operator.Aggregate(c.op), &Node{Type: list.Type.Elem})
		if err != nil {
			t.Fatal(err)
		}
		show := func(v value) string { return outcome(&Node{Type: a.Type, Value: v}) }
		got := []string{show(a.Apply(slices.Clone(list.Value.Items()))), show(a.Empty), show(a.Apply([]value{null}))}
		if !slices.Equal(got, []string{c.want, c.empty, c.empty}) {
			t.Errorf("%s %s: got %q", c.op, c.values, got)
		}
		tested[c.op] = true
	}
	if len(tested) != len(operator.Aggregates) {
		t.Errorf("only %v have cases", tested)
	}
	if got := AggregationsFor(schema.DateType); !slices.Equal(got,
		[]operator.Aggregate{"min", "max", "avg", "distinct", "set", "bag"}) {
		t.Errorf("dates take %v", got)
	}
}

func TestScalarsAreComparedAndComputedWithoutAllocating(t *testing.T) {
	for _, c := range [][3]string{
		{"cargo", "<", "2.5"}, {"launched", "∈", "[1990-01-01 10:00 .. 2000-01-01]"}, {"master.given", "≍", "'I.*'"},
		{"hull", "in", "{oak, steel}"},
	} {
		left := operand(t, c[0])
		constraint, err := CompileConstraint(left.Type, operator.Comparison(c[1]), c[2], false, scopeWith())
		if err != nil || constraint.Right.Kind != Constant {
			t.Fatalf("%v: %+v, %v", c, constraint, err)
		}
		if n := testing.AllocsPerRun(100, func() { constraint.Holds(left.Value, constraint.Right.Value) }); n != 0 {
			t.Errorf("%v allocates %v times", c, n)
		}
	}
	for _, source := range []string{
		"${1} + ${2}", "max(${1}, ${2})", "date(${1}, ${2}, ${2})", "point(${1}, 1).dist(point(1, 1))",
	} {
		node := mustCompile(t, source, operand(t, "1"), operand(t, "1"))
		var args []value
		for _, arg := range node.Args {
			values, _ := evaluate(arg, schema.NewInt(20), schema.NewInt(3))
			args = append(args, values[0])
		}
		if n := testing.AllocsPerRun(100, func() { _, _ = node.Apply(args) }); n != 0 {
			t.Errorf("%s allocates %v times", source, n)
		}
	}
}
