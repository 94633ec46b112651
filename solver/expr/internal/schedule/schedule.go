package schedule

import (
	"cmp"
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
)

// Sum returns the program for the sum of root over the rows, and its gradient.
func Sum(g *graph.Graph, root graph.ID, rows int) *Program {
	value, partials := g.Total(root, rows), g.Gradient(root, rows)
	b := newBuilder(g)
	b.findSums(value)
	for i, p := range partials {
		switch leaf := *g.Node(p.Leaf); leaf.Op {
		case graph.Variable:
			b.findSums(p.Adjoint)
			continue
		case graph.Window: // from here on, what the gradient is to hold
			partials[i].Adjoint = g.Add(p.Adjoint, b.slope(leaf))
		}
		b.countReader(partials[i].Adjoint)
	}

	b.emitSums()
	b.ValueSteps = len(b.Steps)
	for _, p := range partials {
		switch leaf := *g.Node(p.Leaf); leaf.Op {
		case graph.Window:
			b.emitInto(b.register(b.slope(leaf)), p.Adjoint)
		case graph.Gather:
			b.emitDerivative(Scatter, leaf, p.Adjoint)
		case graph.Dot:
			b.emitDerivative(MulTransVec, leaf, p.Adjoint)
		}
	}

	b.afterRows = true
	b.Value = b.scalar(value)
	for _, p := range partials {
		if leaf := *g.Node(p.Leaf); leaf.Op == graph.Variable {
			b.Stores = append(b.Stores, Store{b.operands(p.Adjoint), leaf.At})
		}
	}
	return b.finish()
}

// Jacobian returns the program for root in each row, and its derivatives there.
func Jacobian(g *graph.Graph, root graph.ID) *Program {
	partials := g.Jacobian(root)
	b := newBuilder(g)
	b.countReader(root)
	for _, p := range partials {
		b.countReader(p.Adjoint)
	}

	b.emitInto(b.view(View{Of: Residuals}), root)
	b.Value, b.ValueSteps = b.scalar(b.zero), len(b.Steps)
	// The variables come first, since their steps set entries to which the others add.
	slices.SortFunc(partials, func(p, q graph.Partial) int {
		a, b := g.Node(p.Leaf), g.Node(q.Leaf)
		return cmp.Or(cmp.Compare(a.Op, b.Op), cmp.Compare(a.At, b.At), cmp.Compare(p.Leaf, q.Leaf))
	})
	for len(partials) > 0 && g.Node(partials[0].Leaf).Op == graph.Variable {
		partials = b.emitColumns(partials)
	}
	for _, p := range partials {
		switch leaf := *g.Node(p.Leaf); leaf.Op {
		case graph.Window:
			b.emitDerivative(AddBand, leaf, p.Adjoint)
		case graph.Gather:
			b.emitDerivative(AddEntries, leaf, p.Adjoint)
		case graph.Dot:
			b.emitDerivative(AddRows, leaf, p.Adjoint)
		}
	}
	return b.finish()
}

// A builder writes a Program. Until finish, each step has a register to itself, which is
// its index in Steps plus 1, and view k is register −1 − k.
type builder struct {
	*Program
	g         *graph.Graph
	notes     []note // by node
	sums      []monomial
	afterRows bool // the Steps are written, so a new scalar step can wait for them

	one, zero graph.ID // which change no bit as a factor and as a term
}

// A note is what the builder knows of a node.
type note struct {
	readers  int32
	register Register // 0 until it has one
	slot     Slot
	hasSlot  bool
}

func newBuilder(g *graph.Graph) *builder {
	return &builder{
		Program: &Program{
			Literal: !g.IsFast(), Scalars: make([]float64, 0, 32), Loads: make([]Load, 0, 4),
			Before: make([]ScalarStep, 0, 8), Steps: make([]Step, 0, 12), Views: make([]View, 0, 4),
		},
		g: g, one: g.Const(1), zero: g.Const(math.Copysign(0, -1)), notes: make([]note, g.Len()+8),
	}
}

// note returns a pointer that is good until the next call, for the graph may grow.
func (b *builder) note(id graph.ID) *note {
	for int(id) >= len(b.notes) {
		b.notes = append(b.notes, note{})
	}
	return &b.notes[id]
}

// countReader notes one more reader of a node. A kernel applies a scalar factor itself,
// so the readers of cv count as those of v.
func (b *builder) countReader(id graph.ID) {
	if _, id = b.g.Split(id); id == graph.None {
		return
	}
	b.note(id).readers++
	if n := *b.g.Node(id); b.note(id).readers == 1 {
		b.countReader(n.A)
		b.countReader(n.B)
	}
}

func (b *builder) emit(s Step) Register {
	s.Dst = Register(len(b.Steps) + 1)
	b.Steps = append(b.Steps, s)
	return s.Dst
}

func (b *builder) view(v View) Register {
	b.Views = append(b.Views, v)
	return Register(-len(b.Views))
}

// emitInto computes a node in a view.
func (b *builder) emitInto(view Register, id graph.ID) {
	last := b.emit(b.cover(id))
	b.Steps[last-1].Dst, b.note(id).register = view, view
}

// slope returns the part of the gradient that belongs to a window on x.
func (b *builder) slope(window graph.Node) graph.ID {
	return b.g.Leaf(graph.Node{Op: graph.Slope, At: window.At})
}

// emitColumns takes the first partials, as far as their variables are neighbours, and returns the rest.
func (b *builder) emitColumns(partials []graph.Partial) []graph.Partial {
	s := Step{Kernel: SetColumns, At: b.g.Node(partials[0].Leaf).At}
	for _, p := range partials[:min(len(partials), len(s.In))] {
		if leaf := b.g.Node(p.Leaf); leaf.Op != graph.Variable || leaf.At != s.At+s.Len {
			break
		}
		t := b.term(p.Adjoint)
		s.In[s.Len], s.S[s.Len] = b.register(t.rows), b.scalar(t.factor)
		s.Len++
	}
	s.Inputs = uint8(s.Len)
	b.emit(s)
	return partials[s.Len:]
}

// emitDerivative hands the adjoint of a leaf to its variables.
func (b *builder) emitDerivative(k Kernel, leaf graph.Node, adjoint graph.ID) {
	t := b.term(adjoint)
	s := b.step(k, ids{t.rows, leaf.A}, ids{t.factor})
	s.Source, s.At, s.Len = leaf.Source, leaf.At, leaf.Len
	b.emit(s)
}

// finish gives each temporary a register that no live one holds. A step may write where it reads.
func (b *builder) finish() *Program {
	lastReader := make([]int, len(b.Steps)+1)
	for i := range b.Steps {
		for _, r := range b.Steps[i].In[:b.Steps[i].Inputs] {
			lastReader[max(r, 0)] = i
		}
	}
	var free []Register
	for i := range b.Steps {
		s := &b.Steps[i]
		for k, r := range s.In[:s.Inputs] {
			if r < 0 {
				s.In[k] = -1 - r
				continue
			}
			s.In[k] = b.Steps[r-1].Dst
			if lastReader[r] == i {
				free, lastReader[r] = append(free, s.In[k]), 0
			}
		}
		switch {
		case !s.Writes():
			s.Dst = 0
		case s.Dst < 0:
			s.Dst = -1 - s.Dst
		case len(free) > 0:
			s.Dst, free = free[len(free)-1], free[:len(free)-1]
		default:
			s.Dst = Register(len(b.Views) + b.Temporaries)
			b.Temporaries++
		}
	}
	return b.Program
}
