package recognise

import (
	"striate/internal/load/layout"
)

// orient turns round links whose format knows their ends but not which comes first, as in a table with the foreign
// keys payee and payer.
func orient(l *layout.Layout) {
	from, to := l.Find(layout.RoleFrom), l.Find(layout.RoleTo)
	if p, found := findPair(l.Table); l.EitherWay && found && p.from.column == to && p.to.column == from {
		l.Columns[from].Role, l.Columns[to].Role, l.From, l.To = layout.RoleTo, layout.RoleFrom, l.To, l.From
	}
}
