package machine

import (
	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A scalarPart is what a program does once in a call, with pointers in place of slots.
type scalarPart struct {
	scalars       []float64
	loads         []load
	before, after []scalarInstruction
	stores        []store
	value         *float64
}

type (
	load struct {
		slot *float64
		at   int
	}
	scalarInstruction struct {
		op  graph.Op
		dst *float64
		operands
	}
	store struct {
		operands
		at int
	}
	operands struct{ a, b, c, d *float64 }
)

func (o *operands) value() float64 { return float64(*o.a**o.b**o.c) + *o.d }

func newScalarPart(p *schedule.Program) scalarPart {
	s := p.Scalars
	link := func(o schedule.Operands) operands { return operands{&s[o.A], &s[o.B], &s[o.C], &s[o.D]} }
	linkStep := func(step schedule.ScalarStep) scalarInstruction {
		return scalarInstruction{step.Op, &s[step.Dst], link(step.Operands)}
	}
	return scalarPart{
		scalars: s,
		loads:   each(p.Loads, func(l schedule.Load) load { return load{&s[l.Slot], l.At} }),
		before:  each(p.Before, linkStep),
		after:   each(p.After, linkStep),
		stores:  each(p.Stores, func(o schedule.Store) store { return store{link(o.Operands), o.At} }),
		value:   &s[p.Value],
	}
}

func each[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for i := range from {
		to[i] = f(from[i])
	}
	return to
}

func (p *scalarPart) load(x []float64) {
	for _, load := range p.loads {
		*load.slot = x[load.at]
	}
}

func runScalars(instructions []scalarInstruction) {
	for i := range instructions {
		switch in := &instructions[i]; in.op {
		case graph.Mul:
			*in.dst = in.value()
		case graph.Div:
			*in.dst = *in.a / *in.b
		default:
			*in.dst = in.op.Eval(*in.a, *in.b)
		}
	}
}
