package generate

import "fmt"

// conditions stand in the order that SQL is best served by: those that leave few accounts come first.
// Every threshold on a sum lies between two cents, so that the order of addition cannot change an answer.
var conditions = []part{
	{"reach", (*draft).reach}, {"hop", (*draft).oneHop}, {"hops", (*draft).twoHops}, {"either", (*draft).either},
	{"band", (*draft).band}, {"count", (*draft).count}, {"total", (*draft).total}, {"spread", (*draft).spread},
	{"period", (*draft).period}, {"compare", (*draft).compare}, {"optional", (*draft).optional},
	{"never", (*draft).never}, {"tied", (*draft).tied},
}

func (d *draft) filter() {
	t := d.accountTest()
	d.branch("%s", d.box(t.v1))
	d.keep("SELECT id FROM account WHERE %s", t.sql)
}

func (d *draft) oneHop() {
	h := d.testedHop()
	d.branch("%s", h.v1())
	d.keep("SELECT DISTINCT id FROM %s", h.table())
}

func (d *draft) twoHops() {
	first, second := d.hop(), d.testedHop()
	first.beyond = append(first.beyond, second.v1())
	d.branch("%s", first.v1())
	d.keep("SELECT DISTINCT id FROM %s WHERE other IN (SELECT id FROM %s)", first.table(), second.from(anywhere))
}

func (d *draft) either() {
	x, y := d.testedHop(), d.testedHop()
	d.branch("some(%s | %s)", x.v1(), y.v1())
	d.keep("SELECT id FROM %s UNION SELECT id FROM %s", x.table(), y.table())
}

// reach keeps the accounts within a few transfers of those that a text search finds.
func (d *draft) reach() {
	start, steps := d.prefixTest(3), 2+d.IntN(2)
	arrow, from, to := "<", "src", "dst"
	if d.IntN(2) == 0 {
		arrow, from, to = ">", to, from
	}
	d.branch("path(≤ %d; rels transfer%s) (~%s:Account) %s", steps, arrow, d.entityTag(), d.box(start.v1))
	frontier, reached := d.step("SELECT id FROM account WHERE %s", start.sql), ""
	for i := range steps {
		frontier = d.step("SELECT DISTINCT %s id FROM transfer WHERE %s IN (FROM %s)", to, from, frontier)
		if i > 0 {
			reached += " UNION "
		}
		reached += "FROM " + frontier
	}
	d.keep("SELECT id FROM (%s) WHERE %s", reached, d.among("id"))
}

// band keeps the accounts with a transfer that is followed soon by one of nearly its amount.
func (d *draft) band() {
	first, second := d.plainHop(), d.plainHop()
	least, percent, days := oneOf(d, 1000, 2000, 5000), oneOf(d, 80, 90, 95), oneOf(d, 1, 2, 7)
	second.out, first.link = !first.out, []test{amountOver(least)}
	amount, time := first.linkValue("amount"), first.linkValue("time")
	second.linkValue(fmt.Sprintf("amount ∈ [%s * 0.%d .. %[1]s]", amount, percent))
	second.linkValue(fmt.Sprintf("time ∈ [%s .. %[1]s + days(%d)]", time, days))
	d.branch("%s | %s", first.v1(), second.v1())
	d.keep(`SELECT DISTINCT id FROM %s x JOIN %s y USING (id) WHERE y.amount >= %d
		AND y.amount BETWEEN x.amount * 0.%d AND x.amount AND y.time BETWEEN x.time AND x.time + INTERVAL %d DAYS`,
		first.table(), second.table(), least*percent/100, percent, days)
}

func (d *draft) count() {
	h, least, counted := d.hop(), oneOf(d, 2, 3, 5, 10, 25), "*"
	if d.IntN(2) == 0 {
		h.aggregate("A2", "per left ≥ %d", least)
	} else {
		h.aggregate("A1", "per left of right ≥ %d", least)
		counted = "DISTINCT other"
	}
	d.branch("%s", h.v1())
	d.keep("SELECT id FROM %s GROUP BY id HAVING count(%s) >= %d", h.table(), counted, least)
}

func (d *draft) total() {
	h, function, least := d.hop(), oneOf(d, "sum", "sum", "avg", "min"), oneOf(d, 2000, 10000, 50000)
	if function != "sum" {
		least /= 10
	}
	h.aggregate("A3", "per left %s %s > %d.00371", function, h.linkValue("amount"), least)
	d.branch("%s", h.v1())
	d.keep("SELECT id FROM %s GROUP BY id HAVING %s(amount) > %d.00371", h.table(), function, least)
}

// spread groups an account's transfers by the country at their other end.
func (d *draft) spread() {
	h := d.hop()
	h.far = nil
	country, rows := h.farValue("country"), h.table()+" t JOIN account y ON y.id = other"
	if d.IntN(2) == 0 {
		least := oneOf(d, 3, 5, 10)
		h.aggregate("A3", "per left distinct %s ≥ %d", country, least)
		d.keep("SELECT t.id FROM %s GROUP BY t.id HAVING count(DISTINCT country) >= %d", rows, least)
	} else {
		least := oneOf(d, 5000, 20000, 50000)
		h.aggregate("A3", "per left,%s sum %s > %d.005", country, h.linkValue("amount"), least)
		d.keep("SELECT DISTINCT t.id FROM %s GROUP BY t.id, country HAVING sum(amount) > %d.005", rows, least)
	}
	d.branch("%s", h.v1())
}

// period groups an account's transfers by a part of their time.
func (d *draft) period() {
	h, unit := d.hop(), oneOf(d, "day", "month", "month", "year")
	var key string
	switch unit {
	case "day":
		key = h.linkValue("date(time)")
	case "month":
		key = h.linkValue("year(time)") + "," + h.linkValue("month(time)")
	default:
		key = h.linkValue("year(time)")
	}
	var having string
	if d.IntN(2) == 0 {
		least := oneOf(d, 2, 3, 5)
		h.aggregate("A2", "per left,%s ≥ %d", key, least)
		having = fmt.Sprint("count(*) >= ", least)
	} else {
		least := oneOf(d, 5000, 20000, 50000)
		h.aggregate("A3", "per left,%s sum %s > %d.005", key, h.linkValue("amount"), least)
		having = fmt.Sprintf("sum(amount) > %d.005", least)
	}
	d.branch("%s", h.v1())
	d.keep("SELECT DISTINCT id FROM %s GROUP BY id, date_trunc('%s', time) HAVING %s", h.table(), unit, having)
}

// compare sets what an account paid against what it was paid.
func (d *draft) compare() {
	x, y, measure := d.hop(), d.hop(), "sum(amount)"
	y.out = !x.out
	bounds := oneOf(d, [2]string{"0.80003", "1.20003"}, [2]string{"0.95003", "1.05003"}, [2]string{"3.00003", "1000.5"})
	if d.IntN(3) == 0 {
		measure = "count(*)"
		y.aggregate("A2", "per left ∈ [%s * %s .. %[1]s * %[3]s]", x.aggregate("A2", "per left"), bounds[0], bounds[1])
	} else {
		other := x.aggregate("A3", "per left sum %s", x.linkValue("amount"))
		y.aggregate("A3", "per left sum %s ∈ [%s * %s .. %[2]s * %[4]s]", y.linkValue("amount"), other,
			bounds[0], bounds[1])
	}
	d.branch("%s | %s", x.v1(), y.v1())
	d.keep(`SELECT id FROM (SELECT id, %s n FROM %s GROUP BY id) x JOIN (SELECT id, %[1]s n FROM %[3]s GROUP BY id) y
		USING (id) WHERE y.n BETWEEN x.n * %s AND x.n * %s`, measure, x.table(), y.table(), bounds[0], bounds[1])
}

// optional keeps the accounts with few transfers of a kind, or none.
func (d *draft) optional() {
	h, most := d.testedHop(), oneOf(d, 1, 2, 4)
	count := h.aggregate("A2", "per left")
	d.branch("O %s | %s", h.v1(), d.box(fmt.Sprintf("%s + 1 ≤ %d", count, most+1)))
	d.keep("SELECT id FROM %s ANTI JOIN (SELECT id FROM %s GROUP BY id HAVING count(*) > %d) USING (id)",
		d.left(), h.table(), most)
}

func (d *draft) never() {
	h := d.testedHop()
	h.shown = true // nothing right of a negator is reported
	d.branch("X %s", h.v1())
	d.keep("SELECT id FROM %s ANTI JOIN %s USING (id)", d.left(), h.table())
}

// tied is a negation that compares the countries of the two ends.
func (d *draft) tied() {
	h, op := d.hop(), oneOf(d, "=", "=", "!=")
	h.far, h.shown = nil, true
	box, country := d.value("country")
	h.farValue("country " + op + " " + country)
	d.branch("%s | X %s", box, h.v1())
	d.keep(`SELECT id FROM %s ANTI JOIN (SELECT t.id FROM %s t JOIN account x ON x.id = t.id
		JOIN account y ON y.id = other WHERE x.country %s y.country) USING (id)`, d.left(), h.table(), op)
}
