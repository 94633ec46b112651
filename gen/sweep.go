package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A sweep emits the assembly that runs a kernel over n elements: the loop, the
// tail and the reductions, which are the same for every kernel.
//
// Element i of the main loop goes to lane i mod L. Then, for w = L/2 … 1, lane
// j + w is folded onto lane j, and if w elements remain they go to lanes 0 to
// w − 1. The tail thus needs no masks, and the order of every sum depends on L
// but not on the width of a register.
type sweep struct {
	*build.Context
	k     *kernel
	isa   isa
	far   bool   // has loops for vectors beyond the first cache
	scope string // begins each label, where a function has several sweeps

	n       operand.Op
	index   reg.Register
	base    map[string]reg.Register // each vector's first element
	upper   map[string]reg.Register // and of its second half, while two halves run abreast
	scalars map[*node]vreg          // broadcast
	lanes   map[*node][]vreg        // each result's partial values
	absMask vreg
	free    pool
}

// emitKernel emits the function that stubs declares for k.
func emitKernel(c *build.Context, k *kernel, set isa) {
	c.Function(k.name + set.name)
	c.Attributes(attr.NOSPLIT)
	c.SignatureExpr("func" + k.asmSignature(""))

	s := newSweep(c, k, set)
	s.far = len(k.vectors) > 2 // two streams are within the hardware prefetcher's power
	s.n = c.Load(c.Param("n"), c.GP64())
	for _, v := range k.vectors {
		s.base[v.name] = c.Load(c.Param(v.name+"Ptr"), c.GP64())
	}
	for _, scalar := range k.scalars {
		c.VBROADCASTSD(address(c.Param(scalar.name)), s.scalars[scalar].at(set.width))
	}
	s.run()
	for _, r := range k.results {
		c.VMOVSD(s.lanes[r][0].at(1), address(c.Return(r.name)))
	}
	c.VZEROUPPER()
	c.RET()
}

// newSweep reserves the registers that live through the whole sweep. The caller
// fills n, base and scalars.
func newSweep(c *build.Context, k *kernel, set isa) *sweep {
	s := &sweep{
		Context: c, k: k, isa: set, index: c.GP64(), free: newPool(),
		base: map[string]reg.Register{}, scalars: map[*node]vreg{}, lanes: map[*node][]vreg{},
	}
	for _, r := range k.results {
		for range s.heldLanes() / set.width {
			s.lanes[r] = append(s.lanes[r], s.free.take())
		}
	}
	for _, scalar := range k.scalars {
		s.scalars[scalar] = s.free.take()
	}
	if k.uses(opAbs) {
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
	lanes := s.k.lanes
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
	case !s.k.halved:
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
	for _, r := range s.k.results {
		for _, acc := range s.lanes[r] {
			s.VXORPD(acc.at(1), acc.at(1), acc.at(1))
		}
	}
}

// group runs the formula on the next count elements, in lanes 0 to count − 1.
func (s *sweep) group(count int, stream bool) {
	width := min(count, s.isa.width)
	for slot := range count / width {
		e := element{sweep: s, slot: slot, width: width, stream: stream, free: s.free, held: map[*node]vreg{}}
		e.emit()
	}
}

// fold combines 2w lanes into w.
func (s *sweep) fold(w int) {
	for _, r := range s.k.results {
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

func (s *sweep) combiner(result *node) func(...operand.Op) {
	if result.op == opMax {
		return s.VMAXPD
	}
	return s.VADDPD
}

func (s *sweep) label(stage string, w int) operand.LabelRef {
	return operand.LabelRef(fmt.Sprint(s.scope, stage, w))
}
