package random

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/testkit/village"
	"striate/schema"
)

// A draft has blanks where it names a tag, since that may be one that is written later.
const (
	anyEntity = "ZZ"
	anyNumber = "§n"
	anyValue  = "§v"
	anySet    = "§s"
)

// Type tags are named at once, from those written so far.
const (
	anyEntityType = "⟨%d⟩"
	anyRelType    = "⟪%d⟫"
)

// draft is a pattern in the notation, written from left to right along the schema.
type draft struct {
	dice
	text       string
	size       int // how many more links and expressions may be written
	numbers    int
	entities   int
	tags       map[string][]string // what may fill each blank
	tagsByType map[int][]string
}

func newDraft(d dice) *draft {
	w := &draft{dice: d, size: 1 + d.IntN(5), tags: map[string][]string{}, tagsByType: map[int][]string{}}
	body := w.opening(0)
	if w.chance(12) {
		body = "start[" + w.aggregators(underStart, nil) + "] " + body
	}
	var pairs []string
	for len(w.tags[anyEntity]) > 1 && w.chance(30) {
		if a, b := w.named(anyEntity), w.named(anyEntity); a != b {
			pairs = append(pairs, a+w.oneOf("≠", "≠", "<", "≤")+b)
		}
	}
	w.text = body
	if len(pairs) > 0 {
		w.text += " where " + strings.Join(pairs, ", ")
	}
	return w
}

// newNumber makes a tag's number, and offers its spelling to some blanks.
func (w *draft) newNumber(format string, offeredTo ...string) string {
	w.numbers++
	for _, blank := range offeredTo {
		w.tags[blank] = append(w.tags[blank], fmt.Sprintf(format, w.numbers))
	}
	return strconv.Itoa(w.numbers)
}

func (w *draft) anyType() int {
	weighted := []int{village.Person, village.Person, village.Person, village.Horse, village.Horse, village.Guild}
	return pick(w.dice, weighted)
}

// opening is what may stand where no entity is on the left.
func (w *draft) opening(depth int) string {
	if depth > 1 || w.chance(88) {
		return w.entity(w.anyType())
	}
	return w.quantifier(depth > 0, underStart, func() string {
		w.size--
		if w.chance(10) {
			return w.expression(nil)
		}
		return w.opening(depth + 1)
	})
}

func (w *draft) entity(eType int) string {
	box := w.box(eType, w.tagFor(eType))
	if eType == schema.NullEntity && w.chance(90) {
		return box
	}
	if untyped := !strings.Contains(box, ":"); untyped && w.size > 0 && w.chance(40) {
		return box + " " + w.forSeveralTypes()
	}
	return box + " " + w.after(eType)
}

// forSeveralTypes is what may stand right of an untyped entity: branches that each suit a type of their own.
func (w *draft) forSeveralTypes() string {
	return w.quantifier(true, underLink, func() string {
		eType := w.anyType()
		if w.chance(20) {
			return "all(" + w.link(eType, nil) + " | " + w.expression(village.Schema.Entity(eType).Properties) + ")"
		}
		return w.link(eType, nil)
	})
}

func (w *draft) tagFor(eType int) string {
	if earlier := w.tagsByType[eType]; len(earlier) > 0 && w.chance(18) {
		return pick(w.dice, earlier)
	}
	tag := w.newTag()
	w.tags[anyEntity], w.tagsByType[eType] = append(w.tags[anyEntity], tag), append(w.tagsByType[eType], tag)
	return tag
}

func (w *draft) newTag() string {
	n := w.entities
	tag := string(rune('A' + n%26))
	if n >= 26 {
		tag += strconv.Itoa(n / 26)
	}
	w.entities++
	return tag
}

func (w *draft) box(eType int, tag string) string {
	name, head := village.Schema.Entity(eType).Name, "("+w.maybe(12, "~")+tag
	switch roll := w.IntN(100); {
	case roll < 6 && eType != schema.NullEntity:
		return fmt.Sprintf("%s:%s#%s%d)", head, name, strings.ToLower(name[:1]), 1+w.IntN(2))
	case roll < 72:
		return head + ":" + name + ")"
	}
	other := village.Schema.Entity(w.anyType()).Name
	return head + w.typeConstraints(name, other, anyEntityType) + ")"
}

func (w *draft) typeConstraints(own, other, format string) string {
	choices := []string{"", "", "", " in " + own + "," + other, " not " + other}
	if len(w.tags[format]) > 0 {
		tag := w.named(format)
		choices = append(choices, " in "+tag, " in "+tag, " not "+tag, " not "+tag)
		choices = append(choices, " in "+other+","+tag, " not "+other+","+tag)
	}
	text := w.oneOf(choices...)
	if w.chance(45) {
		text += " as " + w.newNumber(format, format)
	}
	return text
}

// after is what stands right of an entity.
func (w *draft) after(eType int) string {
	switch {
	case w.size <= 0 && w.chance(70):
		return ""
	case w.size <= 0:
		return w.expression(village.Schema.Entity(eType).Properties)
	case w.chance(50):
		return w.branches(eType)
	default:
		return w.link(eType, nil)
	}
}

// combiner is shared by some branches of a quantifier.
type combiner struct {
	name    string
	eType   int
	written bool
}

func (w *draft) branches(eType int) string {
	var shared *combiner
	if w.chance(20) {
		shared = &combiner{name: "@" + w.newNumber(""), eType: w.anyType()}
	}
	return w.quantifier(true, underLink, func() string {
		switch roll := w.IntN(100); {
		case roll < 12 && w.size > 0:
			w.size--
			return w.branches(eType)
		case roll < 35 || w.size < -1:
			return w.expression(village.Schema.Entity(eType).Properties)
		default:
			return w.link(eType, shared)
		}
	})
}

func (w *draft) quantifier(mayBeOptional bool, under host, branch func() string) string {
	kind := ast.All
	if w.chance(55) {
		kind = pick(w.dice, slices.Concat(ast.QuantifierKinds[1:], []ast.QuantifierKind{ast.Some, ast.Some, ast.None}))
	}
	head, branches := w.quantified(kind, branch)
	if w.chance(20) {
		head += "[" + w.aggregators(under, nil) + "]"
	}
	if mayBeOptional && w.chance(10) {
		head = "O " + head
	}
	return head + branches
}

// quantified gives a quantifier's name with its numbers, and its branches in brackets.
func (w *draft) quantified(kind ast.QuantifierKind, branch func() string) (head, body string) {
	branches := make([]string, pick(w.dice, []int{1, 2, 2, 2, 2, 3, 3}))
	if kind == ast.NotRange {
		branches = make([]string, 4)
	} else if kind.Numbers() > 0 {
		branches = make([]string, 2+w.IntN(2))
	}
	for i := range branches {
		branches[i] = branch()
	}
	head, b := string(kind), len(branches)
	switch {
	case kind == ast.NotRange:
		head += w.oneOf("2..3", "2..3", "3..4", "2..4")
	case kind == ast.Range:
		head += fmt.Sprintf("%d..%d", 1+w.IntN(b-1), b-w.IntN(2))
	case kind == ast.More:
		head += strconv.Itoa(w.IntN(b))
	case kind.Numbers() == 1:
		head += strconv.Itoa(1 + w.IntN(b))
	}
	return head, "(" + strings.Join(branches, " | ") + ")"
}
