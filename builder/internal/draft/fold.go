package draft

import (
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Unfolded returns what stands inside fold(…), if that is the whole expression, or else the expression.
func Unfolded(text string) (inner string, folded bool) {
	inner, opens := strings.CutPrefix(text, "fold(")
	inner, closes := strings.CutSuffix(inner, ")")
	if !opens || !closes || !phrase.IsBalanced(inner) {
		return text, false
	}
	return inner, true
}

// IgnoreCase makes a box that tests a text against a written text, or a set of them, ignore case and accents.
// It reports false, and changes nothing, for any other box.
func IgnoreCase(box *ast.Element) bool {
	if box.Con == nil || box.Con.Op == operator.Matches || box.Con.Op == operator.NotMatches {
		return false
	}
	right, err := expr.Compile(box.Con.Expr, expr.Scope{Schema: &schema.Schema{}})
	if err != nil || right.Kind != expr.Constant {
		return false
	}
	con := *box.Con
	switch v := right.Value; {
	case v.Kind() == schema.String && unitext.Fold(v.Text()) != v.Text():
		con.Expr = "fold(" + con.Expr + ")" // which keeps the spelling, for MindCase
	case v.Kind() == schema.Set && right.Type.Elem.Kind == schema.String:
		var items []schema.Value
		for _, item := range v.Items() {
			items = append(items, schema.NewString(unitext.Fold(item.Text())))
		}
		con.Expr, _ = expr.Literal(right.Type, schema.NewCollection(schema.Set, items)) // texts always have one
	case v.Kind() != schema.String:
		return false
	}
	inner, _ := Unfolded(box.Expr)
	box.Expr, box.Con = "fold("+inner+")", &con
	return true
}

// MindCase takes IgnoreCase back.
func MindCase(box *ast.Element) {
	box.Expr, _ = Unfolded(box.Expr)
	if box.Con != nil {
		con := *box.Con
		con.Expr, _ = Unfolded(con.Expr)
		box.Con = &con
	}
}
