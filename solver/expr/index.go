package expr

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/syntax"
)

// An index is scale·base + offset, where the base is the row, a column or None.
type index struct {
	base          graph.ID
	scale, offset float64

	of     syntax.Node
	length int // of the vector
}

// element returns that of a vector parameter.
func (b *binding) element(n syntax.Node, position graph.ID) (graph.ID, *syntax.Error) {
	p, mistake := b.vector(n)
	if mistake != nil {
		return graph.None, mistake
	}
	ix, mistake := b.parseIndex(n, position)
	if mistake != nil {
		return graph.None, mistake
	}
	ix.of, ix.length = n, p.length

	leaf := graph.Node{At: p.at + int(ix.offset)}
	switch {
	case ix.base == graph.None:
		leaf.Op = graph.Variable
	case b.graph.Node(ix.base).Op == graph.Row && ix.scale == 1:
		leaf.Op = graph.Window
	default:
		leaf = graph.Node{Op: graph.Gather, A: b.graph.Apply(graph.Whole, position, graph.None), At: p.at, Len: p.length}
	}
	b.indices = append(b.indices, ix)
	return b.graph.Leaf(leaf), nil
}

// maxIndexSteps is the most constants by which an index may be shifted or scaled.
const maxIndexSteps = 16

// parseIndex takes off whole terms and factors, so that an index is whole if its base is.
func (b *binding) parseIndex(of syntax.Node, id graph.ID) (index, *syntax.Error) {
	ix := index{scale: 1}
	for range maxIndexSteps {
		n := b.graph.Node(id)
		constant := n
		switch n.Op {
		case graph.Row, graph.Column:
			ix.base = id
			return ix, nil
		case graph.Add, graph.Mul:
			constant = b.graph.Node(n.A)
		}
		switch c := constant.Value; {
		case constant.Op != graph.Const:
			return ix, syntax.Errorf(of.At, "an index must be a constant, or i or a column with constant terms and factors")
		case c != math.Trunc(c):
			return ix, syntax.Errorf(of.At, "the index of %.40q is not whole: it holds %v", of.Text, c)
		case n.Op == graph.Mul:
			ix.scale *= c
		default:
			ix.offset += ix.scale * c
		}
		if n.Op == graph.Const {
			return ix, nil
		}
		id = n.B
	}
	return ix, syntax.Errorf(of.At, "the index has more constants than the limit of %d", maxIndexSteps-1)
}

// checkIndices runs once the number of rows is known. It reads each column once for each distinct index.
func (b *binding) checkIndices() *syntax.Error {
	type key struct {
		base          graph.ID
		scale, offset float64
		length        int
	}
	checked := map[key]bool{}
	for _, ix := range b.indices {
		k := key{ix.base, ix.scale, ix.offset, ix.length}
		if checked[k] {
			continue
		}
		checked[k] = true
		if mistake := b.checkIndex(ix); mistake != nil {
			return mistake
		}
	}
	return nil
}

func (b *binding) checkIndex(ix index) *syntax.Error {
	switch base := b.graph.Node(ix.base); base.Op {
	case graph.Column:
		for row, value := range b.data[base.Source] {
			if mistake := ix.check(value, row); mistake != nil {
				return mistake
			}
		}
		return nil
	case graph.Row:
		if mistake := ix.check(0, 0); mistake != nil {
			return mistake
		}
		return ix.check(float64(b.rows-1), b.rows-1)
	}
	if !(ix.offset >= 0 && ix.offset < float64(ix.length)) {
		return syntax.Errorf(ix.of.At, "the index of %.40q is %v, out of the range 0 to %d", ix.of.Text, ix.offset, ix.length-1)
	}
	return nil
}

func (ix *index) check(base float64, row int) *syntax.Error {
	switch k := ix.scale*base + ix.offset; {
	case !(k >= 0 && k < float64(ix.length)):
		return syntax.Errorf(ix.of.At, "the index of %.40q is %.15g in row %d, out of the range 0 to %d", ix.of.Text, k, row, ix.length-1)
	case base != math.Trunc(base):
		return syntax.Errorf(ix.of.At, "the index of %.40q is not whole in row %d: its column holds %v", ix.of.Text, row, base)
	}
	return nil
}
