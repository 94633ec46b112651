package arm64

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/plan"
	"github.com/hybridcg/hybridcg/gen/routine"
)

// A function is a routine's assembly in the making. It computes in one type of element.
type function struct {
	routine     routine.Routine
	signature   *gotypes.Signature
	elem        formula.Type
	perRegister int // elements

	general plan.Pool[gpr]
	frame   int // bytes
	body    strings.Builder
}

func newFunction(r routine.Routine, elem formula.Type) *function {
	signature, err := gotypes.ParseSignature("func" + r.Signature(""))
	if err != nil {
		panic(err)
	}
	return &function{routine: r, signature: signature, elem: elem, perRegister: neon.Size / elem.Size, general: generalPool()}
}

func (f *function) appendTo(file []byte) []byte {
	return fmt.Appendf(file, "\n// func %s%s\nTEXT ·%[1]s(SB), NOSPLIT, $%[3]d-%d\n%s\tRET\n",
		f.routine.Name+neon.Name, strings.TrimSuffix(f.routine.Signature(""), " ()"), f.frame, f.signature.Bytes(), &f.body)
}

// emit adds an instruction, laid out as by fmt.Printf.
func (f *function) emit(layout string, args ...any) { fmt.Fprintf(&f.body, "\t"+layout+"\n", args...) }

func (f *function) label(name string) { fmt.Fprintf(&f.body, "\n%s:\n", name) }

func (f *function) param(name string) string  { return address(f.signature.Params().Lookup(name)) }
func (f *function) result(name string) string { return address(f.signature.Results().Lookup(name)) }

func address(c gotypes.Component) string {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr.Asm()
}

// word loads a pointer or an integer parameter into a register of its own.
func (f *function) word(param string) gpr {
	r := f.general.Take()
	f.emit("MOVD %s, %v", f.param(param), r)
	return r
}

// bytes loads a parameter that counts elements of type t.
func (f *function) bytes(param string, t formula.Type) gpr {
	r := f.word(param)
	f.emit("LSL $%d, %v", log2(t.Size), r)
	return r
}

// broadcast fills r with the element at an address.
func (f *function) broadcast(from string, r vreg) {
	f.emit("%s %s, %v", moves[f.elem.Size], from, r)
	f.spread(f.elem.Size, 0, r, r)
}

// moves load and store the given number of bytes. A load clears the rest of its register.
var moves = map[int]string{4: "FMOVS", 8: "FMOVD", 16: "FMOVQ"}

// load reads a power of two of bytes, or else whole registers.
func (f *function) load(bytes int, base gpr, offset int, to ...vreg) {
	for ; bytes >= 2*neon.Size; bytes, offset, to = bytes-2*neon.Size, offset+2*neon.Size, to[2:] {
		f.emit("FLDPQ %d(%v), (%v, %v)", offset, base, to[0], to[1])
	}
	if bytes > 0 {
		f.emit("%s %d(%v), %v", moves[bytes], offset, base, to[0])
	}
}

// store is the reverse of load.
func (f *function) store(bytes int, base gpr, offset int, from ...vreg) {
	for ; bytes >= 2*neon.Size; bytes, offset, from = bytes-2*neon.Size, offset+2*neon.Size, from[2:] {
		f.emit("FSTPQ (%v, %v), %d(%v)", from[0], from[1], offset, base)
	}
	if bytes > 0 {
		f.emit("%s %v, %d(%v)", moves[bytes], from[0], offset, base)
	}
}

// registersFor returns how many registers count elements take.
func (f *function) registersFor(count int) int { return (count + f.perRegister - 1) / f.perRegister }

func log2(power int) int { return bits.TrailingZeros(uint(power)) }
