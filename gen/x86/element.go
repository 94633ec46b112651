package x86

import (
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// An element emits a kernel's formula for one register's worth of elements.
type element struct {
	*sweep
	slot, width int // covers elements slot·width up to (slot+1)·width after the index
	stream      bool
	free        pool
	held        map[*formula.Node]vreg
	later       []*formula.Node // the steps after the one in hand
}

func (e *element) emit() {
	steps := e.k.Steps()
	for i, step := range steps {
		e.later = steps[i+1:]
		if step.Op == formula.Store && i == len(e.k.Body) {
			for _, store := range e.k.Stores { // every load precedes every store
				e.value(store.Args[0])
			}
		}
		args := make([]reg.Register, len(step.Args))
		for j, arg := range step.Args {
			args[j] = e.value(arg)
		}
		e.instruction(step, args)
		for _, arg := range step.Args {
			if e.spent(arg) {
				e.free.release(e.held[arg])
				delete(e.held, arg)
			}
		}
	}
}

// instruction emits one step. Go's assembler lists operands in reverse: the
// destination comes last.
func (e *element) instruction(step *formula.Node, args []reg.Register) {
	var acc reg.Register
	if lanes, ok := e.lanes[step]; ok {
		acc = lanes[e.slot].at(e.width)
	}
	switch step.Op {
	case formula.Add:
		e.add(args[1], args[0], e.result(step))
	case formula.Sub:
		e.sub(args[1], args[0], e.result(step))
	case formula.Mul:
		e.mul(args[1], args[0], e.result(step))
	case formula.Abs:
		if e.ranges() && e.spent(step.Args[0]) {
			e.inherit(step, step.Args[0])
		} else {
			e.and(e.absMask.at(e.width), args[0], e.result(step))
		}
	case formula.MulAdd:
		e.fused(step, args, e.mulAdd231, e.mulAdd213)
	case formula.MulSub:
		e.fused(step, args, e.mulSub231, e.mulSub213)
	case formula.Dot:
		e.mulAdd231(args[1], args[0], acc)
	case formula.Sum:
		e.add(args[0], acc, acc)
	case formula.Max:
		if e.ranges() {
			e.rangeOf(operand.U8(0b1011), args[0], acc, acc) // the larger magnitude, sign cleared
		} else {
			e.max(acc, args[0], acc) // in this order a NaN leaves acc alone
		}
	case formula.Store:
		if e.stream && step.Name == e.k.Streamed.Name {
			e.VMOVNTPD(args[0], e.memory(step.Name))
		} else {
			e.move(e.width, args[0], e.memory(step.Name))
		}
	}
}

// ranges reports whether AVX-512's VRANGEPD takes the place of abs and max. It
// mishandles signalling NaNs, so only kernels that learn of NaNs from a sum use it.
func (e *element) ranges() bool { return e.width*e.elem.Size == 64 && e.k.NaNFrom != "" }

// fused emits ab ± c. The instruction overwrites c or b, so it takes whichever
// is no longer needed, or else a copy of c.
func (e *element) fused(step *formula.Node, args []reg.Register, ontoC, ontoB func(...operand.Op)) {
	b, c := step.Args[1], step.Args[2]
	switch {
	case e.spent(c):
		ontoC(args[0], args[1], e.inherit(step, c))
	case e.spent(b):
		ontoB(args[2], args[0], e.inherit(step, b))
	default:
		dst := e.result(step)
		e.VMOVAPD(args[2], dst)
		ontoC(args[0], args[1], dst)
	}
}

// value returns the register that holds n, and loads a vector on its first use.
func (e *element) value(n *formula.Node) reg.Register {
	if r, ok := e.scalars[n]; ok {
		return r.at(e.width)
	}
	if _, ok := e.held[n]; !ok {
		e.move(e.width, e.memory(n.Name), e.result(n))
	}
	return e.held[n].at(e.width)
}

func (e *element) spent(n *formula.Node) bool {
	_, ok := e.held[n]
	return ok && !formula.Reads(e.later, n)
}

func (e *element) result(n *formula.Node) reg.Register {
	e.held[n] = e.free.take()
	return e.held[n].at(e.width)
}

func (e *element) inherit(n, from *formula.Node) reg.Register {
	e.held[n] = e.held[from]
	delete(e.held, from)
	return e.held[n].at(e.width)
}

func (e *element) memory(vector string) operand.Mem {
	return e.at(vector, e.slot*e.width)
}

// address locates an argument or a result. avo's own Load and Store would move
// a float64 with MOVSD, and legacy SSE amid AVX is slow.
func address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}
