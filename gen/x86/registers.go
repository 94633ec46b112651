package x86

import (
	"github.com/mmcloughlin/avo/reg"

	"github.com/hybridcg/hybridcg/gen/plan"
)

// An isa is an instruction set, which to the generator is a register width.
type isa struct {
	name      string
	size      int // of a register, in bytes
	registers int
}

var isas = []isa{{"AVX512", 64, 32}, {"AVX2", 32, 16}}

// A vreg is a vector register, whatever width of it is in use.
type vreg struct {
	reg.VecPhysical
	elemSize int
}

// at returns the narrowest view of r that holds the given number of elements.
func (r vreg) at(width int) reg.Register {
	switch width * r.elemSize {
	case 64:
		return r.AsZ()
	case 32:
		return r.AsY()
	}
	return r.AsX()
}

// A pool holds the vector registers that are free.
type pool = plan.Pool[vreg]

// registers lists the vector registers. AVX2 has the first lowerBank of them, and
// VZEROUPPER skips the rest.
var registers = []reg.VecPhysical{
	reg.X0, reg.X1, reg.X2, reg.X3, reg.X4, reg.X5, reg.X6, reg.X7,
	reg.X8, reg.X9, reg.X10, reg.X11, reg.X12, reg.X13, reg.X14, reg.X15,
	reg.X16, reg.X17, reg.X18, reg.X19, reg.X20, reg.X21, reg.X22, reg.X23,
	reg.X24, reg.X25, reg.X26, reg.X27, reg.X28, reg.X29, reg.X30, reg.X31,
}

const lowerBank = 16

// newPool returns the first count registers.
func newPool(count, elemSize int) (p pool) {
	for _, r := range registers[:count] {
		p = append(p, vreg{r, elemSize})
	}
	return p
}
