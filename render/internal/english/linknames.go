package english

import (
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

func (r *reader) quoted(ref ast.TypeRef) string {
	return `"` + words.LinkName(r.RelType(ref)) + `"`
}

// linksOf names links away from their clauses, in as few words as tell them from the others.
func (r *reader) linksOf(ids []ast.ID, plural bool) string {
	var names []string
	for _, id := range ids {
		e := r.Element(id)
		name := r.linkName(e, plural)
		alike := slices.DeleteFunc(slices.Clone(r.spoken), func(other *ast.Element) bool {
			return r.linkName(other, plural) != name
		})
		if slices.ContainsFunc(alike, func(other *ast.Element) bool { return !slices.Contains(ids, other.ID) }) {
			name += " (" + place(slices.Index(alike, e)) + ")"
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return words.List(names, "and")
}

// place says where among its namesakes a link was mentioned. index is -1 if that is yet to come.
func place(index int) string {
	ordinals := []string{"first", "second", "third", "fourth", "fifth"}
	switch {
	case index < 0:
		return "as mentioned below"
	case index < len(ordinals):
		return "as mentioned " + ordinals[index]
	}
	return fmt.Sprint("as mentioned in place ", index+1)
}

// soleLink returns the pattern's link if it has just one, which then needs no name.
func (r *reader) soleLink() *ast.Element {
	var sole *ast.Element
	for i := range r.Pattern.Elements {
		switch e := &r.Pattern.Elements[i]; {
		case !e.Kind.IsLink():
		case sole != nil:
			return nil
		default:
			sole = e
		}
	}
	return sole
}

func (r *reader) linkName(e *ast.Element, plural bool) string {
	noun, from, to := "link", r.Facts(e).LeftTag, r.target(e).Tag
	directed := e.Kind == ast.Rel && e.Dir != ast.Either
	transfer, isTransfer := r.transfer(e)
	switch {
	case isTransfer:
		noun = transfer.Noun
	case e.Kind == ast.Path:
		noun = "path"
	case e.Type != nil:
		noun, directed = r.quoted(*e.Type)+" link", directed && r.RelType(*e.Type).Directional
	}
	noun = counting(noun, !plural)
	switch {
	case r.soleLink() != nil:
		return noun
	case !directed:
		return words.Join(noun, "between", from, "and", to)
	case e.Dir == ast.In:
		from, to = to, from
	}
	return words.Join(noun, "from", from, "to", to)
}
