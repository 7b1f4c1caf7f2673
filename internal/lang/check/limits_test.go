package check_test

import (
	"fmt"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit"
	"striate/internal/testkit/notation"
	"striate/schema"
)

// filled repeats a piece until a file of it is just within the limit on size.
func filled(piece string) string { return strings.Repeat(piece, (ast.MaxBytes-1000)/len(piece)) }

func numbered(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i+1)
	}
	return text.String()
}

func asking(expression string) string {
	return `{"elements": [{"elNum": 0, "type": "Start", "next": 1},
		{"elNum": 1, "type": "Typed", "eTag": "A", "eType": 1, "next": 2},
		{"elNum": 2, "type": "EExpr", "EAtag": 1, "expr": "` + expression + `"}]}`
}

func TestAPatternPastALimitIsRefusedWithinCapsOnMemoryAndTime(t *testing.T) {
	dragons, faultyPair := demo.Graph().Schema, "["+strings.Repeat("{},", 1000)+"{}],"
	for _, c := range []struct{ name, data, want string }{
		{"size", filled(" ") + filled(" "), "larger than 16 MiB"},
		{"nesting", filled("["), "nested more than 64 deep"},
		{"elements", `{"elements": [` + filled("0,") + `0]}`, "limit"},
		{"list", `{"elements": [{"elNum": 0, "type": "Quant", "next": [` + filled("1,") + `1]}]}`, "limit"},
		{"faults", `{"elements": [], "order": [` + strings.Repeat(faultyPair, 190) + `[]]}`, "more faults"},
		{"repeated keys", `{` + filled(`"":0,`) + `"elements": []}`, "limit of 200000 values"},
		{"long expression", asking(filled("1+") + "1"), "limit"},
		{"brackets", asking(strings.Repeat("(", 1<<19)), "limit"},
		{"signs", asking(strings.Repeat("-", 1<<19) + "1"), "limit"},
		{"sum", asking(strings.Repeat("1+", 1<<18) + "1"), "limit"},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.RefusedWithinCaps(t, c.want, func() error {
				p, err := notation.ReadJSON([]byte(c.data))
				if err != nil {
					return err
				}
				return check.Check(p, dragons).Err()
			})
		})
	}
}

func TestASchemaPastALimitIsRefusedWithinCapsOnMemoryAndTime(t *testing.T) {
	const typeWith = `{"entityTypes": [{"eType": 1, "DBeName": "a", "properties": [%s{}]}]}`
	deep := strings.Repeat("set(", 1<<20) + "int" + strings.Repeat(")", 1<<20)
	nested := `{"pType": 1, "DBpName": "p", "type": "` + deep + `"},`
	for _, c := range []struct{ name, data, want string }{
		{"nesting", filled("["), "nested more than 64 deep"},
		{"types", `{"entityTypes": [` + filled("{},") + `{}]}`, "limit"},
		{"values", fmt.Sprintf(typeWith, filled("{},")), "limit of 500000 values"},
		{"faults", fmt.Sprintf(typeWith, strings.Repeat("{},", 499_000)), "the name is missing"},
		{"properties", fmt.Sprintf(typeWith, numbered(30_000, `{"pType": %[1]d, "DBpName": "p%[1]d", `+
			`"type": "int"},`)), "limit of 20000 properties"},
		{"nested type", fmt.Sprintf(typeWith, nested), "limit of 16 levels"},
	} {
		t.Run(c.name, func(t *testing.T) {
			testkit.RefusedWithinCaps(t, c.want, func() error {
				_, err := schema.Read([]byte(c.data))
				return err
			})
		})
	}
}
