package infer

import (
	"cmp"
	"fmt"

	"striate/schema"
)

func (f facts) order() DateOrder {
	if f&showsYearFirst != 0 {
		return YearFirst
	}
	return map[facts]DateOrder{showsDayFirst: DayFirst, showsMonthFirst: MonthFirst}[f&orderShown]
}

// allowsYearFirst reports whether all the dates, such as 24-03-15, can be read with the year first.
func (f facts) allowsYearFirst() bool { return f&(yearMayLead|yearCannotLead) == yearMayLead }

// disagreement quotes two dates of one column that cannot be read in one order. The column is nil if there are none.
func (p *property) disagreement() (in *Column, problem string) {
	shown := p.byColumn()
	for _, s := range p.segments {
		column := s.Origin.Column
		switch own := shown[column]; {
		case own&showsYearFirst != 0 && own&yearCannotLead != 0:
			return column, fmt.Sprintf("%q has the year first and %q has it last",
				p.example(column, showsYearFirst), p.example(column, yearCannotLead))
		case own&orderShown == orderShown && !own.allowsYearFirst():
			return column, fmt.Sprintf("%q has the day first and %q has the month first",
				p.example(column, showsDayFirst), p.example(column, showsMonthFirst))
		}
	}
	return nil, ""
}

// datesDisagree says why cells that are each a date make no column of dates, if that is so.
func (p *property) datesDisagree() bool {
	if column, problem := p.disagreement(); column != nil {
		p.warn("is text, since %s", problem)
		return true
	}
	// Codes such as 40-11-22 are commoner than dates so written.
	return p.facts&showsYearFirst != 0 && !namesATime(p.name) && p.segments[0].Origin.Column.Chosen.Order != YearFirst
}

func (p *property) asMoments(t *schema.Type) error {
	p.Type = t
	if p.facts&hasClock != 0 {
		p.Type = schema.DateTimeType
	}
	shown, past := p.byColumn(), namesThePast(p.name)
	for _, s := range p.segments {
		order, err := p.settleOrder(s.Origin.Column, shown[s.Origin.Column])
		if err != nil {
			return err
		}
		s.under.Order, s.under.past, s.under.zone = order, past, s.Origin.Column.Zone
		if s.under.zone != nil {
			p.facts |= hasZone
		}
	}
	if p.facts&hasZone != 0 {
		p.note("has times with an offset, which are converted to UTC")
	}
	if p.facts&shortYear != 0 && past {
		p.note("has two-digit years, which are read as in the last hundred years")
	} else if p.facts&shortYear != 0 {
		p.note("has two-digit years, which are read as %d to %d", firstShortYear, firstShortYear+99)
	}
	return nil
}

// settleOrder decides how to read a column's dates, given what the property's cells in it show.
func (p *property) settleOrder(column *Column, own facts) (DateOrder, error) {
	chosen, yearMayBeFirst := column.Chosen.Order, (own | column.shown).allowsYearFirst()
	if chosen == YearFirst && !yearMayBeFirst {
		chosen = ""
	}
	shown := cmp.Or(own.order(), column.shown.order())
	if chosen == YearFirst {
		shown = ""
	} else if yearMayBeFirst && own&orderShown == orderShown {
		shown = YearFirst
	}
	order := cmp.Or(shown, chosen, p.facts.order())
	inDoubt := yearMayBeFirst && chosen == "" && shown != YearFirst && own&yearInDoubt != 0
	switch {
	case inDoubt && own&dashed != 0:
		return "", p.dateAmbiguity(column, yearInDoubt, shown, true)
	case own&(orderShown|orderInDoubt|showsYearFirst) == 0 && order != YearFirst:
	case order == "":
		return "", p.dateAmbiguity(column, orderInDoubt, "", inDoubt)
	case inDoubt:
		p.warn("is read %s; if %q has the year first, choose --date-order %s",
			order, p.example(column, yearInDoubt), YearFirst)
	case shown == "" && chosen != "":
		p.note("is read %s, as chosen", order)
	default:
		p.note("is read %s, as its values show", order)
	}
	return order, nil
}

func (p *property) dateAmbiguity(column *Column, doubt facts, shown DateOrder, yearMayBeFirst bool) error {
	e := &AmbiguousError{File: column.Table.Name, Column: column.Name, Dates: true}
	e.Orders = []DateOrder{DayFirst, MonthFirst}
	if shown != "" {
		e.Orders = []DateOrder{shown}
	}
	if yearMayBeFirst {
		e.Orders = append(e.Orders, YearFirst)
	}
	for _, text := range p.examples(column, doubt, mostExamples) {
		example := Example{Text: text}
		for _, order := range e.Orders {
			v, _ := read(schema.DateType, text, Conventions{Order: order})
			example.Readings = append(example.Readings, v.Time().Format("2 January 2006"))
		}
		e.Examples = append(e.Examples, example)
	}
	return e
}
