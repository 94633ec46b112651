package arm64

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/plan"
)

// A gpr is a general register.
type gpr uint32

const stackPointer gpr = 31

// locals is the first aligned offset from the stack pointer that is clear of the saved link.
const locals = 16

func (r gpr) String() string {
	if r == stackPointer {
		return "RSP"
	}
	return fmt.Sprintf("R%d", uint32(r))
}

// generalPool leaves out the linker's R16 and R17, the platform's R18, and Go's
// R26 to R30: the closure, the assembler's scratch, g, the frame pointer and the link.
func generalPool() (p plan.Pool[gpr]) {
	for r := range gpr(26) {
		if r < 16 || r > 18 {
			p = append(p, r)
		}
	}
	return p
}

// A vreg is a vector register.
type vreg uint32

// String is the name that loads and stores use.
func (r vreg) String() string { return fmt.Sprintf("F%d", uint32(r)) }

// as names r with an arrangement of lanes, such as D2, or with one lane, such as D[1].
func (r vreg) as(lanes string) string { return fmt.Sprintf("V%d.%s", uint32(r), lanes) }

func vectorPool() (p plan.Pool[vreg]) {
	for r := range vreg(neon.Registers) {
		p = append(p, r)
	}
	return p
}

// A pair holds consecutive elements. That of a scalar names one register twice.
type pair [2]vreg

func pairUp(registers []vreg) (p plan.Pool[pair]) {
	for ; len(registers) >= 2; registers = registers[2:] {
		p = append(p, pair(registers))
	}
	return p
}

func takeSome(p *plan.Pool[vreg], count int) (some []vreg) {
	for range count {
		some = append(some, p.Take())
	}
	return some
}
