package expr

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/datatype"
	"striate/internal/lang/expr/internal/syntax"
	"striate/schema"
)

func functions() []*entry {
	var all []*entry
	for _, section := range table[1:] {
		all = append(all, section.entries...)
	}
	return all
}

func functionNames() []string {
	var names []string
	for _, e := range functions() {
		names = append(names, e.name)
	}
	return names
}

// Completion is one way to go on from a caret: replace the bytes from Start to the caret with Text.
type Completion struct {
	Start int
	Text  string
	Help  string
}

// Complete lists what may be written at a caret, given as a byte of the source. After a dot those are
// the sub-properties and functions that fit what is before it; elsewhere, the values of the expected type
// (which may be nil), the properties, those of the tags that the scope lets be read, and the functions.
func Complete(source string, caret int, expected *schema.Type, scope Scope, tags ...int) []Completion {
	tokens := slices.Collect(syntax.Tokens(source[:caret]))
	start := caret
	if last := len(tokens) - 1; last >= 0 && isBeingTyped(source, tokens[last], caret) {
		start, tokens = tokens[last].Start, tokens[:last]
	}
	var offers []Completion
	switch last := len(tokens) - 1; {
	case last >= 0 && tokens[last].IsMark("."):
		receiver := source[tokens[operandStart(tokens[:last])].Start:tokens[last].Start]
		if node := newCompiler(receiver, expected, scope).run(); node != nil {
			offers = memberOffers(node.Type)
		}
	case last < 0 || tokens[last].Kind == syntax.Mark && !tokens[last].IsMark(")", "]", "}"):
		offers = operandOffers(expected, scope, tags)
	}
	typed := strings.ToLower(strings.Trim(source[start:caret], "`"))
	offers = slices.DeleteFunc(offers, func(o Completion) bool {
		return !strings.HasPrefix(strings.ToLower(strings.TrimPrefix(o.Text, "`")), typed)
	})
	for i := range offers {
		offers[i].Start = start
	}
	return offers
}

func isBeingTyped(source string, last syntax.Token, caret int) bool {
	return last.End == caret &&
		(last.Kind == syntax.Name || last.IsMark("{") || last.Kind == syntax.Invalid && source[last.Start] == '`')
}

// operandStart returns the index of the first token of the chain of calls and members that ends the tokens.
func operandStart(tokens []syntax.Token) int {
	depth := 0
	for i, token := range slices.Backward(tokens) {
		switch {
		case token.IsMark(")", "]", "}"):
			depth++
		case depth > 0 && token.IsMark("(", "[", "{"):
			depth--
		case depth == 0 && token.Kind == syntax.Mark && !token.IsMark("."):
			return i + 1
		}
	}
	return 0
}

func describe(t *schema.Type, units string) string {
	if units == "" {
		return t.String()
	}
	return t.String() + " in " + units
}

func propertyOffers(properties []schema.Property) []Completion {
	var offers []Completion
	for i, p := range properties {
		offers = append(offers, Completion{Text: propertySpelling(properties, i), Help: describe(p.Type, p.Units)})
	}
	return offers
}

func memberOffers(receiver *schema.Type) []Completion {
	offers := propertyOffers(asFrame(receiver).Fields)
	for _, e := range functions() {
		if f, _ := resolve(e.forms, []*schema.Type{receiver}); f != nil && !f.variadic {
			offers = append(offers, Completion{Text: e.name, Help: e.help})
		} else if anyStartsWith(e.forms, receiver) {
			offers = append(offers, Completion{Text: e.name + "(", Help: e.help})
		}
	}
	return offers
}

func operandOffers(expected *schema.Type, scope Scope, tags []int) []Completion {
	var offers []Completion
	if expected != nil {
		for _, name := range datatype.CategoryNames(innermost(expected)) {
			offers = append(offers, Completion{Text: Name(name), Help: innermost(expected).Name})
		}
	}
	offers = append(offers, propertyOffers(scope.Properties)...)
	for _, tag := range tags {
		if node, err := Compile(fmt.Sprintf("{%d}", tag), scope); err == nil {
			offers = append(offers, Completion{Text: fmt.Sprintf("{%d}", tag), Help: describe(node.Type, node.Units)})
		}
	}
	for _, e := range functions() {
		text := e.name + "("
		if e.forms[0].isNow || e.forms[0].isID {
			text += ")"
		}
		offers = append(offers, Completion{Text: text, Help: e.help})
	}
	return offers
}
