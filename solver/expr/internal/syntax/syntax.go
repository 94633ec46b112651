// Package syntax parses a formula. It knows the grammar, and the meaning of no name:
//
//	formula = { name "=" sum ";" } sum [ ";" ]
//	sum     = product { ("+" | "-") product }
//	product = signed { ("*" | "/") signed }
//	signed  = ("+" | "-") signed | operand [ ("^" | "**") signed ]
//	operand = number | name | name "[" sum "]" | name "(" sum { "," sum } ")" | "(" sum ")"
package syntax

import (
	"fmt"
	"strconv"
)

// The limits of a formula.
const (
	MaxLength  = 100_000 // bytes
	MaxNesting = 200     // brackets, signs and exponents within each other
)

// A Kind says what a Node is.
type Kind uint8

// The kinds of Node, with a and b for its Args.
const (
	Number   Kind = iota
	Name          // Text
	Index         // Text[a]
	Call          // Text(a, …)
	Negate        // −a
	Add           // a + b
	Subtract      // a − b
	Multiply      // ab
	Divide        // a/b
	Power         // aᵇ
	Define        // Text = a
)

// A Node is one operation of a formula.
type Node struct {
	Kind  Kind
	At    int // the byte at which its name or operator stands
	Text  string
	Value float64 // of a Number
	Args  []int   // earlier nodes
}

// An Error is a mistake at a byte of the formula.
type Error struct {
	At      int
	Message string
}

// Errorf returns the mistake at the given byte.
func Errorf(at int, format string, args ...any) *Error {
	return &Error{at, fmt.Sprintf(format, args...)}
}

// Parse lists the nodes, each after its arguments. The last is the formula's value.
func Parse(formula string) ([]Node, *Error) {
	if len(formula) > MaxLength {
		return nil, Errorf(MaxLength, "the formula is longer than the limit of %d bytes", MaxLength)
	}
	p := parser{formula: formula, next: scan(formula, 0), nodes: make([]Node, 0, len(formula)/2+1)}
	for p.next.kind == nameToken && p.afterNext().kind == '=' {
		name := p.take()
		p.take()
		p.add(Define, name, p.sum())
		if p.next.kind == endToken {
			p.fail("the formula must end with the row's value, after the named terms")
		}
		p.expect(';', "an operator or ;")
	}
	p.sum()
	if p.next.kind == ';' && p.afterNext().kind == endToken {
		p.take()
	}
	p.expect(endToken, "an operator or the end")
	if p.err != nil {
		return nil, p.err
	}
	return p.nodes, nil
}

// A parser descends the grammar. After its first mistake it sees only the end, and so unwinds.
type parser struct {
	formula string
	next    token
	nodes   []Node
	args    []int // backs the Args of the nodes
	depth   int
	err     *Error
}

func (p *parser) sum() int {
	left := p.product()
	for p.next.kind == '+' || p.next.kind == '-' {
		kind, operator := Add, p.take()
		if operator.kind == '-' {
			kind = Subtract
		}
		left = p.add(kind, operator, left, p.product())
	}
	return left
}

func (p *parser) product() int {
	left := p.signed()
	for p.next.kind == '*' || p.next.kind == '/' {
		kind, operator := Multiply, p.take()
		if operator.kind == '/' {
			kind = Divide
		}
		left = p.add(kind, operator, left, p.signed())
	}
	return left
}

// signed is on every cycle of the grammar, so it counts the depth.
func (p *parser) signed() int {
	if p.depth > MaxNesting {
		p.fail("the formula is nested deeper than the limit of %d", MaxNesting)
		return 0
	}
	p.depth++
	defer func() { p.depth-- }()

	switch p.next.kind {
	case '+':
		p.take()
		return p.signed()
	case '-':
		return p.add(Negate, p.take(), p.signed())
	}
	base := p.operand()
	if p.next.kind != '^' {
		return base
	}
	return p.add(Power, p.take(), base, p.signed())
}

func (p *parser) operand() int {
	switch p.next.kind {
	case numberToken:
		return p.number()
	case nameToken:
		return p.named(p.take())
	}
	p.expect('(', "a number, a name or (")
	inner := p.sum()
	p.expect(')', "an operator or )")
	return inner
}

func (p *parser) number() int {
	value, err := strconv.ParseFloat(p.next.text, 64)
	if err != nil {
		p.fail("%.40q is not a finite number", p.next.text)
	}
	n := p.add(Number, p.take())
	p.nodes[n].Value = value
	return n
}

func (p *parser) named(name token) int {
	switch p.next.kind {
	case '[':
		p.take()
		index := p.sum()
		p.expect(']', "an operator or ]")
		return p.add(Index, name, index)
	case '(':
		args := make([]int, 0, 2)
		for more := true; more; more = p.next.kind == ',' {
			p.take()
			args = append(args, p.sum())
		}
		p.expect(')', "an operator, a comma or )")
		return p.add(Call, name, args...)
	}
	return p.add(Name, name)
}

func (p *parser) add(kind Kind, t token, args ...int) int {
	p.args = append(p.args, args...)
	p.nodes = append(p.nodes, Node{Kind: kind, At: t.at, Text: t.text, Args: p.args[len(p.args)-len(args):]})
	return len(p.nodes) - 1
}

func (p *parser) afterNext() token { return scan(p.formula, p.next.at+len(p.next.text)) }

func (p *parser) take() token {
	taken := p.next
	p.next = p.afterNext()
	return taken
}

func (p *parser) expect(kind rune, wanted string) {
	switch p.next.kind {
	case kind:
		p.take()
	case endToken:
		p.fail("expected %s, but the formula ends", wanted)
	default:
		p.fail("expected %s, but found %.40q", wanted, p.next.text)
	}
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = Errorf(p.next.at, format, args...)
	}
	p.next = token{kind: endToken, at: len(p.formula)}
}
