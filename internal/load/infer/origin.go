package infer

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// Table is what the columns of one table have in common.
type Table struct {
	Name      string
	Delimiter byte
	shown     facts
}

// Column is one column of a table. Its cells may go to properties of several types.
type Column struct {
	Table  *Table
	Name   string
	Chosen Conventions
	Stored bool           // its numbers were stored as numbers, so a point is a decimal point
	Zone   *time.Location // of times that name none
	shown  facts
}

// Readings are the types that text may be inferred to have.
type Readings uint8

// The readings. Text is what is left.
const (
	Numbers Readings = 1 << iota
	Dates
	Structures // places, and lists in brackets
	Separated  // lists such as a;b;c
	Categories

	Anything = Numbers | Dates | Structures | Separated | Categories
)

// Origin says where cells come from and what their source says of them.
type Origin struct {
	Column *Column
	Type   *schema.Type // nil if none is declared; a list or set without an Elem has its items inferred
	Exact  bool         // the cells are spelled as in a graph folder
	Allow  Readings     // if no type is declared, or for the items
}

// Boolean is the categorical type that stands for true and false.
var Boolean = &schema.Type{
	Kind: schema.Categorical, Name: "boolean",
	Categories: []schema.Category{{Val: 1, Display: "false"}, {Val: 2, Display: "true"}},
}

// CanFail reports whether Check can refuse anything.
func (o *Origin) CanFail() bool {
	if t := o.Type; t != nil && !o.Exact && t.Kind.IsCollection() {
		return o.item().CanFail()
	}
	return o.Type != nil && o.Type.Kind != schema.String && !o.namesItsCategories()
}

func (o *Origin) namesItsCategories() bool {
	return o.Type.Kind == schema.Categorical && o.Type.Categories == nil && !o.Exact
}

func (o *Origin) item() *Origin {
	item := &Origin{Column: o.Column, Allow: o.Allow & (Numbers | Dates)}
	if o.Type != nil {
		item.Type = o.Type.Elem
	}
	return item
}

// Check says why a cell is not of the declared type, if it is not.
func (o *Origin) Check(text string) error {
	switch t := o.Type; {
	case text == "" || !o.CanFail():
		return nil
	case o.Exact:
		if _, form := pack(text); kindFact(t.Kind) != 0 && holds(t.Kind, form) {
			return nil
		}
		_, err := ReadExact(t, text)
		return err
	case t.Kind.IsCollection():
		for _, item := range splitList(text, ';') {
			if err := o.item().Check(item); err != nil {
				return err
			}
		}
		return nil
	default:
		if _, form := pack(text); holds(t.Kind, form) {
			return nil
		}
		_, err := read(t, text, Conventions{Mark: o.Column.wholeMark()})
		if err != nil && kindFact(t.Kind) != 0 && NullMarker(text) {
			return nil
		}
		return err
	}
}

// ReadExact reads a value as a graph folder spells it. It allows the ".0" that data tools add to a column of whole
// numbers with gaps in it.
func ReadExact(t *schema.Type, text string) (schema.Value, error) {
	if whole, fraction, _ := strings.Cut(text, "."); t.Kind == schema.Int && whole != "" && fraction == "0" {
		text = whole
	}
	return valuetext.Parse(t, text)
}

// wholeMark is the decimal mark for a column declared to hold whole numbers.
func (c *Column) wholeMark() DecimalMark {
	if c.Table.Delimiter == ';' {
		return cmp.Or(c.Chosen.Mark, DecimalComma)
	}
	return cmp.Or(c.Chosen.Mark, DecimalPoint)
}

var (
	errNotWhole   = errors.New("not a whole number")
	errNotNumber  = errors.New("not a number")
	errNotDate    = errors.New("not a date")
	errNotPlace   = errors.New("not a location")
	errNotBoolean = errors.New("neither true nor false")
)

// read reads a single value. A convention gives way where the text can only be read under the other.
func read(t *schema.Type, text string, c Conventions) (v schema.Value, err error) {
	switch {
	case t.Kind != schema.String && strings.TrimSpace(text) == "":
		return v, nil
	case t.Kind == schema.Int:
		n, ok := readEither(text, c.Mark)
		if whole, isWhole := n.asWhole(); ok && isWhole {
			return schema.NewInt(whole), nil
		}
		return v, errNotWhole
	case t.Kind == schema.Float:
		return readFloat(text, c.Mark)
	case t.Kind == schema.Date || t.Kind == schema.DateTime:
		return readTime(t.Kind, text, c)
	case t.Kind == schema.Duration:
		return readDuration(text)
	case datatype.IsFrame(t) && !strings.HasPrefix(text, "{"):
		return readPeriod(t, text, c)
	case t.Kind == schema.Location:
		v = readPlace(text)
		if v.IsNull() {
			err = errNotPlace
		}
		return v, err
	case t == Boolean:
		return readBoolean(text)
	}
	return valuetext.Parse(t, text)
}

func readFloat(text string, mark DecimalMark) (schema.Value, error) {
	if n, ok := readEither(text, mark); ok {
		return schema.NewFloat(n.value), nil
	}
	if f, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && (math.IsNaN(f) || math.IsInf(f, 0)) {
		return schema.NewFloat(f), nil
	}
	return schema.Value{}, errNotNumber
}

func readTime(kind schema.Kind, text string, c Conventions) (v schema.Value, err error) {
	m, ok := readMoment(text)
	if !ok {
		v = readCountedTime(text)
	}
	for _, order := range [...]DateOrder{c.Order, DayFirst, MonthFirst, YearFirst} {
		if ok && v.IsNull() {
			c.Order = order
			v = m.under(c)
		}
	}
	if v.IsNull() {
		return v, errNotDate
	}
	return calendar.NewMoment(kind, datatype.Micros(v)), nil
}

func readBoolean(text string) (schema.Value, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "false", "0", "no", "f", "n":
		return schema.NewWhole(schema.Categorical, 1), nil
	case "true", "1", "yes", "t", "y":
		return schema.NewWhole(schema.Categorical, 2), nil
	}
	return schema.Value{}, errNotBoolean
}
