package english

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
	"striate/schema"
)

var (
	plainName     = notation.Lazy("^(?:[\\pL_][\\pL\\pN_]*|`[^`]*`)$")
	dottedName    = notation.Lazy("^[\\pL_`][\\pL\\pN_. `]*$")
	startsAsName  = notation.Lazy(`^[\pL_][\pL\pN_]*(?:$|[^\pL\pN_(])`)
	valueTag      = notation.Lazy(`^\{(\d+)\}$`)
	entityTypeTag = notation.Lazy(`^⟨(\d+)⟩$`)
)

// ownsProperty reports whether an element's expression reads a property of what it is attached to.
func (r *reader) ownsProperty(e *ast.Element) bool { return readsProperty(r.Facts(e).Expr) }

func readsProperty(n *expr.Node) bool {
	return n != nil && (n.Kind == expr.Property || slices.ContainsFunc(n.Args, readsProperty))
}

// propertyWords says an expression of properties: "birth date", "first name", "number of runways".
// Any other stays as the diagram shows it. t may be nil.
func propertyWords(text string, t *schema.Type) string {
	owner, last, dotted := strings.Cut(text, ".")
	switch {
	case plainName().MatchString(text):
		noun := words.Noun(strings.Trim(text, "`"))
		if t != nil && t.Kind == schema.Int && words.IsPlural(noun) {
			return "number of " + noun
		}
		if words.IsPreposition(noun) {
			return `"` + noun + `" value`
		}
		return noun
	case !dotted || !plainName().MatchString(owner):
	case last == "count":
		return "number of " + propertyWords(owner, nil)
	case owner == "name" && (last == "first" || last == "last"):
		return last + " name"
	}
	return text
}

// condition says an expression box.
func (r *reader) condition(e *ast.Element) clause {
	value := r.Value(e)
	c := clause{whose, propertyWords(value.Text, value.Type)}
	plural := plainName().MatchString(value.Text) && value.Type.Kind.IsCollection() && words.IsPlural(c.text)
	switch collection, picks := strings.CutSuffix(value.Text, ".el"); {
	case r.inlines(e):
		r.inlined[r.definer(value.Text).ID] = true
		c = clause{fact, r.measure(r.definer(value.Text))}
	case !r.ownsProperty(e):
		c = clause{fact, r.reference(value.Text)}
	case picks && plainName().MatchString(collection):
		c = clause{oneOf, propertyWords(collection, nil)}
	case !startsAsName().MatchString(value.Text) && !dottedName().MatchString(value.Text):
		c.text = "value of " + value.Text
	}
	if con := value.Con; con != nil && con.Node != nil && con.Node.Kind == expr.Property {
		owner := map[bool]string{true: "its ", false: r.Facts(e).LeftTag + "'s "}[e.Kind == ast.RExpr]
		con.Right = owner + propertyWords(con.Right, con.Node.Type)
	}
	tag := notation.ValueTag(e.ValueTag)
	switch {
	case value.Con == nil && r.reads[e.ValueTag] == 0:
		return clause{c.form, c.text + " " + words.Be("shown as").Say(words.Voice{Plural: plural}, tag)}
	case value.Con == nil:
		return clause{c.form, c.text + " " + words.Be("called").Say(words.Voice{Plural: plural}, tag)}
	case e.Kind == ast.RExpr && r.reads[e.ValueTag] > 0 && value.Text != tag:
		c.text += ", called " + tag + ","
	}
	return clause{c.form, c.text + " " + r.test(value, plural)}
}

// inlines reports whether a box is the only reader of an aggregator that just measures the box's own entity.
func (r *reader) inlines(box *ast.Element) bool {
	e := r.definer(r.Value(box).Text)
	if e == nil || !e.Kind.IsAggregator() || e.Con != nil || r.reads[e.ValueTag] > 1 || slices.ContainsFunc(r.above(e), filters) {
		return false
	}
	per, _ := r.Keys(e)
	return slices.Equal(per.Parts(), []string{r.Facts(box).LeftTag})
}

// entityProperty returns the owner and the words of a {n} that is simply a property of an entity.
func (r *reader) entityProperty(text string) (owner, property string, found bool) {
	e := r.definer(text)
	if e == nil || e.Kind != ast.EExpr || r.Facts(e).Expr.Kind != expr.Property {
		return "", "", false
	}
	value := r.Value(e)
	return r.Facts(e).LeftTag, propertyWords(value.Text, value.Type), true
}

// definer returns the element that defines the tag which a text consists of, or nil.
func (r *reader) definer(text string) *ast.Element {
	match := valueTag().FindStringSubmatch(text)
	if match == nil {
		return nil
	}
	n, _ := strconv.Atoi(match[1]) // a number too large names no tag
	if facts := r.Values[n]; facts != nil && len(facts.DefinedBy) > 0 {
		return r.Element(facts.DefinedBy[0])
	}
	return nil
}

// reference says "A's height" for a tag that is no more than that, and leaves any other text alone.
func (r *reader) reference(text string) string {
	if owner, property, found := r.entityProperty(text); found {
		return owner + "'s " + property
	}
	return text
}

// operand is what an aggregator adds up or ranks by: "weight of B".
func (r *reader) operand(e *ast.Element, text string) string {
	if owner, property, found := r.entityProperty(text); found {
		return property + " of " + owner
	}
	if r.ownsProperty(e) {
		return propertyWords(text, r.Facts(e).Expr.Type) + r.ofLink(e)
	}
	return text
}

// ofLink says whose property an aggregator reads, where there is any doubt.
func (r *reader) ofLink(e *ast.Element) string {
	if host := r.Element(r.Facts(e).Host); host.Kind == ast.Rel && r.ownsProperty(e) && !r.soleLink() {
		return " of the " + r.linksOf([]ast.ID{host.ID}, true)
	}
	return ""
}

// keyValue is a value that rows are grouped by: "color of B", "type of B", "value of {1}".
func (r *reader) keyValue(text string, plural bool) string {
	noun, of := "value", text
	if owner, property, found := r.entityProperty(text); found {
		noun, of = property, owner
		if strings.ContainsAny(property, ".(") || words.IsPlural(property) {
			noun, of = "value", owner+"'s "+property
		}
	} else if match := entityTypeTag().FindStringSubmatch(text); match != nil {
		n, _ := strconv.Atoi(match[1]) // the checker has read it
		noun, of = "type", r.typeOwner(n)
	} else if strings.HasPrefix(text, "⟪") {
		return counting("link type", !plural) + " " + text
	}
	return counting(noun, !plural) + " of " + of
}

// definitions explain the tags of entities' expressions that the text uses, and those that are only shown.
func (r *reader) definitions(text string) []string {
	var boxes []*ast.Element
	for i := range r.Pattern.Elements {
		if e := &r.Pattern.Elements[i]; e.Kind == ast.EExpr && r.definer(notation.ValueTag(e.ValueTag)) == e {
			boxes = append(boxes, e)
		}
	}
	meanings := map[*ast.Element]string{}
	for grown := true; grown; {
		grown = false
		for _, e := range boxes {
			needed := strings.Contains(text, notation.ValueTag(e.ValueTag)) || (e.Con == nil && r.reads[e.ValueTag] == 0)
			if needed && meanings[e] == "" {
				meanings[e] = r.meaning(e)
				text, grown = text+" "+meanings[e], true
			}
		}
	}
	var defined, shown []string
	for _, e := range boxes {
		switch tag := notation.ValueTag(e.ValueTag); {
		case meanings[e] == "":
		case r.reads[e.ValueTag] > 0:
			defined = append(defined, tag+" is "+meanings[e])
		default:
			shown = append(shown, meanings[e]+" as "+tag)
		}
	}
	return slices.DeleteFunc([]string{prefixed("Here ", words.List(defined, "and")), prefixed("Show ", words.List(shown, "and"))},
		func(sentence string) bool { return sentence == "" })
}

func (r *reader) meaning(e *ast.Element) string {
	value, owner := r.Value(e), r.Facts(e).LeftTag
	collection, picks := strings.CutSuffix(value.Text, ".el")
	switch {
	case picks && plainName().MatchString(collection):
		return "any one of " + owner + "'s " + propertyWords(collection, nil)
	case picks && !r.ownsProperty(e):
		return "any one element of " + collection
	case !r.ownsProperty(e):
		return value.Text
	case dottedName().MatchString(value.Text):
		return owner + "'s " + propertyWords(value.Text, value.Type)
	}
	return fmt.Sprint(value.Text, " of ", owner)
}
