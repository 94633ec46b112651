package machine

import (
	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A scalarPart is what a program does once in a call.
type scalarPart struct {
	scalars       []float64
	loads, stores []transfer
	before, after []scalarInstruction
	value         *float64
}

// A transfer links a scalar with a variable.
type transfer struct {
	slot *float64
	at   int
}

func newScalarPart(p *schedule.Program) scalarPart {
	s := p.Scalars
	return scalarPart{s, linkTransfers(p.Loads, s), linkTransfers(p.Stores, s), linkScalars(p.Before, s), linkScalars(p.After, s), &s[p.Value]}
}

func (p *scalarPart) load(x []float64) {
	for _, load := range p.loads {
		*load.slot = x[load.at]
	}
}

func linkTransfers(transfers []schedule.Transfer, s []float64) []transfer {
	linked := make([]transfer, len(transfers))
	for i, t := range transfers {
		linked[i] = transfer{&s[t.Slot], t.At}
	}
	return linked
}

// A scalarInstruction is a scalar step with pointers in place of slots.
type scalarInstruction struct {
	op              graph.Op
	dst, a, b, c, d *float64
}

func linkScalars(steps []schedule.ScalarStep, s []float64) []scalarInstruction {
	instructions := make([]scalarInstruction, len(steps))
	for i, step := range steps {
		instructions[i] = scalarInstruction{step.Op, &s[step.Dst], &s[step.A], &s[step.B], &s[step.C], &s[step.D]}
	}
	return instructions
}

func runScalars(instructions []scalarInstruction) {
	for i := range instructions {
		switch in := &instructions[i]; in.op {
		case graph.Mul:
			*in.dst = float64(*in.a**in.b**in.c) + *in.d
		case graph.Div:
			*in.dst = *in.a / *in.b
		default:
			*in.dst = in.op.Eval(*in.a, *in.b)
		}
	}
}
