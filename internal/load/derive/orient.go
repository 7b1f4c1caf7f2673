package derive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

// Way is the way that a row's link goes, as the party at its From end sees it.
type Way int

// The ways.
const (
	Unknown Way = iota
	Outgoing
	Incoming
)

// cell is what a RoleIncoming column holds.
func (w Way) cell() string {
	if w == Incoming {
		return "in"
	}
	return ""
}

// The usual values of an in-out column, in banks' and phone companies' records.
var (
	outgoingWords = strings.Fields("out outgoing outbound sent dialled dialed placed originating mo moc debit dr dbit")
	incomingWords = strings.Fields("in incoming inbound received missed terminating mt mtc credit cr crdt")
)

// UnknownWay is the problem of a value that WayOf cannot read.
const UnknownWay = "the mapping has this value as neither outgoing nor incoming"

// WayOf reads a value of an in-out column: by the lists that it was given, or else by a usual word in it.
func WayOf(cell string, outgoing, incoming []string) Way {
	same := func(listed string) bool { return strings.EqualFold(listed, cell) }
	out, in := slices.ContainsFunc(outgoing, same), slices.ContainsFunc(incoming, same)
	if !out && !in {
		for _, word := range infer.Words(cell) {
			out, in = out || slices.Contains(outgoingWords, word), in || slices.Contains(incomingWords, word)
		}
	}
	switch {
	case out == in:
		return Unknown
	case out:
		return Outgoing
	}
	return Incoming
}

// A reading is what a row's columns say of its way, or else what is wrong in one of them.
type reading struct {
	way     Way
	amount  string // without its sign
	column  int
	problem string
}

// Orienter reads the way of each row of a table.
type Orienter struct {
	read   func(row []string) reading
	column int
	amount string // the name of the property that it makes, if it does
}

// Way returns the way of a row that is as wide as the table.
func (o *Orienter) Way(row []string) Way { return o.read(row).way }

// NewOrienter returns nil if no column of the layout gives a way.
func NewOrienter(l *layout.Layout) (*Orienter, error) {
	inOut, signed := l.Find(layout.RoleInOut), l.Find(layout.RoleSignedAmount)
	debit, credit := l.Find(layout.RoleDebit), l.Find(layout.RoleCredit)
	switch {
	case min(inOut, signed) >= 0 || min(max(inOut, signed), max(debit, credit)) >= 0:
		return nil, errors.New("only one thing can give the direction: an in-out column, a sign, or debit and credit")
	case debit >= 0 != (credit >= 0):
		return nil, errors.New("a debit column needs a credit column, and the other way round")
	case inOut >= 0:
		return &Orienter{read: byValue(inOut, l.Columns[inOut]), column: inOut}, nil
	case signed >= 0:
		name := cmp.Or(l.Columns[signed].Name, layout.Heading(l.Table.Header, signed))
		return &Orienter{bySign(signed, slices.Contains(l.Columns[signed].Outgoing, "+")), signed, name}, nil
	case debit >= 0:
		name := cmp.Or(l.Columns[debit].Name, l.Columns[credit].Name, "amount")
		return &Orienter{byDebitOrCredit(l.Table, debit, credit), debit, name}, nil
	}
	return nil, nil
}

func (d *deriver) orient() error {
	o, err := NewOrienter(&d.Layout)
	if o == nil {
		return err
	}
	added := []layout.Column{{Role: layout.RoleIncoming}}
	if o.amount != "" {
		added = append(added, layout.Column{
			Role: layout.RoleProperty, Name: o.amount, Declared: d.Columns[o.column].Declared, Allow: infer.Numbers,
		})
		d.ledger.Note("%s: each link goes the way that the money went, and its %s has no sign",
			d.Table.Name(), o.amount)
	}
	for i, c := range d.Columns {
		if c.Role == layout.RoleInOut {
			d.Assign(i, layout.RoleProperty) // it may say more than the way, as "missed" does
		} else if c.Role.Orients() {
			d.Assign(i, layout.RoleIgnore)
		}
	}
	d.add(o.column, func(row []string, add func(...string)) (int, string) {
		r := o.read(row)
		if r.problem == "" {
			add([]string{r.way.cell(), r.amount}[:len(added)]...)
		}
		return r.column, r.problem
	}, added...)
	return nil
}

func byValue(column int, c layout.Column) func([]string) reading {
	return func(row []string) reading {
		if way := WayOf(row[column], c.Outgoing, c.Incoming); way != Unknown {
			return reading{way: way}
		}
		return reading{column: column, problem: UnknownWay}
	}
}

func bySign(column int, plusIsOut bool) func([]string) reading {
	return func(row []string) reading {
		switch size, sign, ok := ReadAmount(row[column]); {
		case !ok:
			return reading{column: column, problem: "not an amount"}
		case sign == 0:
			return reading{column: column, problem: "there is no amount, so the row has no direction"}
		case sign > 0 == plusIsOut:
			return reading{way: Outgoing, amount: size}
		default:
			return reading{way: Incoming, amount: size}
		}
	}
}

// byDebitOrCredit allows for the banks that write every debit with a minus. The other sign is then a reversal.
func byDebitOrCredit(t *table.Table, debit, credit int) func([]string) reading {
	usual := 0
	for _, cell := range layout.SampleOf(t, debit) {
		_, sign, _ := ReadAmount(cell)
		usual += sign
	}
	return func(row []string) reading {
		out, outSign, outOK := ReadAmount(row[debit])
		in, inSign, inOK := ReadAmount(row[credit])
		amount := in
		if outSign != 0 {
			amount = out
		}
		switch {
		case !outOK:
			return reading{column: debit, problem: "not an amount"}
		case !inOK:
			return reading{column: credit, problem: "not an amount"}
		case outSign != 0 && inSign != 0:
			return reading{column: debit, problem: fmt.Sprintf("the row also has a credit, of %s", row[credit])}
		case outSign == 0 && inSign == 0:
			return reading{column: debit, problem: "there is no debit or credit, so the row has no direction"}
		case inSign < 0 || outSign != 0 && outSign < 0 == (usual < 0):
			return reading{way: Outgoing, amount: amount}
		}
		return reading{way: Incoming, amount: amount}
	}
}
