package schedule

import "github.com/hybridcg/hybridcg/solver/expr/internal/graph"

// scalar returns the slot of a scalar node, and schedules what it takes to fill it.
func (b *builder) scalar(id graph.ID) Slot {
	if note := b.note(id); note.hasSlot {
		return note.slot
	}
	n, slot := *b.g.Node(id), Slot(len(b.Scalars))
	b.Scalars = append(b.Scalars, n.Value)
	b.setSlot(id, slot)
	switch {
	case n.Op == graph.Const:
	case n.Op == graph.Variable:
		b.Loads = append(b.Loads, Load{slot, n.At})
	case b.afterRows:
		step := b.scalarStep(slot, id)
		b.After = append(b.After, step)
	default:
		step := b.scalarStep(slot, id)
		b.Before = append(b.Before, step)
	}
	return slot
}

func (b *builder) setSlot(id graph.ID, slot Slot) {
	note := b.note(id)
	note.slot, note.hasSlot = slot, true
}

func (b *builder) scalarStep(dst Slot, id graph.ID) ScalarStep {
	n := *b.g.Node(id)
	if n.Op == graph.Add || n.Op == graph.Mul {
		return ScalarStep{graph.Mul, dst, b.operands(id)}
	}
	return ScalarStep{n.Op, dst, Operands{A: b.scalar(n.A), B: b.scalar(or(n.B, n.A))}}
}

// operands takes a node apart into up to two products and a sum.
func (b *builder) operands(id graph.ID) Operands {
	product, addend := id, b.zero
	if n := *b.g.Node(id); n.Op == graph.Add {
		product, addend = b.productFirst(n)
	}
	pair, third := product, b.one
	if n := *b.g.Node(product); b.isOpenProduct(product) || product == id && n.Op == graph.Mul {
		pair, third = b.productFirst(n)
	}
	first, second := pair, b.one
	if n := *b.g.Node(pair); b.isOpenProduct(pair) {
		first, second = n.A, n.B
	}
	return Operands{b.scalar(first), b.scalar(second), b.scalar(third), b.scalar(addend)}
}

// productFirst returns the arguments of n, with a product first if there is one.
func (b *builder) productFirst(n graph.Node) (graph.ID, graph.ID) {
	if b.isOpenProduct(n.B) {
		return n.B, n.A
	}
	return n.A, n.B
}

// isOpenProduct reports whether id is a product that no step computes yet.
func (b *builder) isOpenProduct(id graph.ID) bool {
	return b.g.Node(id).Op == graph.Mul && !b.note(id).hasSlot
}

// or returns id, or in place of None the other.
func or(id, other graph.ID) graph.ID {
	if id == graph.None {
		return other
	}
	return id
}
