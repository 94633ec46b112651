package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A spillArea is room on the stack for the values that have no register. It starts on a cache line.
type spillArea struct {
	start reg.Register
	size  int // in bytes
}

// openSpillArea makes the function check its stack, since the area may be large.
func (s *sweep) openSpillArea() {
	s.Attributes(0)
	s.spills.start = s.GP64()
	s.LEAQ(s.AllocLocal(cacheLine).Offset(cacheLine-1), s.spills.start)
	s.ANDQ(operand.I8(-cacheLine), s.spills.start)
}

// cell locates a register's worth of the spill area, which grows to hold it.
func (e *element) cell(i int) operand.Mem {
	size := e.perRegister * e.elem.Size
	if lacking := (i+1)*size - e.spills.size; lacking > 0 {
		e.AllocLocal(lacking)
		e.spills.size += lacking
	}
	return operand.Mem{Base: e.spills.start, Disp: i * size}
}

func (e *element) Spill(from vreg, cell int) { e.move(e.width, from.at(e.width), e.cell(cell)) }
func (e *element) Restore(cell int, to vreg) { e.move(e.width, e.cell(cell), to.at(e.width)) }
