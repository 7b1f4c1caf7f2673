package expr

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/calendar"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

var testSchema = func() *schema.Schema {
	s, err := schema.Read([]byte(`{
	"categoricalTypes": [
		{"cType": "hull", "values": [{"val": 1, "display": "steel"}, {"val": 2, "display": "oak"},
			{"val": 3, "display": "glass fibre"}, {"val": 4, "display": "cargo"}]},
		{"cType": "risk", "ordinal": true, "values": [{"val": 10, "display": "slight"},
			{"val": 20, "display": "some"}, {"val": 40, "display": "grave"}]}],
	"compositeTypes": [{"cType": "fullName", "properties": [
		{"pType": 1, "DBpName": "given", "type": "string"}, {"pType": 2, "DBpName": "family", "type": "string"}]}],
	"entityTypes": [{"eType": 1, "DBeName": "Ship", "properties": [
		{"pType": 1, "DBpName": "master", "type": "fullName"},
		{"pType": 2, "DBpName": "hull", "type": "hull"},
		{"pType": 3, "DBpName": "cargo", "type": "int", "units": "t"},
		{"pType": 4, "DBpName": "launched", "display": "launch date", "type": "date"},
		{"pType": 5, "DBpName": "charter", "type": "dateframe"},
		{"pType": 6, "DBpName": "flags", "type": "set(string)"},
		{"pType": 7, "DBpName": "berth", "type": "location"},
		{"pType": 8, "DBpName": "beam", "type": "float", "units": "m"},
		{"pType": 9, "DBpName": "risk", "type": "risk"},
		{"pType": 10, "DBpName": "mates", "type": "set(fullName)"},
		{"pType": 11, "DBpName": "voyage", "type": "duration"}]}]}`))
	if err != nil {
		panic(err)
	}
	return s
}()

// ship is the owner of the expressions in these tests. Its other properties are null.
var ship = map[string]string{
	"master": `{"given": "Ida", "family": "Voss"}`, "hull": "oak", "cargo": "250", "launched": "1990-05-17",
	"charter": `{"since": "2001-01-01"}`, "flags": `["NO", "PA"]`, "beam": "12.5", "mates": `[{"given": "Per"}]`,
}

// scopeWith gives a ship's scope, in which {1}, {2}... have the types of these nodes.
func scopeWith(tags ...*Node) Scope {
	return Scope{Schema: testSchema, Properties: testSchema.EntityTypes[0].Properties, Owner: "Ship",
		Tag: func(n int) (*schema.Type, string, error) {
			if n < 1 || n > len(tags) {
				return nil, "", fmt.Errorf("{%d} is not defined", n)
			}
			return tags[n-1].Type, tags[n-1].Units, nil
		}}
}

func mustCompile(t testing.TB, source string, tags ...*Node) *Node {
	t.Helper()
	node, err := Compile(source, scopeWith(tags...))
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return node
}

// evaluate returns the values of an expression on the ship: the first hundred, if it is multivalued.
func evaluate(n *Node, tags ...value) ([]value, error) {
	switch n.Kind {
	case Constant:
		return []value{n.Value}, nil
	case Tag:
		return []value{tags[n.Tag-1]}, nil
	case Now:
		return []value{schema.NewWhole(schema.DateTime, calendar.Hour)}, nil
	case Property:
		properties := testSchema.EntityTypes[0].Properties
		v, err := valuetext.Parse(properties[schema.PropertyNamed(properties, n.Property)].Type, ship[n.Property])
		for _, i := range n.Fields {
			v = v.Items()[i]
		}
		return []value{v}, err
	case EntityTypeTag, RelTypeTag:
		return []value{schema.NewInt(1)}, nil
	}
	var args []value
	for _, arg := range n.Args {
		values, err := evaluate(arg, tags...)
		if err != nil || len(values) == 0 {
			return nil, err
		}
		args = append(args, values[0])
	}
	if n.Kind == Call {
		v, err := n.Apply(args)
		return []value{v}, err
	}
	var values []value
	for v := range n.Each(args[0]) {
		values = append(values, v)
		if len(values) == 100 {
			break
		}
	}
	return values, nil
}

// outcome writes the values of an expression as literals, between semicolons.
func outcome(n *Node, tags ...value) string {
	values, err := evaluate(n, tags...)
	if errors.Is(err, ErrTooLarge) {
		return "too large"
	}
	var texts []string
	for _, v := range values {
		literal, ok := Literal(n.Type, v)
		if !ok {
			literal = valuetext.Spell(n.Type, v)
		}
		if v.Kind() == schema.Float {
			literal = strings.TrimSuffix(fmt.Sprintf("%.6g", v.Float()), ".") + "f"
		}
		texts = append(texts, Readable(literal, nil, scopeWith()))
	}
	return strings.Join(texts, "; ")
}

// operand compiles a constant. "frame X" is X with its intervals turned into frames, which have no literal.
func operand(t testing.TB, source string) *Node {
	t.Helper()
	source, framed := strings.CutPrefix(source, "frame ")
	node := mustCompile(t, source)
	values, err := evaluate(node)
	if err != nil {
		t.Fatal(err)
	}
	node = &Node{Type: node.Type, Units: node.Units, Value: values[0]}
	if !framed {
		return node
	}
	to := asFrame(node.Type)
	if node.Type.Kind.IsCollection() {
		to = schema.Of(node.Type.Kind, asFrame(node.Type.Elem))
	}
	return new(compiler).coerce(node, to)
}

func operands(t testing.TB, sources []string) (nodes []*Node, values []value) {
	t.Helper()
	for _, source := range sources {
		nodes = append(nodes, operand(t, source))
		values = append(values, nodes[len(nodes)-1].Value)
	}
	return nodes, values
}

func withNullAt(values []value, i int) []value {
	return slices.Replace(slices.Clone(values), i, i+1, null)
}
