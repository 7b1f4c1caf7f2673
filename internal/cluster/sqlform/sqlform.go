// Package sqlform builds expressions in Trino's SQL out of other expressions.
//
// A lambda's variable is one letter and a number, so no column may be named like that.
package sqlform

import (
	"regexp"
	"strconv"
	"strings"
)

var (
	blank    = regexp.MustCompile(`\$\d|#[a-z]`)
	variable = regexp.MustCompile(`\b[a-z](\d{1,3})\b`)
)

// short is the length up to which an argument is repeated, rather than computed once.
const short = 80

// Fill puts arguments in the places $1 to $9 of a template, and names its lambdas' variables #a to #z so that they
// hide none that an argument reads. An argument must need no brackets around it. It is never itself read as a template.
func Fill(template string, args ...string) string {
	suffix := fresh(args)
	once, wrap := append([]string(nil), args...), func(body string) string { return body }
	for i, arg := range args {
		if len(arg) > short && strings.Count(template, "$"+strconv.Itoa(i+1)) > 1 {
			name, inner := "v"+strconv.Itoa(suffix+1+i), wrap
			once[i] = name
			wrap = func(body string) string {
				return "transform(ARRAY[" + arg + "], " + name + " -> " + inner(body) + ")[1]"
			}
		}
	}
	return wrap(blank.ReplaceAllStringFunc(template, func(place string) string {
		if place[0] == '#' {
			return place[1:] + strconv.Itoa(suffix)
		}
		return once[place[1]-'1']
	}))
}

// Lambda writes a function of one variable. Its body may read the expressions around, too.
func Lambda(body func(item string) string, around ...string) string {
	name := "e" + strconv.Itoa(fresh(around))
	return name + " -> " + body(name)
}

// Let computes a value once, however often the body reads it.
func Let(value string, body func(value string) string, around ...string) string {
	if len(value) <= short {
		return body(value)
	}
	return "transform(ARRAY[" + value + "], " + Lambda(body, append(around, value)...) + ")[1]"
}

func fresh(expressions []string) int {
	last := 0
	for _, e := range expressions {
		for _, found := range variable.FindAllStringSubmatch(e, -1) {
			n, _ := strconv.Atoi(found[1])
			last = max(last, n)
		}
	}
	return last + 1
}

// Call applies a function.
func Call(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}

// Array makes an array.
func Array(items ...string) string { return "ARRAY[" + strings.Join(items, ", ") + "]" }

// Field reads a row's field, counted from 0.
func Field(row string, i int) string { return row + "[" + strconv.Itoa(i+1) + "]" }

// The conditions that need no row.
const (
	True  = "true"
	False = "false"
)

// And holds where all the conditions do.
func And(conditions ...string) string { return connect(conditions, " AND ", True, False) }

// Or holds where any of the conditions does.
func Or(conditions ...string) string { return connect(conditions, " OR ", False, True) }

func connect(conditions []string, word, neutral, decisive string) string {
	var kept []string
	for _, c := range conditions {
		if c == decisive {
			return decisive
		}
		if c != neutral {
			kept = append(kept, c)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return "(" + strings.Join(kept, word) + ")"
}

// If gives a value where a condition holds, and null elsewhere.
func If(condition, value string) string {
	if condition == True {
		return value
	}
	return Call("IF", condition, value)
}

// Known holds where none of the values is null.
func Known(values ...string) string {
	conditions := make([]string, len(values))
	for i, v := range values {
		conditions[i] = v + " IS NOT NULL"
	}
	return And(conditions...)
}

// In holds where a value is among some others.
func In(value string, among ...string) string {
	switch len(among) {
	case 0:
		return False
	case 1:
		return value + " = " + among[0]
	}
	return value + " IN (" + strings.Join(among, ", ") + ")"
}
