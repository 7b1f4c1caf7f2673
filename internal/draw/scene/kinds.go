package scene

import "striate/internal/lang/ast"

// RoleOf returns the colour of a kind of element.
func RoleOf(kind ast.Kind) Role {
	switch {
	case kind.IsRank():
		return Rank
	case kind.IsAggregator():
		return Aggregator
	}
	return map[ast.Kind]Role{
		ast.Concrete: Concrete, ast.Typed: Typed, ast.Untyped: Untyped,
		ast.Path: Path, ast.PathSeg: Path, ast.EExpr: Expression, ast.RExpr: Expression,
		ast.Quant: Quantifier, ast.HQuant: Quantifier, ast.Comb: Quantifier,
		ast.HComb: Quantifier,
	}[kind]
}
