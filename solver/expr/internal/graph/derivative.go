package graph

import "math"

// A Partial is the derivative with respect to a leaf that reads x.
type Partial struct{ Leaf, Adjoint ID }

// Jacobian returns the derivatives of root in each row.
func (g *Graph) Jacobian(root ID) []Partial { return g.reverse(root, 0) }

// Gradient returns the derivatives of root, with those of each Variable summed over the rows.
func (g *Graph) Gradient(root ID, rows int) []Partial { return g.reverse(root, rows) }

// A sweep carries adjoints from the root to the leaves.
type sweep struct {
	*Graph
	rows     int // to sum over, where an adjoint passes to a scalar; 0 for none
	adjoints []ID
	byRow    bool // of the node in hand
}

func (g *Graph) reverse(root ID, rows int) (partials []Partial) {
	s := sweep{Graph: g, rows: rows, adjoints: make([]ID, root+1), byRow: true}
	s.pass(root, g.Const(1))
	for id := root; id > None; id-- {
		adjoint, n := s.adjoints[id], g.nodes[id]
		switch {
		case adjoint == None:
		case n.Op < Add:
			partials = append(partials, Partial{id, adjoint})
		default:
			s.byRow = n.ByRow
			s.visit(id, n, adjoint)
		}
	}
	return partials
}

// visit applies the chain rule to one node.
func (s *sweep) visit(id ID, n Node, adjoint ID) {
	if p, ok := s.powers[id]; ok {
		s.chain(p.base, adjoint, s.Mul(s.Const(p.exponent), s.constPower(p.base, p.exponent-1)))
		return
	}
	switch n.Op {
	case Add:
		s.pass(n.A, adjoint)
		s.pass(n.B, adjoint)
	case Mul:
		if n.A == n.B {
			s.chain(n.A, s.times(adjoint, s.Const(2)), n.A)
			return
		}
		s.chain(n.A, adjoint, n.B)
		s.chain(n.B, adjoint, n.A)
	case Div:
		s.quotient(id, n, adjoint)
	case Pow:
		if s.nodes[n.A].Active {
			s.chain(n.A, adjoint, s.strongMul(n.B, s.pow(n.A, s.Add(n.B, s.Const(-1)))))
		}
		if s.nodes[n.B].Active {
			s.chain(n.B, adjoint, s.strongMul(id, s.call(Log, n.A)))
		}
	case Max:
		if s.IsConst(n.A, logOfZero) {
			s.flooredLog(id, n, adjoint)
		} else {
			s.maximum(n, adjoint)
		}
	case Log, Sqrt:
		s.logOrRoot(id, n, adjoint)
	case Log1p:
		s.pass(n.A, s.over(adjoint, s.Add(s.Const(1), n.A)))
	case Atan:
		s.pass(n.A, s.over(adjoint, s.Add(s.Const(1), s.Mul(n.A, n.A))))
	default:
		s.chain(n.A, adjoint, s.derivative(n.Op, n.A, id))
	}
}

// derivative returns f′(a), where y is f(a).
func (g *Graph) derivative(f Op, a, y ID) ID {
	switch f {
	case Exp, Expm1:
		return g.call(Exp, a)
	case Sin:
		return g.call(Cos, a)
	case Cos:
		return g.Neg(g.call(Sin, a))
	case Tan:
		return g.Add(g.Const(1), g.Mul(y, y))
	case Tanh:
		return g.Sub(g.Const(1), g.Mul(y, y))
	case Sigmoid:
		return g.Neg(g.Mul(y, g.Add(y, g.Const(-1))))
	case Softplus:
		return g.call(Sigmoid, a)
	case Abs:
		return g.call(Sign, a)
	case Erf:
		return g.Mul(g.Const(2/math.SqrtPi), g.call(Exp, g.Neg(g.Mul(a, a))))
	}
	return g.call(Digamma, a) // f is Lgamma, for a formula can hold no other
}

// quotient divides once for both arguments of y = a/b, and not at all if a is 1.
func (s *sweep) quotient(y ID, n Node, adjoint ID) {
	if s.IsConst(n.A, 1) {
		s.chain(n.B, s.times(adjoint, y), s.Neg(y))
		return
	}
	share := s.over(adjoint, n.B)
	s.pass(n.A, share)
	s.chain(n.B, share, s.Neg(y))
}

// maximum gives each argument half at a tie.
func (s *sweep) maximum(n Node, adjoint ID) {
	half, one, lead := s.times(adjoint, s.Const(0.5)), s.Const(1), s.call(Sign, s.Sub(n.B, n.A))
	s.chain(n.A, half, s.Sub(one, lead))
	s.chain(n.B, half, s.Add(one, lead))
}

// flooredLog differentiates y = b·ln a as if it had no floor, but takes ln a from y.
func (s *sweep) flooredLog(y ID, n Node, adjoint ID) {
	b, log := s.Split(n.B)
	if b == None || log == None {
		s.pass(n.B, adjoint)
		return
	}
	s.chain(b, adjoint, s.Div(y, b))
	s.chain(log, adjoint, b)
}

// logOrRoot differentiates y = ln a or y = √a. With a = cv and a scalar c, the derivatives
// by c are 1/c and y/2c. They need no division in the rows, and hold where v is 0.
func (s *sweep) logOrRoot(y ID, n Node, adjoint ID) {
	factor, rest := s.Split(n.A)
	separate := s.fast && factor != None && rest != None
	if n.Op == Sqrt {
		adjoint = s.times(adjoint, s.Const(0.5))
		if separate && !s.nodes[rest].Active {
			s.chain(factor, adjoint, s.Div(y, factor))
		} else {
			s.pass(n.A, s.over(adjoint, y))
		}
	} else if separate {
		s.pass(factor, s.over(adjoint, factor))
		s.pass(rest, s.over(adjoint, rest))
	} else {
		s.pass(n.A, s.over(adjoint, n.A))
	}
}

// chain passes the product of an adjoint and a partial derivative to a node.
func (s *sweep) chain(to, adjoint, partial ID) {
	if s.nodes[to].Active {
		s.pass(to, s.times(adjoint, partial))
	}
}

// pass adds to the adjoint of a node.
func (s *sweep) pass(to, adjoint ID) {
	if !s.nodes[to].Active {
		return
	}
	if s.rows > 0 && s.byRow && !s.nodes[to].ByRow {
		adjoint = s.Total(adjoint, s.rows)
	}
	if held := s.adjoints[to]; held != None {
		adjoint = s.collect(held, adjoint)
	}
	s.adjoints[to] = adjoint
}

// collect returns a + b, as one multiple of a node if both are such.
func (g *Graph) collect(a, b ID) ID {
	if a == b {
		return g.Mul(g.Const(2), a)
	}
	p, x := g.Split(a)
	q, y := g.Split(b)
	if !g.fast || x != y || x == None {
		return g.Add(a, b)
	}
	one := g.Const(1)
	return g.Mul(g.Add(g.Mul(p, one), g.Mul(q, one)), x)
}

// times is the product of the chain rule. In a literal graph a factor of 0 outweighs an
// infinite one, so that √(bt) has the derivative 0 where t is 0, and 1/(1 + eᶻ) where eᶻ overflows.
func (g *Graph) times(a, b ID) ID {
	if g.fast {
		return g.Mul(a, b)
	}
	return g.strongMul(a, b)
}

// over is the quotient of the chain rule.
func (g *Graph) over(a, b ID) ID {
	if g.fast {
		return g.Div(a, b)
	}
	return g.strongMul(a, g.Div(g.Const(1), b))
}

func (g *Graph) strongMul(a, b ID) ID {
	for _, id := range [...]ID{a, b} {
		if n := &g.nodes[id]; n.Op == Const && n.Value != 0 && !math.IsInf(n.Value, 0) {
			return g.Mul(a, b)
		}
	}
	return g.commutative(StrongMul, a, b)
}
