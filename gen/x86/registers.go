package x86

import (
	"slices"

	"github.com/mmcloughlin/avo/reg"
)

// An isa is an instruction set, which to the generator is a register width.
type isa struct {
	name  string
	width int // float64s per register
}

var isas = []isa{{"AVX512", 8}, {"AVX2", 4}}

// A vreg is a vector register, whatever width of it is in use.
type vreg struct{ reg.VecPhysical }

// at returns the narrowest view of r that holds the given number of float64s.
func (r vreg) at(width int) reg.Register {
	switch width {
	case 8:
		return r.AsZ()
	case 4:
		return r.AsY()
	}
	return r.AsX()
}

// A pool holds the vector registers that are free.
type pool []vreg

// newPool leaves out registers 16 to 31, which AVX2 lacks and VZEROUPPER skips.
func newPool() pool {
	return pool{
		{reg.X0}, {reg.X1}, {reg.X2}, {reg.X3}, {reg.X4}, {reg.X5}, {reg.X6}, {reg.X7},
		{reg.X8}, {reg.X9}, {reg.X10}, {reg.X11}, {reg.X12}, {reg.X13}, {reg.X14}, {reg.X15},
	}
}

func (p *pool) take() vreg {
	if len(*p) == 0 {
		panic("out of vector registers: give the kernel fewer lanes")
	}
	r := (*p)[0]
	*p = (*p)[1:]
	return r
}

func (p *pool) release(r vreg) { *p = slices.Insert(slices.Clone(*p), 0, r) }
