// Package generate draws questions about the bank graph from seeds, each in V1 and in SQL.
//
// A question narrows the accounts A by conditions, and then lists, ranks, groups or pairs them. In V1 each condition
// is a branch of one quantifier. In SQL each is a step that reads only the accounts that the step before it left.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Question is one question in both languages.
type Question struct {
	Name string // its seed and its parts
	V1   string // in the notation of the tests
	SQL  string // selects a column named after each tag
	Tags string // the reported entity tags, a letter each
}

// A draft is a question as it grows.
type draft struct {
	*rand.Rand
	parts    []string // their names
	branches []string // of A's quantifier
	chain    string   // under the quantifier's input
	where    string   // pairs of tags
	reported string
	steps    []string // common table expressions
	accounts string   // the step that holds the ids of A so far, or nothing for all accounts
	tags     int      // entity tags used after A
	values   int      // {n} tags used
}

// A part adds to a draft.
type part struct {
	name string
	add  func(*draft)
}

// From returns the question of a seed.
func From(seed int) Question {
	d := &draft{Rand: rand.New(rand.NewPCG(uint64(seed), 16)), parts: []string{fmt.Sprint(seed)}, reported: "A"}
	if d.IntN(3) == 0 {
		d.add(part{"filter", (*draft).filter})
	}
	ending, conditionCount := oneOf(d, endings...), d.IntN(2)
	if ending.name == "" {
		conditionCount = oneOf(d, 1, 1, 2)
	}
	chosen := d.Perm(len(conditions))[:conditionCount]
	slices.Sort(chosen)
	for _, i := range chosen {
		d.add(conditions[i])
	}
	d.add(ending)
	last := len(d.steps) - 1
	return Question{
		Name: strings.TrimSuffix(strings.Join(d.parts, "-"), "-"), Tags: d.reported,
		V1:  "(A:Account) all" + d.chain + "(" + strings.Join(d.branches, " | ") + ")" + d.where,
		SQL: "WITH " + strings.Join(d.steps, ",\n") + "\nFROM " + stepName(last),
	}
}

func (d *draft) add(p part) {
	d.parts = append(d.parts, p.name)
	p.add(d)
}

func oneOf[T any](d *draft, items ...T) T { return items[d.IntN(len(items))] }

func (d *draft) branch(format string, args ...any) {
	d.branches = append(d.branches, fmt.Sprintf(format, args...))
}

func stepName(i int) string { return fmt.Sprint("s", i) }

// step adds a query, and returns its name.
func (d *draft) step(format string, args ...any) string {
	name := stepName(len(d.steps))
	d.steps = append(d.steps, name+" AS ("+fmt.Sprintf(format, args...)+")")
	return name
}

// keep adds a query for the ids of the accounts that are left.
func (d *draft) keep(format string, args ...any) { d.accounts = d.step(format, args...) }

// among returns the test that a column holds an account that is left.
func (d *draft) among(column string) string {
	if d.accounts == "" {
		return "true"
	}
	return column + " IN (FROM " + d.accounts + ")"
}

// left returns the table of the accounts that are left.
func (d *draft) left() string {
	if d.accounts == "" {
		return "account"
	}
	return d.accounts
}

func (d *draft) entityTag() string {
	d.tags++
	return string(rune('A' + d.tags))
}

func (d *draft) valueTag() int {
	d.values++
	return d.values
}

// value returns a new expression box, and how others read it.
func (d *draft) value(expression string) (box, ref string) {
	n := d.valueTag()
	return fmt.Sprintf("{%d: %s}", n, expression), fmt.Sprintf("${%d}", n)
}

func (d *draft) box(expression string) string {
	box, _ := d.value(expression)
	return box
}

// aggregate returns a new aggregator, and how others read it.
func (d *draft) aggregate(kind, rest string) (box, ref string) {
	n := d.valueTag()
	return fmt.Sprintf("%s{%d} %s", kind, n, rest), fmt.Sprintf("${%d}", n)
}
