package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	firstCache    = 48 << 10 // bytes; operands that fit gain nothing from a prefetch
	prefetchAhead = 1024     // bytes
	cacheLine     = 64
)

// mainLoops runs the whole groups of lanes, up to end. The loops differ only in
// how they reach memory, which depends on how far away it is.
func (s *sweep) mainLoops(end reg.Register) {
	lanes := s.k.lanes
	near, far, done := s.label("near", lanes), s.label("far", lanes), s.label("done", lanes)
	if s.far {
		s.Label(string(s.label("long", lanes)))
		if s.k.streamed != nil {
			s.CMPB(address(s.Param("stream")), operand.U8(0))
			s.JE(far)
			s.loop(s.label("stream", lanes), end, true, true)
			s.SFENCE() // non-temporal stores are not ordered otherwise
			s.JMP(done)
		}
		s.loop(far, end, true, false)
		s.JMP(done)
	}

	s.Label(string(s.label("main", lanes)))
	if s.far {
		s.CMPQ(end, operand.U32(firstCache/8/len(s.k.vectors)))
		s.JA(s.label("long", lanes))
	}
	s.loop(near, end, false, false)
	s.Label(string(done))
}

func (s *sweep) loop(top operand.LabelRef, end reg.Register, prefetch, stream bool) {
	s.Label(string(top))
	for _, v := range s.k.vectors {
		if !prefetch || stream && v == s.k.streamed {
			continue
		}
		for offset := 0; offset < 8*s.k.lanes; offset += cacheLine {
			s.PREFETCHT0(operand.Mem{Base: s.base[v.name], Index: s.index, Scale: 8, Disp: prefetchAhead + offset})
		}
	}
	s.group(s.k.lanes, stream)
	s.CMPQ(s.index, end)
	s.JB(top)
}
