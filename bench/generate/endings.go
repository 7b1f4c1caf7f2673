package generate

import "fmt"

// An ending says what is asked of the accounts that are left. Its aggregators stand under the quantifier's input,
// where they wait for those of the conditions.
var endings = []part{
	{"", (*draft).list}, {"", (*draft).list}, {"", (*draft).list}, {"", (*draft).list}, {"", (*draft).list},
	{"rank", (*draft).rank}, {"rank", (*draft).rank}, {"countries", (*draft).countries}, {"pairs", (*draft).pairs},
	{"common", (*draft).common},
}

func (d *draft) list() { d.step("SELECT id a FROM %s", d.accounts) }

// rank keeps the accounts with the most transfers or the largest total, overall or in each country.
func (d *draft) rank() {
	h, k, measure := d.hop(), oneOf(d, 1, 3, 10, 100), "count(*)"
	var score string
	if d.IntN(2) == 0 {
		score = h.aggregate("A2", "per left")
	} else {
		score, measure = h.aggregate("A3", "per left sum %s", h.linkValue("amount")), "sum(amount)"
	}
	d.branch("%s", h.v1())
	scores := d.step("SELECT id, %s n FROM %s GROUP BY id", measure, h.table())
	if d.IntN(3) > 0 {
		d.chain = fmt.Sprintf("[M3 top %d A by %s]", k, score)
		d.step("SELECT id a FROM %s WHERE n >= (SELECT min(n) FROM (FROM %[1]s ORDER BY n DESC LIMIT %d))", scores, k)
		return
	}
	box, country := d.value("country")
	d.branch("%s", box)
	d.chain = fmt.Sprintf("[M3 per %s top %d A by %s]", country, k, score)
	d.step(`SELECT id a FROM %s JOIN account USING (id)
		QUALIFY rank() OVER (PARTITION BY country ORDER BY n DESC) <= %d`, scores, k)
}

// countries keeps the accounts in the largest flows, by the country of the other end or of both.
func (d *draft) countries() {
	h, k := d.hop(), oneOf(d, 1, 3, 10)
	h.far = nil
	amount, key, columns := h.linkValue("amount"), h.farValue("country"), "there"
	rows := "SELECT t.id, amount, y.country there FROM " + h.table() + " t JOIN account y ON y.id = other"
	if d.IntN(2) == 0 {
		box, here := d.value("country")
		d.branch("%s", box)
		key, columns = key+","+here, "here, there"
		rows = "SELECT r.*, country here FROM (" + rows + ") r JOIN account USING (id)"
	}
	d.branch("%s", h.v1())
	box, total := d.aggregate("A3", fmt.Sprintf("per %s sum %s", key, amount))
	d.chain = fmt.Sprintf("[%s; M3 top %d %s by %s]", box, k, key, total)
	largest := d.step("SELECT %s FROM (%s) GROUP BY %[1]s QUALIFY rank() OVER (ORDER BY sum(amount) DESC) <= %[3]d",
		columns, rows, k)
	d.step("SELECT DISTINCT id a FROM (%s) SEMI JOIN %s USING (%s)", rows, largest, columns)
}

// pairs lists the two ends of transfers, perhaps only where those add up to much.
func (d *draft) pairs() {
	h, having := d.hop(), ""
	h.shown, d.reported = true, "A"+h.tag
	if len(h.link)+len(h.far) == 0 || d.IntN(2) == 0 {
		least := oneOf(d, 2000, 10000, 50000)
		box, _ := d.aggregate("A3", fmt.Sprintf("per A,%s sum %s > %d.005", h.tag, h.linkValue("amount"), least))
		d.chain, having = "["+box+"]", fmt.Sprintf(" HAVING sum(amount) > %d.005", least)
	}
	d.branch("%s", h.v1())
	d.step("SELECT id a, other %s FROM %s GROUP BY ALL%s", h.tag, h.table(), having)
}

// common lists pairs of accounts that have large transfers with the same others.
func (d *draft) common() {
	there, back, least := d.plainHop(), d.plainHop(), oneOf(d, 2, 2, 3)
	there.link = []test{amountOver(oneOf(d, 2000, 3000, 5000))}
	back.link, back.out, back.shown = there.link, !there.out, true
	there.beyond = append(there.beyond, back.v1())
	d.branch("%s", there.v1())
	box, _ := d.aggregate("A1", fmt.Sprintf("per A,%s of %s ≥ %d", back.tag, there.tag, least))
	d.chain, d.where, d.reported = "["+box+"]", " where A≠"+back.tag, "A"+back.tag
	links := d.step("SELECT DISTINCT id, other FROM %s", there.from(anywhere))
	d.step(`SELECT x.id a, y.id %s FROM %s x JOIN %[2]s y ON x.other = y.other AND x.id <> y.id WHERE %s
		GROUP BY ALL HAVING count(*) >= %d`, back.tag, links, d.among("x.id"), least)
}
