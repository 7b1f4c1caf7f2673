package infer

import (
	"cmp"
	"math/bits"
	"slices"

	"striate/internal/lang/valuetext"
	"striate/schema"
)

// byColumn gathers what the property's cells show in each column that they come from.
func (p *property) byColumn() map[*Column]facts {
	shown := map[*Column]facts{}
	for _, s := range p.segments {
		shown[s.Origin.Column] |= s.facts
	}
	return shown
}

func (f facts) order() DateOrder {
	return map[facts]DateOrder{showsDayFirst: DayFirst, showsMonthFirst: MonthFirst}[f&orderShown]
}

func (f facts) mark() DecimalMark {
	return map[facts]DecimalMark{showsPoint: DecimalPoint, showsComma: DecimalComma}[f&markShown]
}

// example returns the first cell from a column that shows a fact.
func (p *property) example(column *Column, fact facts) string {
	if examples := p.examples(column, fact, 1); len(examples) > 0 {
		return examples[0]
	}
	return ""
}

func (p *property) examples(column *Column, fact facts, most int) (found []string) {
	for s, text := range cells(p.segments) {
		if (column == nil || s.Origin.Column == column) && factsOf(text, kinds)&fact != 0 && !slices.Contains(found, text) {
			if found = append(found, text); len(found) == most {
				break
			}
		}
	}
	return found
}

// mixedOrders finds a column that has dates in both orders.
func (p *property) mixedOrders() (in *Segment, dayFirst, monthFirst string) {
	shown := p.byColumn()
	for _, s := range p.segments {
		if column := s.Origin.Column; shown[column]&orderShown == orderShown {
			return s, p.example(column, showsDayFirst), p.example(column, showsMonthFirst)
		}
	}
	return nil, "", ""
}

func (p *property) asMoments(t *schema.Type) error {
	if p.Type = t; p.facts&hasClock != 0 {
		p.Type = schema.DateTimeType
	}
	shown := p.byColumn()
	for _, s := range p.segments {
		column := s.Origin.Column
		own := cmp.Or(shown[column].order(), column.shown.order())
		s.under.Order = cmp.Or(own, column.Chosen.Order, p.facts.order())
		switch {
		case shown[column]&(orderShown|orderInDoubt) == 0:
		case s.under.Order == "":
			return p.ambiguity(column, orderInDoubt)
		case own == "" && column.Chosen.Order != "":
			p.note("is read %s, as chosen", s.under.Order)
		default:
			p.note("is read %s, as its values show", s.under.Order)
		}
	}
	if p.facts&hasZone != 0 {
		p.note("has times with an offset, which are converted to UTC")
	}
	if p.facts&shortYear != 0 {
		p.note("has two-digit years, which are read as %d to %d", firstShortYear, firstShortYear+99)
	}
	return nil
}

// numbersAgree reports whether cells that are each a number make a column of numbers, and notes why if not.
func (p *property) numbersAgree() bool {
	if p.facts&coded != 0 {
		p.note("is text, since %q has a leading zero or plus, or too many digits", p.example(nil, coded))
		return false
	}
	if bits.OnesCount32(uint32(p.facts&anyUnit)) > 1 {
		p.note("is text, since its numbers are in different units")
		return false
	}
	shown := p.byColumn()
	for _, s := range p.segments {
		if column := s.Origin.Column; shown[column]&markShown == markShown {
			p.note("is text, since %q and %q have different decimal marks", p.example(column, showsPoint), p.example(column, showsComma))
			return false
		}
	}
	return true
}

func (p *property) asNumbers() error {
	p.Type = schema.IntType
	if namesADate(p.name) && p.every(func(text string) bool { return digitCount(text) == 5 }) {
		p.note("holds numbers, which may be a spreadsheet's count of days; if so, save it with a date format")
	}
	if err := p.settleMarks(); err != nil {
		return err
	}
	for _, s := range p.segments {
		fraction := fractionByPoint
		if s.under.Mark == DecimalComma {
			fraction = fractionByComma
		}
		if s.facts&fraction != 0 {
			p.Type = schema.FloatType
		}
	}
	return nil
}

func (p *property) settleMarks() error {
	shown := p.byColumn()
	for _, s := range p.segments {
		column := s.Origin.Column
		own := shown[column]
		s.under.Mark = cmp.Or(own.mark(), column.shown.mark(), column.Chosen.Mark, p.facts.mark(), s.Origin.usualMark(own))
		switch {
		case own&markInDoubt != 0 && s.under.Mark == "":
			return p.ambiguity(column, markInDoubt)
		case own&(markInDoubt|showsComma) != 0 && s.under.Mark == DecimalComma:
			p.note("is read with a decimal comma")
		case own&commaInDoubt != 0:
			p.note("is read with commas between thousands")
		}
	}
	for _, unit := range units {
		if p.facts&anyUnit == unit.fact {
			p.Units = unit.symbol
		}
	}
	return nil
}

// usualMark goes by the rest of the table, where that leaves no real doubt. It never takes a lone 1.234 for 1234.
func (o *Origin) usualMark(doubts facts) DecimalMark {
	table := o.Column.Table
	switch others := table.shown & markShown; doubts & markInDoubt {
	case pointInDoubt:
		if o.Type != nil || others == showsPoint || others == 0 && table.Delimiter != ';' {
			return DecimalPoint
		}
	case commaInDoubt:
		if others == 0 {
			return map[byte]DecimalMark{',': DecimalPoint, ';': DecimalComma}[table.Delimiter]
		}
		return others.mark()
	default:
	}
	return ""
}

func (p *property) ambiguity(column *Column, doubt facts) error {
	e := &AmbiguousError{File: column.Table.Name, Column: column.Name, Dates: doubt == orderInDoubt}
	for _, text := range p.examples(column, doubt, 5) {
		example := Example{Text: text}
		for i, c := range []Conventions{{DayFirst, DecimalPoint}, {MonthFirst, DecimalComma}} {
			if v, _ := read(schema.DateType, text, c); e.Dates {
				example.Readings[i] = v.Time().Format("2 January 2006")
			} else {
				v, _ = read(schema.FloatType, text, c)
				example.Readings[i] = valuetext.Spell(schema.FloatType, v)
			}
		}
		e.Examples = append(e.Examples, example)
	}
	return e
}
