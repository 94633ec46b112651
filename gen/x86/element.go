package x86

import (
	"slices"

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
	step        *formula.Node   // in hand
	later       []*formula.Node // the steps after it
}

func (e *element) emit() {
	steps := e.k.Steps()
	for i, step := range steps {
		e.step, e.later = step, steps[i+1:]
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
	case formula.Lesser:
		e.VMINPD(args[1], args[0], e.result(step))
	case formula.Greater:
		e.VMAXPD(args[1], args[0], e.result(step))
	case formula.Where:
		e.where(step, args)
	case formula.Root:
		r := e.result(step)
		e.VPSUBQ(args[1], args[0], r)
		e.VPADDQ(args[2], r, r)
		e.VPSRLQ(operand.U8(1), r, r)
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
		e.store(args[0], step.Name)
	}
}

// where compares into a mask register at full width, and else into the result.
func (e *element) where(step *formula.Node, args []reg.Register) {
	const unequalOrNaN = operand.U8(4)
	if e.width*e.elem.Size == 64 {
		e.VCMPPD(unequalOrNaN, args[2], args[0], reg.K1)
		e.VMOVAPD_Z(args[1], reg.K1, e.result(step))
		return
	}
	r := e.fresh(step)
	e.VCMPPD(unequalOrNaN, args[2], args[0], r)
	e.and(args[1], r, r)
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
		dst := e.fresh(step)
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
		e.load(n.Name, e.fresh(n))
	}
	return e.held[n].at(e.width)
}

func (e *element) spent(n *formula.Node) bool {
	_, ok := e.held[n]
	return ok && !formula.Reads(e.later, n)
}

// result returns a register for a step that reads its arguments before it writes.
func (e *element) result(step *formula.Node) reg.Register {
	if i := slices.IndexFunc(step.Args, e.spent); i >= 0 {
		return e.inherit(step, step.Args[i])
	}
	return e.fresh(step)
}

// fresh returns a register that holds nothing else. If none is free, a vector
// gives up its own, to be loaded again: no store has run yet.
func (e *element) fresh(n *formula.Node) reg.Register {
	for _, v := range e.k.Vectors {
		if r, ok := e.held[v]; ok && len(e.free) == 0 && !slices.Contains(e.step.Args, v) {
			e.free.release(r)
			delete(e.held, v)
		}
	}
	e.held[n] = e.free.take()
	return e.held[n].at(e.width)
}

func (e *element) inherit(n, from *formula.Node) reg.Register {
	e.held[n] = e.held[from]
	delete(e.held, from)
	return e.held[n].at(e.width)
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
