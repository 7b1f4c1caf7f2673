package lexicon

import (
	"slices"
	"strings"

	"striate/builder/internal/sentence/english"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/measure"
	"striate/schema"
)

// Property is a property of one type, or a field of one.
type Property struct {
	Expr  string // how an expression reads it
	Words []string
	Type  *schema.Type
	Units string

	source engine.Property // with no path for what is computed
	groups bool            // it is the number of a component or a community
	plain  bool            // its name, without its owner's, is only "date" or the like
}

func (l *Lexicon) addProperties(list []schema.Property, link bool, owner int, ownerWords []string) []*Property {
	var all []*Property
	var add func(p schema.Property, of Property)
	add = func(p schema.Property, of Property) {
		own := l.nameWords(p.Label())
		made := &Property{
			Expr: strings.TrimPrefix(of.Expr+"."+expr.Name(p.Name), "."), Type: p.Type, Units: p.Units,
			Words:  slices.Concat(own, of.Words),
			source: engine.Property{Link: link, Type: owner, Path: append(slices.Clone(of.source.Path), p.Name)},
		}
		for _, field := range p.Type.Fields {
			add(field, *made)
		}
		if datatype.IsFrame(p.Type) {
			length := &Property{Expr: made.Expr + ".duration", Words: []string{"duration"}, Type: schema.DurationType}
			l.addProperty(length, ownerWords)
			all = append(all, length)
		} else if p.Type.Kind == schema.Composite {
			return
		}
		l.addProperty(made, ownerWords)
		l.properties.add(split(strings.Join(made.source.Path, " ")), made, 0, nil)
		all = append(all, made)
	}
	for _, p := range list {
		if kind, isMeasure := measure.KindOf(p); isMeasure {
			all = append(all, l.addMeasure(p, kind, owner))
		} else if _, isSet := datatype.SetOf(p); !isSet {
			add(p, Property{})
		}
	}
	return all
}

// addIDAsName lets "name" stand for the id, which is what people see of an entity that has no other.
func (l *Lexicon) addIDAsName(owner int) *Property {
	made := &Property{
		Expr: ast.IDProperty, Type: schema.StringType, Words: []string{"name"}, source: engine.Property{Type: owner},
	}
	l.properties.add(made.Words, made, 0, nil)
	return made
}

// addMeasure goes by a network measure's kind or its whole name, and not by the links that are part of the name.
func (l *Lexicon) addMeasure(p schema.Property, kind measure.Kind, owner int) *Property {
	made := &Property{
		Expr: expr.Name(p.Name), Type: p.Type, Words: l.nameWords(string(kind)),
		source: engine.Property{Type: owner, Path: []string{p.Name}}, groups: kind.Groups(),
	}
	l.properties.add(made.Words, made, 0, nil)
	for _, synonym := range kind.Synonyms() {
		l.properties.add([]string{synonym}, made, Derived, nil)
	}
	name := split(p.Name)
	l.properties.add(name, made, 0, nil)
	l.LongestName = max(l.LongestName, len(name))
	return made
}

func (l *Lexicon) addProperty(p *Property, ownerWords []string) {
	l.properties.add(p.Words, p, 0, english.PropertyWords)
	// A name need not repeat its owner's, as call_duration does.
	own := slices.DeleteFunc(slices.Clone(p.Words), func(word string) bool { return slices.Contains(ownerWords, word) })
	p.plain = !slices.ContainsFunc(own, func(word string) bool { return !english.Moments.Has(english.InFull(word)) })
	l.properties.add(own, p, Derived, english.PropertyWords)
	if len(own) > 1 {
		l.properties.addParts(own, p, english.PropertyWords)
	}
	for _, word := range own {
		if p.IsMoment() && english.Ends.Has(word) {
			l.properties.add([]string{word}, p, Partial, english.PropertyWords)
		}
		if root, kind := english.Root(word); kind != english.Underived {
			l.properties.addKey(root, Sense[*Property]{Item: p, Cost: Partial + Derived}, nil)
		}
	}
}

// PropertiesNamed returns the properties, of any type, that some words may name.
func (l *Lexicon) PropertiesNamed(typed []string) []Sense[*Property] { return l.properties.find(typed) }

// Owner is the properties of an entity or a link. Where it may be of several types, they are those that all share.
type Owner struct {
	Properties []*Property
	IsEntity   bool
	alike      map[*Property][]*Property // the same property of the other types
}

// Owner returns the properties that entities of some types share.
func (l *Lexicon) Owner(types Types) Owner {
	if len(types) == 0 {
		return Owner{}
	}
	owner := Owner{Properties: l.owned[types[0]], IsEntity: true}
	if len(types) > 1 {
		owner.alike = map[*Property][]*Property{}
	}
	for _, other := range types[1:] {
		var shared []*Property
		for _, p := range owner.Properties {
			same := func(q *Property) bool { return q.Expr == p.Expr && datatype.Same(q.Type, p.Type) }
			if i := slices.IndexFunc(l.owned[other], same); i >= 0 {
				shared, owner.alike[p] = append(shared, p), append(owner.alike[p], l.owned[other][i])
			}
		}
		owner.Properties = shared
	}
	return owner
}

// Where returns the properties that pass a test.
func (o Owner) Where(test func(*Property) bool) []*Property {
	var found []*Property
	for _, p := range o.Properties {
		if test(p) {
			found = append(found, p)
		}
	}
	return found
}

// Times returns the properties that "in 2020" may be about: those plainly named as a time, or else all times.
func (o Owner) Times() []*Property {
	times := o.Where(func(p *Property) bool { return p.IsTime() && !o.isEndOfFrame(p) })
	if plain := (Owner{Properties: times}).Where((*Property).IsPlainTime); len(plain) > 0 {
		return plain
	}
	return times
}

func (o Owner) isEndOfFrame(p *Property) bool {
	return slices.ContainsFunc(o.Properties, func(frame *Property) bool {
		return datatype.IsFrame(frame.Type) && strings.HasPrefix(p.Expr, frame.Expr+".")
	})
}

// Amounts returns the properties that say how much went along a link.
func (o Owner) Amounts() []*Property {
	return o.Where(func(p *Property) bool { return p.Type.Kind.IsNumber() && p.Says(english.Amounts) })
}

// Says reports whether a word of the property's name is in a set.
func (p *Property) Says(set english.Set) bool {
	return slices.ContainsFunc(p.Words, func(word string) bool { return set.Has(english.InFull(word)) })
}

// IsTime reports whether the property is a moment, a span of time or the number of a year.
func (p *Property) IsTime() bool {
	return p.IsMoment() || datatype.IsFrame(p.Type) || p.Type.Kind == schema.Int && slices.Contains(p.Words, "year")
}

// IsMoment reports whether the property is a date, with or without a time of day.
func (p *Property) IsMoment() bool {
	return p.Type.Kind == schema.Date || p.Type.Kind == schema.DateTime
}

// Start returns the expression for the property's value or, of a span of time, for its start.
func (p *Property) Start() string {
	if datatype.IsFrame(p.Type) {
		return p.Expr + ".since"
	}
	return p.Expr
}

// IsPlainTime reports whether the property is the time of its owner, and not of something that befell it.
func (p *Property) IsPlainTime() bool { return p.plain }

// IsMeasure reports whether the property can be added up.
func (p *Property) IsMeasure() bool { return p.Type.Kind.IsNumber() || p.Type.Kind == schema.Duration }

// NumbersGroups reports whether the property is the number of a group that its owner is in.
func (p *Property) NumbersGroups() bool { return p.groups }

// IsText reports whether the property holds words.
func (p *Property) IsText() bool {
	t := p.Type
	if t.Kind.IsCollection() {
		t = t.Elem
	}
	return t.Kind == schema.String || t.Kind == schema.Categorical
}

// Name is the property in words.
func (p *Property) Name() string { return strings.Trim(p.Expr, "`") }

// Same reports whether q is the owner's property p, in any of the owner's types.
func (o Owner) Same(p, q *Property) bool { return p == q || slices.Contains(o.alike[p], q) }

// HasLike reports whether entities of some types have a property of the same name and type as another's.
func (l *Lexicon) HasLike(types Types, p *Property) bool {
	return slices.ContainsFunc(l.Owner(types).Properties, func(q *Property) bool {
		return q.Expr == p.Expr && datatype.Same(q.Type, p.Type)
	})
}
