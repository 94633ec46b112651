package x86

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// A unit is an instruction set's arithmetic on one type of element. Instructions
// that only move or clear bits are the same for both types, and are not listed.
type unit struct {
	*build.Context
	elem        formula.Type
	perRegister int // elements

	add, sub, mul, and, max, rangeOf, broadcast func(...operand.Op)
	mulAdd231, mulAdd213, mulSub231, mulSub213  func(...operand.Op)
	mulAdd213One                                func(...operand.Op) // on the lowest element alone
}

func newUnit(c *build.Context, set isa, elem formula.Type) *unit {
	pick := func(double, single func(...operand.Op)) func(...operand.Op) {
		if elem == formula.Float32 {
			return single
		}
		return double
	}
	return &unit{
		Context: c, elem: elem, perRegister: set.size / elem.Size,

		add:          pick(c.VADDPD, c.VADDPS),
		sub:          pick(c.VSUBPD, c.VSUBPS),
		mul:          pick(c.VMULPD, c.VMULPS),
		and:          pick(c.VANDPD, c.VANDPS),
		max:          pick(c.VMAXPD, c.VMAXPS),
		rangeOf:      pick(c.VRANGEPD, c.VRANGEPS),
		broadcast:    pick(c.VBROADCASTSD, c.VBROADCASTSS),
		mulAdd231:    pick(c.VFMADD231PD, c.VFMADD231PS),
		mulAdd213:    pick(c.VFMADD213PD, c.VFMADD213PS),
		mulSub231:    pick(c.VFMSUB231PD, c.VFMSUB231PS),
		mulSub213:    pick(c.VFMSUB213PD, c.VFMSUB213PS),
		mulAdd213One: pick(c.VFMADD213SD, c.VFMADD213SS),
	}
}

// move loads or stores count elements, a power of two.
func (u *unit) move(count int, from, to operand.Op) {
	switch count * u.elem.Size {
	case 4:
		u.VMOVSS(from, to)
	case 8:
		u.VMOVSD(from, to)
	default:
		u.VMOVUPD(from, to)
	}
}
