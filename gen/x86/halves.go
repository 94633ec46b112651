package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// inTurn reports whether the kernel is halved and the registers hold only one half's lanes.
func (s *sweep) inTurn() bool {
	return s.k.Halved && len(s.k.Results)*s.k.Lanes/s.perRegister >= lowerBank
}

func (s *sweep) heldLanes() int {
	if s.inTurn() {
		return s.k.Lanes / 2
	}
	return s.k.Lanes
}

// halvesAbreast runs both halves of the elements before end in one loop.
func (s *sweep) halvesAbreast(end reg.Register) {
	middle := s.middle(end)
	s.upper = map[string]reg.Register{}
	for _, v := range s.k.Vectors {
		s.upper[v.Name] = s.GP64()
		s.LEAQ(operand.Mem{Base: s.base[v.Name], Index: middle, Scale: uint8(s.elem.Size)}, s.upper[v.Name])
	}
	s.half("both_", middle, s.k.Lanes)
	s.upper = nil
	s.MOVQ(end, s.index)
}

// halvesInTurn keeps the first half's lanes on the stack while it runs the
// second, and then folds the two together.
func (s *sweep) halvesInTurn(end reg.Register) {
	width := s.perRegister
	s.half("lower_", s.middle(end), s.heldLanes())
	saved := map[vreg]operand.Mem{}
	for _, r := range s.k.Results {
		for _, acc := range s.lanes[r] {
			saved[acc] = s.AllocLocal(s.elem.Size * width)
			s.VMOVUPD(acc.at(width), saved[acc])
		}
	}
	s.clearLanes()
	s.half("upper_", end, s.heldLanes())
	for _, r := range s.k.Results {
		for _, acc := range s.lanes[r] {
			s.combiner(r)(saved[acc], acc.at(width), acc.at(width))
		}
	}
}

// middle opens the main part of a halved sweep, and returns end/2.
func (s *sweep) middle(end reg.Register) reg.Register {
	s.Label(string(s.label("main", s.k.Lanes)))
	middle := s.GP64()
	s.MOVQ(end, middle)
	s.SHRQ(operand.U8(1), middle)
	return middle
}

func (s *sweep) half(scope string, end reg.Register, count int) {
	outer := s.scope
	s.scope += scope
	s.JMP(s.label("main", s.k.Lanes))
	s.mainLoops(end, count, s.k.Lanes/2)
	s.scope = outer
}
