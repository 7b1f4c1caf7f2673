package expr

import (
	"iter"
	"slices"
	"strings"

	"striate/schema"
)

type value = schema.Value

var null value

// evaluator computes an operator or a function.
type evaluator = func(args []value) (value, error)

// entry is an operator or a function with all its forms.
type entry struct {
	name  string
	help  string
	units unitsRule // nil if the result has none
	forms []*form
}

// form is one signature of an entry, and how it is evaluated. One of the fields from build to isID is set.
type form struct {
	signature
	build   func(binding) evaluator                   // gives a single value
	fan     func(binding) func(value) iter.Seq[value] // gives any number of values
	compare func() comparison                         // of a constraint operator
	isNow   bool
	isID    bool

	sql lowering // the same on a cluster
}

func define(name, help string, units unitsRule, forms ...[]*form) *entry {
	return &entry{name, help, units, slices.Concat(forms...)}
}

// forms gives one evaluation to several signatures, which are separated by semicolons.
// In each, "set|bag(T)" makes one form for sets and one for bags, and C repeats the choice.
func forms(signatures string, how form) formList {
	var made []*form
	for text := range strings.SplitSeq(signatures, "; ") {
		choice := choiceIn(text)
		for kind := range strings.SplitSeq(choice, "|") {
			f := how
			f.signature = parseSignature(strings.ReplaceAll(strings.Replace(text, choice, kind, 1), "C", kind))
			made = append(made, &f)
		}
	}
	return made
}

func choiceIn(signature string) string {
	for word := range strings.FieldsFuncSeq(signature, func(r rune) bool { return strings.ContainsRune("(), ", r) }) {
		if strings.Contains(word, "|") {
			return word
		}
	}
	return ""
}

// typed makes forms whose evaluation depends on the types. A null argument gives null without it.
func typed(signatures string, build func(binding) evaluator) formList {
	return forms(signatures, form{build: func(b binding) evaluator {
		evaluate := build(b)
		return func(args []value) (value, error) {
			if slices.ContainsFunc(args, value.IsNull) {
				return null, nil
			}
			return evaluate(args)
		}
	}})
}

// fallible makes forms that may fail with ErrTooLarge. A null argument gives null.
func fallible(signatures string, evaluate evaluator) formList {
	return typed(signatures, func(binding) evaluator { return evaluate })
}

// seesNull makes forms that are evaluated on null arguments too.
func seesNull(signatures string, evaluate evaluator) formList {
	return forms(signatures, form{build: func(binding) evaluator { return evaluate }})
}

// unary makes forms of one argument. Null gives null.
func unary(signatures string, f func(value) value) formList { return seesNull(signatures, nullSafe(f)) }

func nullSafe(f func(value) value) evaluator {
	return func(args []value) (value, error) {
		if args[0].IsNull() {
			return null, nil
		}
		return f(args[0]), nil
	}
}

// binary makes forms of two arguments. Null gives null.
func binary(signatures string, f func(a, b value) value) formList {
	return seesNull(signatures, func(args []value) (value, error) {
		if args[0].IsNull() || args[1].IsNull() {
			return null, nil
		}
		return f(args[0], args[1]), nil
	})
}

func fans(signatures string, each func(value) iter.Seq[value]) formList {
	return forms(signatures, form{fan: func(binding) func(value) iter.Seq[value] { return each }})
}

func swapped[Result any](f func(a, b value) Result) func(a, b value) Result {
	return func(a, b value) Result { return f(b, a) }
}

func identity(v value) value { return v }
