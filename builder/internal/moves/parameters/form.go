package parameters

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/datatype"
	"striate/internal/lang/operator"
	"striate/internal/lang/parameter"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// Form lists a pattern's parameters with their values. Each leads to a question for another.
func Form(p *draft.Place) *menu.Menu {
	m := menu.New(p, "Parameters", "choose one to change")
	for _, named := range p.Report.Parameters {
		f := field{p.At(named.Constants[0].Element.ID), &named, named.Constants[0]}
		m.Add(&menu.Candidate{
			Words: named.Name + ": " + shown(f.Constant), Detail: kindOf(p.Base, f.Constant),
			Help: f.context(), Ask: f.ask,
		})
	}
	return m
}

// field is one line of the form.
type field struct {
	place *draft.Place
	named *check.Parameter
	check.Constant
}

// context says where the parameter is used.
func (f field) context() string {
	var uses []string
	for _, c := range f.named.Constants {
		if use := f.place.Describe(f.place.Tree.At(c.Element.ID)); !slices.Contains(uses, use) {
			uses = append(uses, use)
		}
	}
	return "In " + strings.Join(uses, "; ")
}

func (f field) ask() *menu.Menu {
	m := menu.Question(f.place, f.named.Name+" is what?", "now "+shown(f.Constant))
	if f.Type == nil {
		m.Read(f.readEntity)
	} else {
		m.Read(f.readValue)
	}
	return m
}

func (f field) setting(v parameter.Value, detail string) *menu.Candidate {
	return &menu.Candidate{
		Words: f.named.Name + " = " + phrase.Brief(v.Show(f.Constant)), Detail: detail, Help: f.context(),
		Change: draft.Adding(func(d *draft.Draft) { d.SetParameter(f.named.Name, v) }),
	}
}

func (f field) readEntity(q *menu.Query) {
	for _, found := range entities.Named(q, q.Text, q.Place.TypesOf(f.place.Cursor)) {
		v := parameter.Value{EntityID: found.Entity.EntityID, EntityName: found.Entity.EntityName}
		q.Offer(f.setting(v, found.Detail), found.Fit)
	}
}

// readValue offers what was typed, and the values of the data that resemble it.
func (f field) readValue(q *menu.Query) {
	offered := f.offerData(q)
	if q.Text == "" {
		q.Offer(f.setting(parameter.Of(f.Constant), "as it is"), phrase.Exact)
		return
	}
	v, err := f.parse(q.Text)
	switch {
	case err != nil && len(offered) == 0:
		q.Offer(menu.Unavailable(f.named.Name, "", err.Error()), phrase.Exact)
	case err != nil || slices.ContainsFunc(offered, func(o schema.Value) bool { return schema.Equal(o, v) }):
	case v.Kind() == schema.String && f.Op == operator.Equal && f.columns() != nil && q.MayRead():
		q.Offer(f.setting(parameter.Value{Value: v}, "not in the data"), 0)
	default:
		q.Offer(f.setting(parameter.Value{Value: v}, ""), 2*phrase.Exact)
	}
}

// parse also takes a number or a duration as the palette does, such as 10k or 3 days.
func (f field) parse(text string) (schema.Value, error) {
	v, err := parameter.Parse(f.named, text)
	if kind := f.Type.Kind; err == nil || !kind.IsNumber() && kind != schema.Duration {
		return v, err
	}
	subject := phrase.Subject{Type: f.Type, Units: f.Units}
	for _, r := range subject.Read(phrase.Comparison{Op: operator.AtLeast, Value: text}) {
		if len(r.Values) == 1 {
			return parameter.Parse(f.named, valuetext.Spell(f.Type, r.Values[0]))
		}
	}
	return v, err
}

// columns are the properties that the parameter is compared with, if it is with nothing else.
func (f field) columns() []engine.Property {
	e := f.place.Cursor
	prop, isProperty := f.place.PropertyOf(e)
	if !isProperty || !e.Kind.IsExpression() || f.In != ast.InConstraint || f.Op == "" {
		return nil
	}
	if element := prop.Element().Type; !datatype.Same(element, f.element()) && element.Kind != schema.Categorical {
		return nil
	}
	return prop.Columns
}

func (f field) element() *schema.Type { return cmp.Or(f.Type.Elem, f.Type) }

// offerData returns the values that it has offered. For a list, it completes the last item.
func (f field) offerData(q *menu.Query) (offered []schema.Value) {
	columns, before, text := f.columns(), "", q.Text
	if comma := strings.LastIndex(text, ",") + 1; f.Type.Kind.IsCollection() && comma > 0 {
		before, text = text[:comma]+" ", strings.TrimSpace(text[comma:])
	}
	if columns == nil || len(q.Text) > phrase.MaxSearch || phrase.IsPasted(q.Text) || !q.MayRead() {
		return nil
	}
	frequent, err := q.Place.Frequent(q.Context, columns, text, menu.MostSearched)
	if q.Failed(err) {
		return nil
	}
	prop, _ := f.place.PropertyOf(f.place.Cursor)
	for _, found := range frequent {
		spelled := valuetext.Spell(prop.Element().Type, found.Value)
		fit := phrase.Resembles(text, spelled)
		if f.Type.Kind.IsCollection() {
			spelled = before + asItem(spelled)
		}
		if v, err := parameter.Parse(f.named, spelled); err == nil {
			if spelled == q.Text {
				fit = 2 * phrase.Exact
			}
			q.Offer(f.setting(parameter.Value{Value: v}, values.Occurrences(found)), fit+1)
			offered = append(offered, v)
		}
	}
	return offered
}

// asItem quotes a text as CSV does.
func asItem(text string) string {
	if !strings.ContainsAny(text, `,"[`) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}
