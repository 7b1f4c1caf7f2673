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
		inColumn := column == nil || s.Origin.Column == column
		if inColumn && factsOf(text, kinds)&fact != 0 && !slices.Contains(found, text) {
			found = append(found, text)
			if len(found) == most {
				break
			}
		}
	}
	return found
}

// numbersAgree reports whether cells that are each a number make a column of numbers, and notes why if not.
func (p *property) numbersAgree() bool {
	if p.facts.areCodes() {
		code := p.example(nil, coded|wholeWithPlus)
		p.note("is text, since %q has a leading zero or plus, or too many digits", code)
		return false
	}
	if p.every(isIPAddress) {
		return false
	}
	if bits.OnesCount32(uint32(p.facts&anyUnit)) > 1 {
		p.warn("is text, since its numbers are in different units")
		return false
	}
	shown := p.byColumn()
	for _, s := range p.segments {
		if column := s.Origin.Column; shown[column]&markShown == markShown {
			point, comma := p.example(column, showsPoint|pointInDoubt), p.example(column, showsComma)
			p.warn("is text, since %q and %q have different decimal marks", point, comma)
			return false
		}
	}
	return true
}

func (p *property) asNumbers() error {
	p.Type = schema.IntType
	if namesATime(p.name) {
		p.pointOutEpochs()
	}
	if p.facts&debitOrCredit != 0 {
		p.note("is negative where it says DR, and positive where it says CR")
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
		ownMark := cmp.Or(own.mark(), column.shown.mark())
		s.under.Mark = cmp.Or(ownMark, column.Chosen.Mark, p.facts.mark(), s.Origin.usualMark(own))
		switch {
		case own&markInDoubt != 0 && s.under.Mark == "":
			return p.markAmbiguity(column)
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

const mostExamples = 5

func (p *property) markAmbiguity(column *Column) error {
	e := &AmbiguousError{File: column.Table.Name, Column: column.Name}
	for _, text := range p.examples(column, markInDoubt, mostExamples) {
		example := Example{Text: text}
		for _, mark := range []DecimalMark{DecimalPoint, DecimalComma} {
			v, _ := read(schema.FloatType, text, Conventions{Mark: mark})
			example.Readings = append(example.Readings, valuetext.Spell(schema.FloatType, v))
		}
		e.Examples = append(e.Examples, example)
	}
	return e
}
