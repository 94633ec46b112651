package arm64

import (
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
)

// An element emits a kernel's formula for slots of up to a pair each. With
// less than a register's worth, the idle lanes compute too, and are never read.
type element struct {
	*sweep
	width  int // of a slot
	values plan.Values[pair]
}

// first is the first lane of the slot in hand.
func (e *element) first() int { return e.values.Slot() * e.width }

func (e *element) run(steps plan.Batch) {
	e.values = plan.Values[pair]{Kernel: e.k, Fixed: e.scalars, Free: pairUp(e.free), Memory: e}
	e.values.Each(steps, e.step)
}

func (e *element) step(step *formula.Node, args []pair) {
	switch step.Op {
	case formula.Touch:
		return
	case formula.Store:
		e.write(args[0], step.Name)
		return
	}
	to := e.destination(step)
	if step.Op == formula.MulAdd && e.loads(step.Args[2]) && to[0] != args[2][0] {
		// FMLA overwrites its addend. A second load spares the vector units a copy.
		args[2] = pair(to)
		e.Load(step.Args[2], args[2])
	}
	for half := range e.registersFor(e.width) {
		var in [4]vreg
		for i, arg := range args {
			in[i] = arg[half]
		}
		e.compute(step, to[half], in)
	}
}

// destination keeps clear of the arguments that compute reads after it first writes.
func (e *element) destination(step *formula.Node) []vreg {
	var to pair
	switch step.Op {
	case formula.Dot, formula.Sum, formula.Max:
		return e.partials[step][e.first()/e.perRegister:]
	case formula.Lesser, formula.Greater, formula.IfLess:
		to = e.values.Fresh()
	case formula.Where:
		to = e.over(step.Args[0], step.Args[1])
	case formula.MulAdd, formula.MulSub:
		to = e.over(step.Args[2], step.Args[:2]...)
	default:
		to = e.values.Result()
	}
	return to[:]
}

// over returns the registers of arg if it is spent and none of kept, and else fresh ones.
func (e *element) over(arg *formula.Node, kept ...*formula.Node) pair {
	if e.values.Spent(arg) && !slices.Contains(kept, arg) {
		return e.values.Inherit(arg)
	}
	return e.values.Fresh()
}

// compute emits a step for one register.
func (e *element) compute(step *formula.Node, d vreg, in [4]vreg) {
	a, b, c := in[0], in[1], in[2]
	switch step.Op {
	case formula.Add:
		e.apply(fadd, d, a, b)
	case formula.Sub:
		e.apply(fsub, d, a, b)
	case formula.Mul:
		e.apply(fmul, d, a, b)
	case formula.Div:
		e.apply(fdiv, d, a, b)
	case formula.Sqrt:
		e.applyUnary(fsqrt, d, a)
	case formula.IfLess:
		e.apply(fcmgt, d, b, a)
		e.choose(d, c, in[3])
	case formula.Abs:
		e.apply(fabd, d, a, e.zero) // unlike FABS it quiets a NaN, as Max needs
	case formula.Lesser: // FMIN and FMAX would treat NaNs and zeros otherwise
		e.apply(fcmgt, d, b, a)
		e.choose(d, a, b)
	case formula.Greater:
		e.apply(fcmgt, d, a, b)
		e.choose(d, a, b)
	case formula.Where:
		e.apply(fcmeq, d, a, c)
		e.andNot(d, b, d)
	case formula.Root:
		e.emit("VSUB %s", operands("D2", d, a, b))
		e.emit("VADD %s", operands("D2", d, d, c))
		e.emit("VUSHR $1, %s, %[1]s", d.as("D2"))
	case formula.And:
		e.emit("VAND %s", operands("B16", d, a, b))
	case formula.Or:
		e.emit("VORR %s", operands("B16", d, a, b))
	case formula.Xor:
		e.emit("VEOR %s", operands("B16", d, a, b))
	case formula.AddBits:
		e.emit("VADD %s", operands("D2", d, a, b))
	case formula.SubBits:
		e.emit("VSUB %s", operands("D2", d, a, b))
	case formula.ShiftLeft:
		e.emit("VSHL $%d, %s, %s", step.Bits, a.as("D2"), d.as("D2"))
	case formula.ShiftRight:
		e.emit("VUSHR $%d, %s, %s", step.Bits, a.as("D2"), d.as("D2"))
	case formula.MulAdd:
		if d != c {
			e.copy(d, c)
		}
		e.accumulate(d, a, b)
	case formula.MulSub: // −(c − ab) would have the other sign of zero
		e.applyUnary(fneg, d, c)
		e.accumulate(d, a, b)
	case formula.Dot:
		e.accumulate(d, a, b)
	case formula.Sum:
		e.apply(fadd, d, d, a)
	case formula.Max:
		e.apply(fmaxnm, d, d, a)
	default:
		panic(fmt.Sprintf("%s has an operation that NEON lacks: %d", e.k.Name, step.Op))
	}
}

// loads reports whether n comes from memory.
func (e *element) loads(n *formula.Node) bool {
	return n.Op == formula.Vector || n.Op == formula.Constant && e.k.Interleaved
}

// Load reads a constant, or a vector's elements. It widens those of a narrow vector.
func (e *element) Load(n *formula.Node, to pair) {
	if n.Op == formula.Constant {
		e.loadConstant(n, to)
		return
	}
	vector := n.Name
	size := e.k.Storage(vector).Size
	if size == e.elem.Size {
		e.load(e.width*size, e.next[vector], e.first()*size, to[:]...)
		return
	}
	e.load(e.width*size, e.next[vector], e.first()*size, to[1])
	for half := range e.registersFor(e.width) {
		e.widen(to[half], to[1], half)
	}
}

// write stores a vector's elements, and rounds those of a narrow one.
func (e *element) write(from pair, vector string) {
	size := e.k.Storage(vector).Size
	if size != e.elem.Size {
		rounded := e.values.Free[0]
		for half := range e.registersFor(e.width) {
			e.narrow(rounded[0], from[half], half)
		}
		from = rounded
	}
	e.store(e.width*size, e.next[vector], e.first()*size, from[:]...)
}

// cell locates a pair's worth of the frame, which grows to hold it.
func (e *element) cell(i int) (offset int) {
	e.frame = max(e.frame, locals+(i+1)*pairSize)
	return locals + i*pairSize
}

func (e *element) Spill(from pair, cell int) {
	e.store(pairSize, stackPointer, e.cell(cell), from[:]...)
}
func (e *element) Restore(cell int, to pair) { e.load(pairSize, stackPointer, e.cell(cell), to[:]...) }
