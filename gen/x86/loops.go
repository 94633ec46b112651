package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	firstCache    = 48 << 10 // bytes; operands that fit gain nothing from a prefetch
	prefetchAhead = 1024     // bytes
	cacheLine     = 64
)

// mainLoops runs groups of count elements up to end, moving on by stride. The
// loops differ only in how they reach memory, which depends on how far away it
// is. They are entered at the label "main".
func (s *sweep) mainLoops(end reg.Register, count, stride int) {
	lanes := s.k.Lanes
	long, far, done := s.label("long", lanes), s.label("far", lanes), s.label("done", lanes)
	loop := func(top operand.LabelRef, prefetch, stream bool) {
		s.Label(string(top))
		if prefetch {
			s.prefetch(count, stream)
		}
		s.group(count, stream)
		s.ADDQ(operand.U8(stride), s.index)
		s.CMPQ(s.index, end)
		s.JB(top)
	}

	if s.far {
		s.Label(string(long))
		if s.k.Streamed != nil {
			s.CMPB(address(s.Param("stream")), operand.U8(0))
			s.JE(far)
			loop(s.label("stream", lanes), true, true)
			s.SFENCE() // non-temporal stores are not ordered otherwise
			s.JMP(done)
		}
		loop(far, true, false)
		s.JMP(done)
	}

	s.Label(string(s.label("main", lanes)))
	if s.far {
		s.CMPQ(s.n, operand.U32(firstCache/s.elem.Size/len(s.k.Vectors)))
		s.JA(long)
	}
	loop(s.label("near", lanes), false, false)
	s.Label(string(done))
}

func (s *sweep) prefetch(count int, stream bool) {
	for _, v := range s.k.Vectors {
		for lane := 0; lane < count && (!stream || v != s.k.Streamed); lane += cacheLine / s.k.Storage(v.Name).Size {
			s.PREFETCHT0(s.at(v.Name, lane).Offset(prefetchAhead))
		}
	}
}

// at locates the element of a vector that goes to the given lane next.
func (s *sweep) at(vector string, lane int) operand.Mem {
	base := s.base[vector]
	if half := s.k.Lanes / 2; s.upper != nil && lane >= half {
		base, lane = s.upper[vector], lane-half
	}
	size := s.k.Storage(vector).Size
	return operand.Mem{Base: base, Index: s.index, Scale: uint8(size), Disp: size * lane}
}
