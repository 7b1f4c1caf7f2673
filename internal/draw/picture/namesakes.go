package picture

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/valuetext"
	"striate/internal/text/safetext"
	"striate/schema"
)

// cutNames cuts a long name at its end, or in its middle if that alone would make it look like another.
func (o Options) cutNames(faces []face, width int) []string {
	names, first, clashes := make([]string, len(faces)), map[string]string{}, map[string]bool{}
	for i, f := range faces {
		if names[i] = f.name; !f.whole {
			names[i] = safetext.Truncate(f.name, width, o.ellipsis())
		}
		first[names[i]] = cmp.Or(first[names[i]], f.name)
		clashes[names[i]] = clashes[names[i]] || first[names[i]] != f.name
	}
	for i, f := range faces {
		if clashes[names[i]] && names[i] != f.name {
			end := ansi.TruncateLeft(f.name, safetext.Width(f.name)-width/2, "")
			names[i] = safetext.Truncate(f.name, width-safetext.Width(end), o.ellipsis()) + end
		}
	}
	return names
}

// which tells an entity from others of its name: by the first short value in which they all differ, or else by its
// id if those are short, or else by a number.
func (n namer) which(ref engine.Ref) string {
	v := n.Index(ref)
	if v < 0 {
		return ""
	}
	namesakes := n.alike[n.Name(n.Entities[v].Entity)]
	if known, done := n.tellings[v]; done || len(namesakes) == 1 {
		return known
	}
	tell := func(trait func(e *network.Entity) string, longest int) bool {
		seen := map[string]bool{"": true}
		for _, other := range namesakes {
			text := safetext.Visible(trait(&n.Entities[other]))
			if seen[text] || safetext.Width(text) > longest {
				return false
			}
			seen[text], n.tellings[other] = true, "("+text+")"
		}
		return true
	}
	for i := range n.Entities[namesakes[0]].Properties {
		if tell(func(e *network.Entity) string { return n.trait(e, i) }, shortestName) {
			return n.tellings[v]
		}
	}
	const longestID = 10
	if !tell(func(e *network.Entity) string { return "id " + e.ID }, len("id ")+longestID) {
		n.numbered[n.Name(n.Entities[v].Entity)] = true
		for i, other := range namesakes {
			n.tellings[other] = "(" + strconv.Itoa(i+1) + "/" + strconv.Itoa(len(namesakes)) + ")"
		}
	}
	return n.tellings[v]
}

// trait is a property's value if that speaks for itself, as a bare number would not.
func (n namer) trait(e *network.Entity, i int) string {
	speaking := []schema.Kind{schema.String, schema.Categorical, schema.Date}
	if i >= len(e.Properties) || !slices.Contains(speaking, e.Properties[i].Kind()) {
		return ""
	}
	return valuetext.Show(n.Schema.Entity(e.Type).Properties[i].Type, e.Properties[i])
}
