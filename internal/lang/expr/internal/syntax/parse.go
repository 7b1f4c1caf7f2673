package syntax

import (
	"fmt"
	"strings"
)

// Limits on an expression. The length leaves room for a pasted list of many thousand values.
const (
	MaxLength = 1 << 20 // bytes
	MaxDepth  = 200     // levels of the tree
)

// The kinds of node that have operands.
const (
	Operation Kind = iota + Category + 1 // Token is the operator, with one or two Args
	Call                                 // f(a, b) or a.f(b); Token is the name
	Member                               // a.name or a.$(.1); Token is what follows the dot
	Set
	Bag
	List
	Interval // Brackets says which ends are open
	Group    // (a)
)

// Node is a piece of an expression. A leaf has the Kind of its Token.
type Node struct {
	Span
	Kind     Kind
	Token    Token
	Args     []*Node
	Brackets string
	depth    int
}

// Error is a fault at a place in the source.
type Error struct {
	Span
	Message string
}

// precedence lists the binary operators, the loosest first.
var precedence = [][]string{{"‖"}, {"+", "-", "∪", "△"}, {"*", "/", "%", "∩"}}

// parser keeps its first error, and sees the end of the text from then on.
type parser struct {
	source  string
	token   Token // the next one
	end     int   // of the one before
	nesting int
	err     *Error
}

// Parse reads an expression.
func Parse(source string) (*Node, *Error) {
	if len(source) > MaxLength {
		return nil, &Error{Span{0, 0}, fmt.Sprintf("the expression is longer than the limit of %d bytes", MaxLength)}
	}
	p := &parser{source: source}
	p.advance()
	tree := p.binary(0)
	if p.token.Kind != End {
		p.unexpected("an operator")
	}
	if p.err != nil {
		return nil, p.err
	}
	return tree, nil
}

func (p *parser) fail(at Span, message string) {
	if p.err == nil {
		p.err = &Error{at, message}
	}
	p.token = Token{Span: Span{len(p.source), len(p.source)}}
}

func (p *parser) advance() Token {
	taken := p.token
	p.end, p.token = taken.End, scan(p.source, taken.End)
	if p.token.Kind == Invalid {
		p.fail(p.token.Span, p.token.Text)
	}
	return taken
}

func (p *parser) accept(mark string) bool {
	found := p.token.IsMark(mark)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) unexpected(wanted string) {
	switch p.token.Kind {
	case End:
		p.fail(p.token.Span, wanted+" is missing at the end")
	case Name:
		p.fail(p.token.Span, "expected "+wanted+" here; put a name with spaces in `backquotes` and text in 'quotes'")
	default:
		p.fail(p.token.Span, "expected "+wanted+" here")
	}
}

func (p *parser) tooDeep(at Span) {
	p.fail(at, fmt.Sprintf("the expression is nested more than the limit of %d levels", MaxDepth))
}

func (p *parser) node(kind Kind, start int, token Token, args ...*Node) *Node {
	n := &Node{Span: Span{start, p.end}, Kind: kind, Token: token, Args: args}
	for _, arg := range args {
		n.depth = max(n.depth, arg.depth+1)
	}
	if n.depth > MaxDepth {
		p.tooDeep(token.Span)
	}
	return n
}

func (p *parser) binary(level int) *Node {
	if level == len(precedence) {
		return p.unary()
	}
	left := p.binary(level + 1)
	for p.token.IsMark(precedence[level]...) {
		operator := p.advance()
		left = p.node(Operation, left.Start, operator, left, p.binary(level+1))
	}
	return left
}

func (p *parser) unary() *Node {
	p.nesting++
	defer func() { p.nesting-- }()
	if p.nesting > MaxDepth {
		p.tooDeep(p.token.Span)
	}
	if !p.token.IsMark("+", "-") {
		return p.postfix(p.primary())
	}
	sign := p.advance()
	if (p.token.Kind == Int || p.token.Kind == Float) && p.token.Start == sign.End {
		number := p.advance()
		number.Start, number.Text = sign.Start, sign.Text+number.Text
		return p.postfix(p.node(number.Kind, number.Start, number))
	}
	return p.node(Operation, sign.Start, sign, p.unary())
}

func (p *parser) postfix(receiver *Node) *Node {
	for p.accept(".") {
		if kind := p.token.Kind; kind != Name && kind != QuotedName && kind != SubProperty && kind != Property {
			p.unexpected("a function or sub-property")
		}
		name := p.advance()
		if name.Kind == Name && p.token.IsMark("(") {
			receiver = p.node(Call, receiver.Start, name, p.items(p.advance(), ")", receiver)...)
		} else {
			receiver = p.node(Member, receiver.Start, name, receiver)
		}
	}
	return receiver
}

func (p *parser) primary() *Node {
	switch {
	case p.token.IsMark("{"):
		opening := p.advance()
		return p.node(Set, opening.Start, opening, p.items(opening, "}")...)
	case p.token.IsMark("("):
		return p.bracketed(List, ")")
	case p.token.IsMark("["):
		return p.bracketed(Bag, "]")
	case p.token.Kind == Mark || p.token.Kind == End:
		p.unexpected("a value")
	}
	token := p.advance()
	if token.Kind == Name && p.token.IsMark("(") {
		return p.node(Call, token.Start, token, p.items(p.advance(), ")")...)
	}
	return p.node(token.Kind, token.Start, token)
}

// bracketed reads what starts with ( or [: a collection, an interval or a group.
func (p *parser) bracketed(collection Kind, closing string) *Node {
	opening := p.advance()
	if p.accept(closing) {
		return p.node(collection, opening.Start, opening)
	}
	first := p.binary(0)
	switch {
	case p.accept(".."):
		last := p.binary(0)
		brackets := opening.Text + p.close(opening, ")", "]")
		interval := p.node(Interval, opening.Start, opening, first, last)
		interval.Brackets = brackets
		return interval
	case p.accept(","):
		return p.node(collection, opening.Start, opening, p.items(opening, closing, first)...)
	case collection == List:
		collection = Group
	}
	p.close(opening, closing)
	return p.node(collection, opening.Start, opening, first)
}

// items reads expressions between commas, up to the closing bracket, and adds them to those before.
func (p *parser) items(opening Token, closing string, items ...*Node) []*Node {
	for !p.token.IsMark(closing) && p.token.Kind != End {
		items = append(items, p.binary(0))
		if !p.accept(",") {
			break
		}
	}
	p.close(opening, closing)
	return items
}

func (p *parser) close(opening Token, closings ...string) string {
	if p.token.Kind == End {
		p.fail(opening.Span, "this "+opening.Text+" is never closed")
	} else if !p.token.IsMark(closings...) {
		p.unexpected(strings.Join(closings, " or "))
	}
	return p.advance().Text
}
