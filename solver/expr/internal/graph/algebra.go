package graph

import "math"

// Fast returns the fast graph of the given node, and its ID there.
func (g *Graph) Fast(root ID) (*Graph, ID) {
	fast := NewLiteral(cap(g.nodes))
	fast.fast = true
	ids := make([]ID, root+1)
	for id := ID(1); id <= root; id++ {
		if n := g.nodes[id]; n.Op < Add {
			n.A = ids[n.A]
			ids[id] = fast.intern(n)
		} else {
			ids[id] = fast.Apply(n.Op, ids[n.A], ids[n.B])
		}
	}
	return fast, ids[root]
}

// Apply returns op(a, b) for an Op from Add on. A function of one argument has None for b.
func (g *Graph) Apply(op Op, a, b ID) ID {
	switch {
	case op == Add:
		return g.Add(a, b)
	case op == Mul:
		return g.Mul(a, b)
	case op == Div:
		return g.Div(a, b)
	case op == Pow:
		return g.pow(a, b)
	case op == Max:
		return g.commutative(Max, a, b)
	case op == Tan && g.fast && g.nodes[a].ByRow:
		return g.Div(g.call(Sin, a), g.call(Cos, a))
	}
	return g.operation(op, a, b)
}

func (g *Graph) call(op Op, a ID) ID { return g.operation(op, a, None) }

// Add returns a + b.
func (g *Graph) Add(a, b ID) ID {
	switch {
	case g.IsConst(a, 0):
		return b
	case g.IsConst(b, 0):
		return a
	}
	return g.commutative(Add, a, b)
}

// Neg returns −a.
func (g *Graph) Neg(a ID) ID { return g.Mul(g.Const(-1), a) }

// Sub returns a − b.
func (g *Graph) Sub(a, b ID) ID { return g.Add(a, g.Neg(b)) }

// Mul returns ab. None counts as 1, and comes back only for None times None.
func (g *Graph) Mul(a, b ID) ID {
	switch {
	case a == None || b != None && g.IsConst(a, 1):
		return b
	case b == None || g.IsConst(b, 1):
		return a
	case !g.fast:
		return g.commutative(Mul, a, b)
	}
	split := g.splitConst
	if g.nodes[a].ByRow || g.nodes[b].ByRow {
		split = g.Split
	}
	p, x := split(a)
	q, y := split(b)
	switch {
	case x == None && y == None:
		return g.commutative(Mul, a, b)
	case x == None || y == None:
		return g.scale(g.Mul(p, q), max(x, y))
	}
	return g.scale(g.Mul(p, q), g.commutative(Mul, x, y))
}

func (g *Graph) scale(factor, a ID) ID {
	if factor == None || g.IsConst(factor, 1) {
		return a
	}
	return g.operation(Mul, factor, a)
}

// Split parts a product into a scalar factor and the rest. Either may be None.
func (g *Graph) Split(id ID) (factor, rest ID) {
	switch n := &g.nodes[id]; {
	case !n.ByRow:
		return id, None
	case n.Op == Mul && !g.nodes[n.A].ByRow:
		return n.A, n.B
	}
	return None, id
}

// splitConst parts a scalar into a constant factor and the rest. Either may be None.
func (g *Graph) splitConst(id ID) (factor, rest ID) {
	switch n := &g.nodes[id]; {
	case n.Op == Const:
		return id, None
	case n.Op == Mul && g.nodes[n.A].Op == Const:
		return n.A, n.B
	}
	return None, id
}

// Div returns a/b.
func (g *Graph) Div(a, b ID) ID {
	switch {
	case g.IsConst(b, 1):
		return a
	case !g.fast || !g.nodes[a].ByRow && !g.nodes[b].ByRow:
		return g.operation(Div, a, b)
	}
	one := g.Const(1)
	q, y := g.Split(b)
	if y != None { // the derivatives need 1/y too
		a = g.Mul(a, g.operation(Div, one, y))
	}
	if q == None {
		return a
	}
	p, x := g.Split(a)
	return g.scale(g.Div(g.Mul(p, one), q), x)
}

// Total returns the sum of a over the rows.
func (g *Graph) Total(a ID, rows int) ID { return g.total(a, rows, 4) }

// total sums the terms of a apart, to the given depth, where that loses no accuracy.
func (g *Graph) total(a ID, rows, depth int) ID {
	factor, rest := g.Split(a)
	switch n := g.nodes[rest]; {
	case rest == None:
		return g.Mul(g.Const(float64(rows)), a)
	case !g.fast:
		return g.call(Sum, a)
	case n.Op == Add && depth > 0 && (g.nonnegative(rest, depth) || g.hasRoundedFactor(n.A) || g.hasRoundedFactor(n.B)):
		return g.Mul(factor, g.Add(g.total(n.A, rows, depth-1), g.total(n.B, rows, depth-1)))
	}
	return g.Mul(factor, g.call(Sum, rest))
}

// hasRoundedFactor reports whether a term's scalar factor was computed. Its rounding is then
// the same in every row, and costs as much as that of the term's own sum.
func (g *Graph) hasRoundedFactor(term ID) bool {
	factor, _ := g.Split(term)
	_, factor = g.splitConst(factor)
	return factor != None && g.nodes[factor].Op != Variable
}

// nonnegative reports whether a look to the given depth shows that id is never below 0.
func (g *Graph) nonnegative(id ID, depth int) bool {
	switch n := &g.nodes[id]; n.Op {
	case Const:
		return n.Value >= 0
	case Exp, Sqrt, Abs, Softplus, Sigmoid:
		return true
	case Add, Mul:
		return n.Op == Mul && n.A == n.B || depth > 0 && g.nonnegative(n.A, depth-1) && g.nonnegative(n.B, depth-1)
	}
	return false
}

// A power is a base and its constant exponent.
type power struct {
	base     ID
	exponent float64
}

// maxMultiplied is the largest exponent that is worked out by products.
const maxMultiplied = 64

func (g *Graph) pow(a, b ID) ID {
	switch exponent := g.nodes[b]; {
	case exponent.Op == Const && exponent.Value != 0 && g.nodes[a].Op != Const:
		return g.constPower(a, exponent.Value)
	case !g.fast || !g.nodes[a].ByRow && !exponent.ByRow:
		return g.operation(Pow, a, b)
	}
	return g.expLog(a, b)
}

// expLog returns exp(b·ln a). Where a is 0 it keeps the logarithm finite, so that the derivative aᵇ·ln a is 0.
func (g *Graph) expLog(a, b ID) ID {
	log, floor := g.call(Log, a), g.Const(logOfZero)
	switch exponent := g.nodes[b]; {
	case !exponent.Active:
		return g.call(Exp, g.Mul(b, log))
	case exponent.ByRow:
		return g.call(Exp, g.Mul(b, g.commutative(Max, floor, log)))
	}
	return g.call(Exp, g.commutative(Max, floor, g.Mul(b, log)))
}

// logOfZero stands for −∞. No formula holds it by chance, so it also marks its Max.
const logOfZero = -0x1.23456789p500

func (g *Graph) constPower(a ID, exponent float64) ID {
	whole, fraction := math.Modf(exponent)
	small := math.Abs(exponent) <= maxMultiplied
	switch factor, rest := g.Split(a); {
	case exponent == 1:
		return a
	case exponent == 2:
		return g.Mul(a, a)
	case exponent == 0.5:
		return g.call(Sqrt, a)
	case !g.fast || rest == None || !small && fraction == 0:
		return g.operation(Pow, a, g.Const(exponent))
	case fraction == 0 && factor != None:
		return g.Mul(g.constPower(factor, exponent), g.constPower(rest, exponent))
	}

	var result ID
	switch {
	case !small || fraction != 0 && math.Abs(fraction) != 0.5:
		result = g.expLog(a, g.Const(exponent))
	case exponent < 0:
		return g.Div(g.Const(1), g.constPower(a, -exponent))
	case fraction != 0:
		result = g.Mul(g.constPower(a, whole), g.call(Sqrt, a))
	case int(whole)%2 == 1:
		result = g.Mul(a, g.constPower(a, whole-1))
	default:
		half := g.constPower(a, whole/2)
		result = g.Mul(half, half)
	}
	if exponent > 1 { // the rule for powers gives 0 at 0, and the rules for these parts may not
		if g.powers == nil {
			g.powers = map[ID]power{}
		}
		g.powers[result] = power{a, exponent}
	}
	return result
}
