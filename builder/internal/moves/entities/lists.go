package entities

import (
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/schema"
)

// sampleSize is how many items of a list are enough to tell which types it may be for.
const sampleSize = 20

// idList is a list of ids, and which of them some types have.
type idList struct {
	ids   []string
	found []bool
	count int
}

// lookUp finds the ids among the entities of one type. It gives up on a list whose first items are none of them.
func lookUp(q *menu.Query, ids []string, eType int) idList {
	list := idList{ids: ids, found: make([]bool, len(ids))}
	mark := func(from, to int) {
		var refs []engine.Ref
		for _, id := range ids[from:to] {
			refs = append(refs, engine.Ref{Type: eType, ID: id})
		}
		entities, err := q.Place.Source.Describe(q.Context, refs)
		q.Failed(err)
		for i, e := range entities {
			if e.ID != "" {
				list.found[from+i] = true
				list.count++
			}
		}
	}
	sampled := min(len(ids), sampleSize)
	mark(0, sampled)
	if list.count > 0 && sampled < len(ids) {
		mark(sampled, len(ids))
	}
	return list
}

func (l *idList) join(other idList) {
	for i, found := range other.found {
		if found && !l.found[i] {
			l.found[i] = true
			l.count++
		}
	}
}

func idsIn(q *menu.Query, text string) []string {
	items := phrase.Items(text)
	if len(items) < 2 || !q.MayRead() {
		return nil
	}
	seen := map[string]bool{}
	var ids []string
	for _, item := range items {
		if id := phrase.Unquote(item); !seen[id] {
			seen[id] = true
			ids = append(ids, id)
		}
	}
	return ids
}

// fit is higher the more of the ids are found. Short numbers are more often values than ids.
func (l idList) fit() int {
	const shortNumber = 4
	fit := phrase.Inside + (phrase.Exact-phrase.Inside)*l.count/len(l.ids)
	if !slices.ContainsFunc(l.ids, func(id string) bool { return len(id) > shortNumber || !isDigits(id) }) {
		fit -= menu.WeightProperty
	}
	return fit
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// detail says how many ids were found, and names the first that was not, so that none is lost unseen.
func (l idList) detail() string {
	missing := slices.Index(l.found, false)
	if missing < 0 {
		return "all " + words.Figure(l.count) + " found"
	}
	return words.Figure(len(l.ids)-l.count) + " of " + words.Figure(len(l.ids)) + " not found, first " +
		phrase.Brief(l.ids[missing])
}

// doubt names an id that was typed and not found. A pasted list is often wider than the data.
func (l idList) doubt(text string) string {
	missing := slices.Index(l.found, false)
	if missing < 0 || phrase.IsPasted(text) {
		return ""
	}
	return fmt.Sprintf("nothing has the id %q", phrase.Brief(l.ids[missing]))
}

func (l idList) reading(op operator.Comparison) phrase.Reading {
	var ids []schema.Value
	for _, id := range l.ids {
		ids = append(ids, schema.NewString(id))
	}
	return phrase.Subject{Type: schema.StringType}.Set(op, ids)
}

func (l idList) target(t draft.Target, text string) Found {
	r := l.reading(operator.In)
	t.Words, t.Detail = t.Words+" with id "+r.Shown, l.detail()
	t.Condition = &ast.Element{Kind: ast.EExpr, Expr: ast.IDProperty, Con: &r.Constraint}
	return Found{Target: t, Fit: l.fit(), Doubt: l.doubt(text)}
}

// Listed finds the entities of those types that a list of ids, or of one property's values, picks out.
// The name of a type may come before the list.
func Listed(q *menu.Query, types []int) []Found {
	var all []Found
	for _, c := range q.Comparisons {
		named := slices.DeleteFunc(slices.Clone(types), func(eType int) bool {
			return phrase.Fit(c.Subject, q.Place.Typed(eType).Words, "") < phrase.Prefix
		})
		if c.Op != "" || len(named) == 0 {
			continue
		}
		if ids := idsIn(q, c.Value); ids != nil {
			all = slices.Concat(all, withIDs(q, c.Value, ids, named), withValues(q, c, named))
		}
	}
	return all
}

func withIDs(q *menu.Query, text string, ids []string, types []int) []Found {
	var all []Found
	ofAnyType, most := idList{ids: ids, found: make([]bool, len(ids))}, 0
	for _, eType := range types {
		if list := lookUp(q, ids, eType); list.count > 0 {
			all = append(all, list.target(q.Place.Typed(eType), text))
			ofAnyType.join(list)
			most = max(most, list.count)
		}
	}
	if ofAnyType.count > most {
		all = append(all, ofAnyType.target(draft.Untyped, text))
	}
	return all
}

func withValues(q *menu.Query, c phrase.Comparison, types []int) []Found {
	var all []Found
	for _, eType := range types {
		for _, prop := range q.Place.PropertiesOf(eType, false) {
			if box, shown, fit := values.ListedIn(q, prop, c); box != nil {
				t := q.Place.Typed(eType)
				t.Words, t.Condition = t.Words+" with "+prop.Words+" "+shown, box
				all = append(all, Found{Target: t, Fit: fit, Doubt: values.ListDoubt(q, prop, c)})
			}
		}
	}
	return all
}

var listOperators = map[operator.Comparison]operator.Comparison{
	"": operator.In, operator.Equal: operator.In, operator.In: operator.In,
	operator.NotEqual: operator.NotIn, operator.NotIn: operator.NotIn,
}

// ByID reads a list of ids as the entities that one of the pattern must be among, or must not.
func ByID(m *menu.Menu, e *ast.Element) {
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			isNamed := strings.EqualFold(c.Subject, "id") || strings.EqualFold(c.Subject, "ids")
			if listOperators[c.Op] == "" || c.Subject != "" && !isNamed {
				continue
			}
			ids := idsIn(q, c.Value)
			list := idList{ids: ids, found: make([]bool, len(ids))}
			for _, eType := range m.Place.TypesOf(e) {
				if ids != nil && eType != schema.NullEntity {
					list.join(lookUp(q, ids, eType))
				}
			}
			if list.count == 0 {
				continue
			}
			s := values.Boxed(m.Place.Beside(e), ast.IDProperty, phrase.Subject{Type: schema.StringType})
			s.Words, s.Weight = "id", menu.WeightName
			move, fit := s.Constrained(list.reading(listOperators[c.Op])), list.fit()
			move.Detail, move.Doubt = list.detail(), list.doubt(c.Value)
			if isNamed {
				fit += menu.WeightProperty
			}
			q.Offer(move, fit)
		}
	})
}
