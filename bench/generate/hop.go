package generate

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"striate/bench/dataset"
)

// A test is a condition on one account or one transfer.
type test struct{ v1, sql string }

func (d *draft) syllables(n int) (text string) {
	for range n {
		text += oneOf(d, dataset.Syllables...)
	}
	return text
}

func (d *draft) prefixTest(syllables int) test {
	text := d.syllables(syllables)
	text = strings.ToUpper(text[:1]) + text[1:]
	return test{"name ⊳ '" + text + "'", "name LIKE '" + text + "%'"}
}

func (d *draft) accountTest() test {
	country := func() string { return "'" + oneOf(d, dataset.Countries...) + "'" }
	switch d.IntN(7) {
	case 0, 1:
		c := country()
		return test{"country = " + c, "country = " + c}
	case 2, 3:
		list := country() + ", " + country() + ", " + country()
		return test{"country ∈ {" + list + "}", "country IN (" + list + ")"}
	case 4:
		return d.prefixTest(1 + d.IntN(2))
	case 5:
		text := d.syllables(2)
		return test{"fold(name) ⊇ '" + text + "'", "contains(lower(name), '" + text + "')"}
	default:
		text := d.syllables(1)
		return test{"name ⊲ '" + text + "'", "name LIKE '%" + text + "'"}
	}
}

func amountOver(least int) test {
	text := fmt.Sprint("amount > ", least)
	return test{text, text}
}

func (d *draft) amountTest() test {
	low := oneOf(d, 100, 500, 1000, 2000, 5000, 9000)
	if d.IntN(4) > 0 {
		return amountOver(low)
	}
	high := low + low/oneOf(d, 1, 9)
	return test{fmt.Sprintf("amount ∈ [%d .. %d]", low, high), fmt.Sprintf("amount BETWEEN %d AND %d", low, high)}
}

func (d *draft) timeTest() test {
	start := time.Date(2022, time.Month(1+d.IntN(24)), 1, 0, 0, 0, 0, time.UTC)
	const layout = "2006-01-02T15:04:05"
	from, to := start.Format(layout), start.AddDate(0, oneOf(d, 1, 3, 6, 12), 0).Format(layout)
	return test{
		fmt.Sprintf("time ∈ [datetime('%s') .. datetime('%s'))", from, to),
		fmt.Sprintf("time >= '%s' AND time < '%s'", from, to),
	}
}

// A hop is a transfer to or from another account, with tests on each.
type hop struct {
	d         *draft
	out       bool
	link, far []test
	tag       string   // of the other account
	shown     bool     // whether that is reported
	chain     []string // under the link, after its tests
	beyond    []string // right of the other account, after its tests
}

func (d *draft) plainHop() *hop { return &hop{d: d, out: d.IntN(2) == 0, tag: d.entityTag()} }

// hop draws each kind of test with some chance.
func (d *draft) hop() *hop {
	h := d.plainHop()
	if d.IntN(2) == 0 {
		h.link = append(h.link, d.amountTest())
	}
	if d.IntN(4) == 0 {
		h.link = append(h.link, d.timeTest())
	}
	if d.IntN(4) == 0 {
		h.far = append(h.far, d.accountTest())
	}
	return h
}

// testedHop has at least one test.
func (d *draft) testedHop() *hop {
	h := d.hop()
	if len(h.link)+len(h.far) == 0 {
		h.link = []test{d.amountTest()}
	}
	return h
}

// linkValue hangs an expression under the link, and returns how others read it.
func (h *hop) linkValue(expression string) string {
	box, ref := h.d.value(expression)
	h.chain = append(h.chain, box)
	return ref
}

func (h *hop) farValue(expression string) string {
	box, ref := h.d.value(expression)
	h.beyond = append(h.beyond, box)
	return ref
}

func (h *hop) aggregate(kind, format string, args ...any) string {
	box, ref := h.d.aggregate(kind, fmt.Sprintf(format, args...))
	h.chain = append(h.chain, box)
	return ref
}

func (h *hop) v1() string {
	boxes := func(tests []test) (all []string) {
		for _, t := range tests {
			all = append(all, h.d.box(t.v1))
		}
		return all
	}
	text, latent := "<-transfer-", "~"
	if h.out {
		text = "-transfer->"
	}
	if h.shown {
		latent = ""
	}
	if chain := slices.Concat(boxes(h.link), h.chain); len(chain) > 0 {
		text += "[" + strings.Join(chain, "; ") + "]"
	}
	text += " (" + latent + h.tag + ":Account)"
	if right := slices.Concat(boxes(h.far), h.beyond); len(right) > 0 {
		text += " all(" + strings.Join(right, " | ") + ")"
	}
	return text
}

// from returns the hop's transfers as a table, with its ends named id and other. near tests the column of id.
func (h *hop) from(near func(column string) string) string {
	id, other := "dst", "src"
	if h.out {
		id, other = other, id
	}
	tests := []string{near(id)}
	for _, t := range h.link {
		tests = append(tests, t.sql)
	}
	for _, t := range h.far {
		tests = append(tests, other+" IN (SELECT id FROM account WHERE "+t.sql+")")
	}
	return fmt.Sprintf("(SELECT %s id, %s other, amount, time FROM transfer WHERE %s)", id, other,
		strings.Join(tests, " AND "))
}

// table returns the hop's transfers at the accounts that are left.
func (h *hop) table() string { return h.from(h.d.among) }

func anywhere(string) string { return "true" }
