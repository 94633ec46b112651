package schedule

import "github.com/hybridcg/hybridcg/solver/expr/internal/graph"

// ids are the inputs or the scalars of a step, up to the first None.
type ids [4]graph.ID

// A term is factor·rows + shift, of which only rows is not a scalar.
type term struct{ factor, rows, shift graph.ID }

// register returns the register that holds a node, and schedules what it takes to fill it.
func (b *builder) register(id graph.ID) Register {
	r := b.note(id).register
	if r != 0 {
		return r
	}
	switch n := b.g.Node(id); n.Op {
	case graph.Ones:
		r = b.view(View{Of: Ones})
	case graph.Column:
		r = b.view(View{Of: Data, Source: n.Source})
	case graph.Window:
		r = b.view(View{Of: X, At: n.At})
	case graph.Slope:
		r = b.view(View{Of: Grad, At: n.At})
	default:
		r = b.emit(b.cover(id))
	}
	b.note(id).register = r
	return r
}

func (b *builder) step(k Kernel, inputs, scalars ids) Step {
	s := Step{Kernel: k}
	for i, id := range inputs {
		if id != graph.None {
			s.In[i], s.Inputs = b.register(id), uint8(i+1)
		}
	}
	for i, id := range scalars {
		if id != graph.None {
			s.S[i] = b.scalar(id)
		}
	}
	return s
}

// cover returns the step that computes a node, with as many of those beneath it as its kernel can take.
func (b *builder) cover(id graph.ID) Step {
	outer := b.term(id)
	if b.isShift(id) {
		outer = b.shifted(id)
	}
	if outer.rows == id || b.canJoin(outer.rows) {
		if s, ok := b.arithmetic(outer); ok {
			return s
		}
	}
	if outer.rows == id {
		if s, ok := b.function(*b.g.Node(id)); ok {
			return s
		}
	}
	x, s := b.unshifted(outer.rows)
	return b.step(Affine, ids{x}, ids{s, outer.factor, outer.shift})
}

// arithmetic covers a multiple of a sum, a product or a quotient of two stripes.
func (b *builder) arithmetic(outer term) (Step, bool) {
	n := *b.g.Node(outer.rows)
	switch {
	case b.isProduct(outer.rows) && outer.shift == b.zero && b.canJoinReciprocal(n.A):
		return b.quotient(outer.factor, n.B, b.g.Node(n.A).B), true
	case b.isProduct(outer.rows) && outer.shift == b.zero && b.canJoinReciprocal(n.B):
		return b.quotient(outer.factor, n.A, b.g.Node(n.B).B), true
	case b.isProduct(outer.rows):
		x, s := b.unshifted(n.A)
		y, t := b.unshifted(n.B)
		return b.step(Product, ids{x, y}, ids{s, t, outer.factor, outer.shift}), true
	case n.Op == graph.Div && !b.g.Node(n.A).ByRow:
		below := b.affine(n.B)
		return b.step(Reciprocal, ids{below.rows}, ids{b.g.Mul(outer.factor, n.A), below.factor, below.shift, outer.shift}), true
	case n.Op == graph.Div && outer.shift == b.zero:
		return b.quotient(outer.factor, n.A, n.B), true
	case n.Op == graph.Add && !b.isShift(outer.rows) && b.isSign(outer.factor):
		return b.combination(outer), true
	}
	return Step{}, false
}

// quotient covers cx/y.
func (b *builder) quotient(c, x, y graph.ID) Step {
	above, below := term{c, x, b.zero}, b.affine(y)
	if c == b.one {
		above = b.affine(x)
	}
	return b.step(Quotient, ids{above.rows, below.rows}, ids{above.factor, above.shift, below.factor, below.shift})
}

// combination covers ±(x + y) + last. It keeps the order of the additions, on which their rounding depends.
func (b *builder) combination(outer term) Step {
	x, y := b.addends(outer)
	if b.canJoinProduct(y) {
		x, product := b.withShift(x), b.g.Node(y.rows)
		return b.step(AddProduct, ids{x.rows, product.A, product.B}, ids{x.shift, x.factor, y.factor, outer.shift})
	}
	if b.canJoinSum(x) && !b.isShift(x.rows) && outer.shift == b.zero {
		u, v := b.addends(x)
		if u = b.withShift(u); b.canJoinProduct(v) {
			product := b.g.Node(v.rows)
			return b.step(AddProduct2, ids{u.rows, product.A, product.B, y.rows}, ids{u.shift, u.factor, v.factor, y.factor})
		}
		return b.step(Combine3, ids{u.rows, v.rows, y.rows}, ids{u.shift, u.factor, v.factor, y.factor})
	}
	x = b.withShift(x)
	return b.step(Combine2, ids{x.rows, y.rows}, ids{x.shift, x.factor, y.factor, outer.shift})
}

// addends returns those of ±(x + y), with a sum first and a product last.
func (b *builder) addends(sum term) (x, y term) {
	n := *b.g.Node(sum.rows)
	x, y = b.addend(n.A), b.addend(n.B)
	x.factor, y.factor = b.g.Mul(sum.factor, x.factor), b.g.Mul(sum.factor, y.factor)
	if b.canJoinSum(y) && !b.canJoinSum(x) || b.canJoinProduct(x) && !b.canJoinProduct(y) {
		return y, x
	}
	return x, y
}

// function covers all that is neither arithmetic nor a view.
func (b *builder) function(n graph.Node) (Step, bool) {
	var s Step
	switch n.Op {
	case graph.Ones, graph.Column, graph.Window, graph.Slope:
		return s, false
	case graph.Row:
		s.Kernel = Count
	case graph.Gather:
		s = b.step(Gather, ids{n.A}, ids{})
	case graph.Dot:
		s.Kernel = MulVec
	case graph.Sqrt:
		return b.root(n.A), true
	case graph.Max:
		if b.g.Node(n.A).ByRow {
			x, y := b.term(n.A), b.term(n.B)
			return b.step(Larger, ids{x.rows, y.rows}, ids{x.factor, y.factor}), true
		}
		x := b.affine(n.B)
		return b.step(AtLeast, ids{x.rows}, ids{x.factor, x.shift, n.A}), true
	default:
		s = b.step(Call, ids{n.A, n.B}, ids{})
	}
	s.Op, s.Source, s.At, s.Len = n.Op, n.Source, n.At, n.Len
	return s, true
}

// root covers the square root of a node.
func (b *builder) root(id graph.ID) Step {
	if b.canJoin(b.term(id).rows) && b.g.Node(id).Op >= graph.Add && b.note(id).register == 0 {
		switch s := b.cover(id); s.Kernel {
		case Product:
			s.Kernel = RootOfProduct
			return s
		case AddProduct:
			s.Kernel = RootOfAddProduct
			return s
		default:
			r := b.emit(s)
			b.note(id).register = r
		}
	}
	s := b.step(Call, ids{id}, ids{})
	s.Op = graph.Sqrt
	return s
}

// term takes a scalar factor off a node. A scalar is a multiple of ones.
func (b *builder) term(id graph.ID) term {
	factor, rows := b.g.Split(id)
	if rows == graph.None {
		rows = b.g.Leaf(graph.Node{Op: graph.Ones})
	}
	return term{or(factor, b.one), rows, b.zero}
}

// addend is term, for a factor that will be fused with an addition. A literal program rounds
// each product first, so that ax − ay is 0 where x is y.
func (b *builder) addend(id graph.ID) term {
	t := b.term(id)
	if b.Literal && !b.isSign(t.factor) {
		return term{b.one, id, b.zero}
	}
	return t
}

// shifted takes apart a scalar plus a stripe.
func (b *builder) shifted(id graph.ID) term {
	n := *b.g.Node(id)
	t := b.addend(n.B)
	t.shift = n.A
	return t
}

// affine takes off a factor and a shift, for a kernel that applies both.
func (b *builder) affine(id graph.ID) term { return b.withShift(b.term(id)) }

// withShift takes the shift out of ±(cv + s).
func (b *builder) withShift(t term) term {
	if !b.isSign(t.factor) || !b.canJoinShift(t.rows) {
		return t
	}
	inner := b.shifted(t.rows)
	return term{b.g.Mul(t.factor, inner.factor), inner.rows, b.g.Mul(t.factor, inner.shift)}
}

// unshifted returns x and s of x + s, for a kernel that adds but does not multiply.
func (b *builder) unshifted(id graph.ID) (x, s graph.ID) {
	if b.canJoinShift(id) {
		if t := b.shifted(id); t.factor == b.one {
			return t.rows, t.shift
		}
	}
	return id, b.zero
}

// canJoin reports whether a node's one reader may compute it.
func (b *builder) canJoin(id graph.ID) bool {
	return b.note(id).readers == 1 && b.note(id).register == 0
}

// canJoinShift also holds for a shift with many readers, since each repeats it for nothing,
// unless the kernel beneath it would apply it.
func (b *builder) canJoinShift(id graph.ID) bool {
	if !b.isShift(id) || b.note(id).register != 0 {
		return false
	}
	inner := b.shifted(id).rows
	op := b.g.Node(inner).Op
	return b.canJoin(id) || !b.canJoin(inner) || op != graph.Add && op != graph.Mul
}

func (b *builder) canJoinProduct(t term) bool { return b.isProduct(t.rows) && b.canJoin(t.rows) }

func (b *builder) canJoinReciprocal(id graph.ID) bool {
	n := b.g.Node(id)
	return n.Op == graph.Div && n.A == b.one && b.canJoin(id)
}

func (b *builder) canJoinSum(t term) bool {
	return b.isSign(t.factor) && (b.canJoinShift(t.rows) || b.g.Node(t.rows).Op == graph.Add && b.canJoin(t.rows))
}

func (b *builder) isSign(id graph.ID) bool { return id == b.one || b.g.IsConst(id, -1) }

// isShift reports whether id is a scalar plus a stripe.
func (b *builder) isShift(id graph.ID) bool {
	n := b.g.Node(id)
	return n.Op == graph.Add && n.ByRow && !b.g.Node(n.A).ByRow
}

// isProduct reports whether id is a product of two stripes.
func (b *builder) isProduct(id graph.ID) bool {
	n := b.g.Node(id)
	return n.Op == graph.Mul && b.g.Node(n.A).ByRow
}
