package x86

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A sweep is the plan.Sweep of x86.
type sweep struct {
	*unit
	k     *formula.Kernel
	far   bool   // has loops for vectors beyond the first cache
	scope string // begins each label, where a function has several sweeps

	n       operand.Op
	index   reg.Register
	end     reg.Register             // of the main loop
	base    map[string]reg.Register  // each vector's first element
	upper   map[string]reg.Register  // and of its second half, while two halves run abreast
	scalars map[*formula.Node]vreg   // and constants, broadcast
	lanes   map[*formula.Node][]vreg // each result's partial values
	table   reg.Register             // of the constants, if they are not among the scalars
	spills  spillArea
	absMask vreg
	free    pool
}

func emitKernel(c *build.Context, k *formula.Kernel, set isa) {
	begin(c, routine.OfKernel(k), set)

	s := newSweep(newUnit(c, set, k.Elem), k)
	s.far = len(k.Vectors) > 2 // two streams are within the hardware prefetcher's power
	if k.Interleaved {
		s.openSpillArea()
	}
	s.n = c.Load(c.Param("n"), c.GP64())
	for _, v := range k.Vectors {
		s.base[v.Name] = c.Load(c.Param(v.Name+"Ptr"), c.GP64())
	}
	for _, scalar := range k.Scalars {
		s.broadcast(address(c.Param(scalar.Name)), s.scalars[scalar].at(s.perRegister))
	}
	s.run()
	for _, r := range k.Results {
		s.move(1, s.lanes[r][0].at(1), address(c.Return(r.Name)))
	}
	c.VZEROUPPER()
	c.RET()
}

// newSweep reserves the registers that live through the whole sweep. The caller
// fills n, base and scalars.
func newSweep(u *unit, k *formula.Kernel) *sweep {
	s := &sweep{
		unit: u, k: k, index: u.GP64(), free: newPool(lowerBank, k.Elem.Size),
		base: map[string]reg.Register{}, scalars: map[*formula.Node]vreg{}, lanes: map[*formula.Node][]vreg{},
	}
	for _, r := range k.Results {
		for range s.heldLanes() / s.perRegister {
			s.lanes[r] = append(s.lanes[r], s.free.Take())
		}
	}
	for _, scalar := range k.Scalars {
		s.scalars[scalar] = s.free.Take()
	}
	if k.Uses(formula.Abs) {
		s.absMask = s.constant(1<<(8*k.Elem.Size-1) - 1)
	}
	if k.TableName() != "" {
		s.findTable()
		return s
	}
	for _, c := range k.Constants {
		s.scalars[c] = s.constant(c.Bits)
	}
	return s
}

// constant reserves a register, and fills it.
func (s *sweep) constant(bits uint64) vreg {
	r, word := s.free.Take(), s.GP64()
	s.MOVQ(operand.U64(bits), word)
	s.VMOVQ(word, r.at(1))
	s.broadcast(r.at(1), r.at(s.perRegister))
	return r
}

// run leaves each result in the lowest element of its first register.
func (s *sweep) run() { plan.Run(s, s.k.Lanes) }

func (s *sweep) Begin() {
	s.clearLanes()
	s.XORQ(s.index, s.index)
	s.end = s.GP64()
	s.MOVQ(s.n, s.end)
	s.ANDQ(operand.I8(-s.k.Lanes), s.end)
	s.JNZ(s.label("main", s.k.Lanes))
	s.Comment("A short vector skips the folds of lanes that it leaves empty.")
}

func (s *sweep) Main() {
	switch {
	case !s.k.Halved:
		s.mainLoops(s.end, s.k.Lanes, s.k.Lanes)
	case s.inTurn():
		s.halvesInTurn(s.end)
	default:
		s.halvesAbreast(s.end)
	}
}

func (s *sweep) Take(w int) {
	if s.group(w, false); w > 1 {
		s.ADDQ(operand.U8(w), s.index)
	}
}

func (s *sweep) Mark(stage string, w int) { s.Label(string(s.label(stage, w))) }
func (s *sweep) Jump(stage string, w int) { s.JMP(s.label(stage, w)) }

func (s *sweep) JumpIf(set bool, stage string, w int) {
	if s.TESTQ(operand.U32(w), s.n); set {
		s.JNZ(s.label(stage, w))
	} else {
		s.JZ(s.label(stage, w))
	}
}

func (s *sweep) clearLanes() {
	for _, r := range s.k.Results {
		for _, acc := range s.lanes[r] {
			s.VXORPD(acc.at(1), acc.at(1), acc.at(1))
		}
	}
}

// group runs the formula on the next count elements, in lanes 0 to count − 1.
func (s *sweep) group(count int, stream bool) {
	width := min(count, s.perRegister)
	for _, batch := range plan.Schedule(s.k, count/width) {
		e := element{sweep: s, width: width, stream: stream}
		e.emit(batch)
	}
}

func (s *sweep) Fold(w int) {
	if w == s.heldLanes() {
		return // halvesInTurn has done it
	}
	for _, r := range s.k.Results {
		combine, acc := s.combiner(r), s.lanes[r]
		if width := s.perRegister; w >= width {
			for i := range w / width {
				combine(acc[i+w/width].at(width), acc[i].at(width), acc[i].at(width))
			}
			continue
		}
		upper := s.free[0].at(w)
		switch both := acc[0].at(2 * w); w * s.elem.Size {
		case 32:
			s.VEXTRACTF64X4(operand.U8(1), both, upper)
		case 16:
			s.VEXTRACTF128(operand.U8(1), both, upper)
		case 8:
			s.VUNPCKHPD(both, both, upper)
		case 4:
			s.VMOVSHDUP(both, upper)
		}
		combine(upper, acc[0].at(w), acc[0].at(w))
	}
}

func (s *sweep) combiner(result *formula.Node) func(...operand.Op) {
	if result.Op == formula.Max {
		return s.max
	}
	return s.add
}

func (s *sweep) label(stage string, w int) operand.LabelRef {
	return operand.LabelRef(fmt.Sprint(s.scope, stage, w))
}
