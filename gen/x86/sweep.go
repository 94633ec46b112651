package x86

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A sweep emits the assembly that runs a kernel over n elements: the loop, the
// tail and the reductions, in the order that package formula lays down.
type sweep struct {
	*build.Context
	k     *formula.Kernel
	isa   isa
	far   bool   // has loops for vectors beyond the first cache
	scope string // begins each label, where a function has several sweeps

	n       operand.Op
	index   reg.Register
	base    map[string]reg.Register  // each vector's first element
	upper   map[string]reg.Register  // and of its second half, while two halves run abreast
	scalars map[*formula.Node]vreg   // broadcast
	lanes   map[*formula.Node][]vreg // each result's partial values
	absMask vreg
	free    pool
}

func emitKernel(c *build.Context, k *formula.Kernel, set isa) {
	begin(c, routine.OfKernel(k), set)

	s := newSweep(c, k, set)
	s.far = len(k.Vectors) > 2 // two streams are within the hardware prefetcher's power
	s.n = c.Load(c.Param("n"), c.GP64())
	for _, v := range k.Vectors {
		s.base[v.Name] = c.Load(c.Param(v.Name+"Ptr"), c.GP64())
	}
	for _, scalar := range k.Scalars {
		c.VBROADCASTSD(address(c.Param(scalar.Name)), s.scalars[scalar].at(set.width))
	}
	s.run()
	for _, r := range k.Results {
		c.VMOVSD(s.lanes[r][0].at(1), address(c.Return(r.Name)))
	}
	c.VZEROUPPER()
	c.RET()
}

// newSweep reserves the registers that live through the whole sweep. The caller
// fills n, base and scalars.
func newSweep(c *build.Context, k *formula.Kernel, set isa) *sweep {
	s := &sweep{
		Context: c, k: k, isa: set, index: c.GP64(), free: newPool(),
		base: map[string]reg.Register{}, scalars: map[*formula.Node]vreg{}, lanes: map[*formula.Node][]vreg{},
	}
	for _, r := range k.Results {
		for range s.heldLanes() / set.width {
			s.lanes[r] = append(s.lanes[r], s.free.take())
		}
	}
	for _, scalar := range k.Scalars {
		s.scalars[scalar] = s.free.take()
	}
	if k.Uses(formula.Abs) {
		s.absMask = s.free.take()
		bits := c.GP64()
		c.MOVQ(operand.U64(math.MaxInt64), bits)
		c.VMOVQ(bits, s.absMask.at(1))
		c.VBROADCASTSD(s.absMask.at(1), s.absMask.at(set.width))
	}
	return s
}

// run leaves each result in the lowest element of its first register.
func (s *sweep) run() {
	lanes := s.k.Lanes
	s.clearLanes()
	s.XORQ(s.index, s.index)

	end := s.GP64()
	s.MOVQ(s.n, end)
	s.ANDQ(operand.I8(-lanes), end)
	s.JNZ(s.label("main", lanes))
	s.Comment("A short vector skips the folds of lanes that it leaves empty.")
	for w := lanes / 2; w > 1; w /= 2 {
		s.TESTQ(operand.U32(w), s.n)
		s.JNZ(s.label("take", w))
	}
	s.JMP(s.label("folded", 1))

	switch {
	case !s.k.Halved:
		s.mainLoops(end, lanes, lanes)
	case s.inTurn():
		s.halvesInTurn(end)
	default:
		s.halvesAbreast(end)
	}

	for w := lanes / 2; w >= 1; w /= 2 {
		if w < lanes/2 || !s.inTurn() {
			s.fold(w)
		}
		s.Label(string(s.label("folded", w)))
		s.TESTQ(operand.U32(w), s.n)
		s.JZ(s.label("taken", w))
		s.Label(string(s.label("take", w)))
		if s.group(w, false); w > 1 {
			s.ADDQ(operand.U8(w), s.index)
		}
		s.Label(string(s.label("taken", w)))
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
	width := min(count, s.isa.width)
	for slot := range count / width {
		e := element{sweep: s, slot: slot, width: width, stream: stream, free: s.free, held: map[*formula.Node]vreg{}}
		e.emit()
	}
}

// fold combines 2w lanes into w.
func (s *sweep) fold(w int) {
	for _, r := range s.k.Results {
		combine, acc := s.combiner(r), s.lanes[r]
		if width := s.isa.width; w >= width {
			for i := range w / width {
				combine(acc[i+w/width].at(width), acc[i].at(width), acc[i].at(width))
			}
			continue
		}
		upper := s.free[0].at(w)
		switch w {
		case 4:
			s.VEXTRACTF64X4(operand.U8(1), acc[0].at(8), upper)
		case 2:
			s.VEXTRACTF128(operand.U8(1), acc[0].at(4), upper)
		case 1:
			s.VUNPCKHPD(acc[0].at(2), acc[0].at(2), upper)
		}
		combine(upper, acc[0].at(w), acc[0].at(w))
	}
}

func (s *sweep) combiner(result *formula.Node) func(...operand.Op) {
	if result.Op == formula.Max {
		return s.VMAXPD
	}
	return s.VADDPD
}

func (s *sweep) label(stage string, w int) operand.LabelRef {
	return operand.LabelRef(fmt.Sprint(s.scope, stage, w))
}
