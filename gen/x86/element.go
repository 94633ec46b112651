package x86

import (
	"slices"

	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
)

// An element emits a kernel's formula for slots of one register each.
type element struct {
	*sweep
	width  int // a slot covers elements slot·width up to (slot+1)·width after the index
	stream bool
	values plan.Values[vreg]
}

func (e *element) emit(steps plan.Batch) {
	e.values = plan.Values[vreg]{Kernel: e.k, Fixed: e.scalars, Free: e.free, Memory: e}
	e.values.Each(steps, e.instruction)
}

// instruction emits one step. Go's assembler lists operands in reverse: the
// destination comes last.
func (e *element) instruction(step *formula.Node, held []vreg) {
	args := make([]reg.Register, len(held))
	for i, r := range held {
		args[i] = r.at(e.width)
	}
	var acc reg.Register
	if lanes, ok := e.lanes[step]; ok {
		acc = lanes[e.values.Slot()].at(e.width)
	}
	switch step.Op {
	case formula.Add:
		e.add(args[1], args[0], e.result())
	case formula.Sub:
		e.sub(args[1], args[0], e.result())
	case formula.Mul:
		e.mul(args[1], args[0], e.result())
	case formula.Div:
		e.VDIVPD(args[1], args[0], e.result())
	case formula.Sqrt:
		e.VSQRTPD(args[0], e.result())
	case formula.IfLess:
		e.ifLess(args)
	case formula.Abs:
		if e.ranges() && e.values.Spent(step.Args[0]) && e.onlyMaximaRead(step) {
			e.inherit(step.Args[0])
		} else {
			e.and(e.absMask.at(e.width), args[0], e.result())
		}
	case formula.Lesser:
		e.VMINPD(args[1], args[0], e.result())
	case formula.Greater:
		e.VMAXPD(args[1], args[0], e.result())
	case formula.Where:
		e.where(args)
	case formula.Root:
		r := e.result()
		e.VPSUBQ(args[1], args[0], r)
		e.VPADDQ(args[2], r, r)
		e.VPSRLQ(operand.U8(1), r, r)
	case formula.And:
		e.and(args[1], args[0], e.result())
	case formula.Or:
		e.VORPD(args[1], args[0], e.result())
	case formula.Xor:
		e.VXORPD(args[1], args[0], e.result())
	case formula.AddBits:
		e.VPADDQ(args[1], args[0], e.result())
	case formula.SubBits:
		e.VPSUBQ(args[1], args[0], e.result())
	case formula.ShiftLeft:
		e.VPSLLQ(operand.U8(step.Bits), args[0], e.result())
	case formula.ShiftRight:
		e.VPSRLQ(operand.U8(step.Bits), args[0], e.result())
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
func (e *element) where(args []reg.Register) {
	const unequalOrNaN = operand.U8(4)
	if e.width*e.elem.Size == 64 {
		e.VCMPPD(unequalOrNaN, args[2], args[0], reg.K1)
		e.VMOVAPD_Z(args[1], reg.K1, e.result())
		return
	}
	r := e.fresh()
	e.VCMPPD(unequalOrNaN, args[2], args[0], r)
	e.and(args[1], r, r)
}

// ifLess compares as where does.
func (e *element) ifLess(args []reg.Register) {
	const less = operand.U8(1)
	if e.width*e.elem.Size == 64 {
		e.VCMPPD(less, args[1], args[0], reg.K1)
		e.VBLENDMPD(args[2], args[3], reg.K1, e.result())
		return
	}
	r := e.fresh()
	e.VCMPPD(less, args[1], args[0], r)
	e.VBLENDVPD(r, args[2], args[3], r)
}

// ranges reports whether AVX-512's VRANGEPD takes the place of abs and max. It
// mishandles signalling NaNs, so only kernels that learn of NaNs from a sum use it.
func (e *element) ranges() bool { return e.width*e.elem.Size == 64 && e.k.NaNFrom != "" }

// onlyMaximaRead reports whether every reader of n ignores its sign, as VRANGEPD does.
func (e *element) onlyMaximaRead(n *formula.Node) bool {
	return !slices.ContainsFunc(e.k.Steps(), func(step *formula.Node) bool {
		return step.Op != formula.Max && slices.Contains(step.Args, n)
	})
}

// fused emits ab ± c. The instruction overwrites c or b, so it takes whichever
// is no longer needed, or else a copy of c.
func (e *element) fused(step *formula.Node, args []reg.Register, ontoC, ontoB func(...operand.Op)) {
	b, c := step.Args[1], step.Args[2]
	switch {
	case e.values.Spent(c):
		ontoC(args[0], args[1], e.inherit(c))
	case e.values.Spent(b):
		ontoB(args[2], args[0], e.inherit(b))
	default:
		dst := e.fresh()
		e.VMOVAPD(args[2], dst)
		ontoC(args[0], args[1], dst)
	}
}

func (e *element) result() reg.Register { return e.values.Result().at(e.width) }
func (e *element) fresh() reg.Register  { return e.values.Fresh().at(e.width) }

func (e *element) inherit(from *formula.Node) reg.Register { return e.values.Inherit(from).at(e.width) }

// address locates an argument or a result. avo's own Load and Store would move
// a float64 with MOVSD, and legacy SSE amid AVX is slow.
func address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}
