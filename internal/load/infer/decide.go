package infer

import (
	"fmt"
	"slices"

	"striate/internal/store/graph"
	"striate/internal/text/safetext"
	"striate/schema"
)

// Decision is the type of a property and the way to read its cells.
type Decision struct {
	Type     *schema.Type // a categorical type that is new has no name yet
	Units    string
	Notes    []string // what a user may want to check, to follow the property's name
	Warnings []string // the same for what was changed, or may well be misread

	exact      bool
	categories map[string]int64
	separator  byte
	items      *Decision
	itemsOf    map[*Segment]*Segment
}

// property is the segments of one property while they are being decided.
type property struct {
	Decision
	name     string
	segments []*Segment
	facts    facts
	allow    Readings
	filled   int
}

// Decide finds the type of a property from all its cells. The error may be an *AmbiguousError.
func Decide(name string, segments []*Segment) (*Decision, error) {
	p := &property{name: name, segments: segments, facts: kinds, allow: Anything}
	for _, s := range segments {
		p.facts, p.allow, p.filled = p.facts.and(s.facts), p.allow&s.Origin.Allow, p.filled+s.filled
	}
	if t, declared := p.declared(); declared {
		return &p.Decision, p.follow(t)
	}
	return &p.Decision, p.infer()
}

// declared returns the type that the sources give, which is string if they cannot be brought to agree.
func (p *property) declared() (t *schema.Type, ok bool) {
	for _, s := range p.segments {
		t = widen(t, s.Origin.Type)
	}
	if t == nil {
		return nil, false
	}
	p.exact = !slices.ContainsFunc(p.segments, func(s *Segment) bool { return !s.Origin.Exact || s.Origin.Type != t })
	for _, s := range p.segments {
		if s.Origin.Type == t {
			continue
		}
		as := Origin{Column: s.Origin.Column, Type: t}
		for _, text := range cells([]*Segment{s}) {
			if err := as.Check(text); err != nil {
				p.warn("is text, since %s has %q, which is %v", as.Column.Table.Name, shorten(text), err)
				return schema.StringType, true
			}
		}
	}
	return t, true
}

func widen(a, b *schema.Type) *schema.Type {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	case a.Kind.IsCollection() && b.Kind.IsCollection():
		return schema.Of(a.Kind, widen(a.Elem, b.Elem))
	case a.Kind.IsCollection():
		return schema.Of(a.Kind, widen(a.Elem, b))
	case b.Kind.IsCollection():
		return widen(b, a)
	case kindFact(a.Kind) != 0 && kindFact(a.Kind) == kindFact(b.Kind) && a.Kind < b.Kind:
		return b
	case kindFact(a.Kind) != 0 && kindFact(a.Kind) == kindFact(b.Kind), a.Kind == b.Kind:
		return a
	}
	return schema.StringType
}

func (p *property) follow(t *schema.Type) error {
	p.Type = t
	if kindFact(t.Kind) != 0 && !p.exact {
		p.dropNullMarkers(t.Kind == schema.Float)
	}
	switch {
	case p.exact:
	case t.Kind == schema.Int:
		for _, s := range p.segments {
			s.under.Mark = s.Origin.Column.wholeMark()
		}
	case t.Kind == schema.Float:
		return p.settleMarks()
	case t.Kind == schema.Date || t.Kind == schema.DateTime:
		if column, problem := p.disagreement(); column != nil {
			return fmt.Errorf("%s, column %q: %s; mend one of them, or make the column a string in a mapping file",
				column.Table.Name, column.Name, problem)
		}
		return p.asMoments(t)
	case t.Kind.IsCollection():
		return p.asList(t.Kind, t.Elem, ';')
	case t.Kind == schema.Categorical && t.Categories == nil:
		if !p.asCategories(mostDeclaredCategories) {
			p.Type = schema.StringType
			p.note("is text, since it has more than %d values", mostDeclaredCategories)
		}
	}
	return nil
}

func (p *property) infer() error {
	p.Type = schema.StringType
	p.allow &= readingsFor(p.name)
	is := func(kind facts, reading Readings) bool { return p.facts&kind != 0 && p.allow&reading != 0 }
	if p.filled == 0 {
		return nil
	}
	if p.facts&kinds == 0 && p.allButNullMarkers() {
		p.dropNullMarkers(false)
	}
	if p.allow&Dates != 0 && p.facts&isMoment == 0 {
		if done, err := p.asCountedTimes(); done {
			return err
		}
	}
	switch {
	case is(isNumber, Numbers) && p.areVersions():
		p.note("is text, since 1.1 and 1.10 would be one number")
		return nil
	case is(isNumber, Numbers) && p.numbersAgree():
		return p.asNumbers()
	case is(isMoment, Dates):
		if p.datesDisagree() {
			return nil
		}
		return p.asMoments(schema.DateType)
	case p.allow&Dates != 0 && p.hasPartialDates():
		return p.asPeriods()
	case p.allow&Dates != 0 && p.areDurations():
		p.Type = schema.DurationType
		return nil
	case is(isPlace, Structures):
		p.Type = schema.LocationType
		return nil
	case is(isArray, Structures):
		return p.asList(schema.List, nil, ';')
	}
	return p.inferWords()
}

func (p *property) inferWords() error {
	if p.explainText() {
		return nil
	}
	p.pointOutUnread()
	if p.allow&Separated != 0 {
		if separator := p.listSeparator(); separator != 0 {
			p.note("is a list, split at %q", string(separator))
			return p.asList(schema.List, nil, separator)
		}
	}
	if p.allow&Categories != 0 && !p.asBooleans() && p.filled >= fewestForCategories {
		p.asCategories(min(mostCategories, p.filled/rowsPerCategory))
	}
	return nil
}

func (p *property) every(test func(string) bool) bool { return everyCell(p.segments, test) }

func (p *property) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}

func (p *property) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(p.Notes, note) {
		p.Notes = append(p.Notes, note)
	}
}

func shorten(text string) string { return safetext.Truncate(text[:min(len(text), 400)], 50, "...") }

// Column reads a segment's cells as decided, and uses the segment up. Segments may be read at the same time.
func (d *Decision) Column(s *Segment) (*graph.ColumnBuilder, error) {
	defer func() { s.words, s.forms, s.text = nil, nil, nil }()
	if kindFact(d.Type.Kind) != 0 {
		return d.numbers(s)
	}
	column := graph.NewColumnBuilder(d.Type, len(s.forms))
	for row := range s.forms {
		v, err := d.value(s, s.Text(row))
		if err != nil {
			return nil, err
		}
		column.Append(v)
	}
	return column, nil
}

func (d *Decision) value(s *Segment, text string) (schema.Value, error) {
	switch {
	case text == "":
		return schema.Value{}, nil
	case d.exact:
		return ReadExact(d.Type, text)
	case d.categories != nil:
		return schema.NewWhole(schema.Categorical, d.categories[text]), nil
	case d.items != nil:
		return d.list(s, text)
	}
	return read(d.Type, text, s.under)
}

// Empty is the decision for a property that has no cells: its declared type, where that is complete, or else text.
func Empty(declared *schema.Type) *Decision {
	switch {
	case declared.Kind.IsCollection() && declared.Elem == nil:
		return &Decision{Type: schema.Of(declared.Kind, schema.StringType)}
	case declared.Kind == schema.Categorical && declared.Categories == nil:
		return &Decision{Type: schema.StringType}
	}
	return &Decision{Type: declared}
}
