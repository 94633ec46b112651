package arm64

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// An opcode is an instruction that Go's assembler lacks. Its bits are those for
// float32, with register 0 in every field.
type opcode struct {
	mnemonic string
	bits     uint32
}

// Each of these sets d from a and b, lane by lane.
var (
	fadd   = opcode{"VFADD", 0x4e20d400}   // a + b
	fsub   = opcode{"VFSUB", 0x4ea0d400}   // a − b
	fmul   = opcode{"VFMUL", 0x6e20dc00}   // ab
	fdiv   = opcode{"VFDIV", 0x6e20fc00}   // a/b
	fabd   = opcode{"VFABD", 0x6ea0d400}   // |a − b|
	fmaxnm = opcode{"VFMAXNM", 0x4e20c400} // the larger, or the one that is not a quiet NaN
	fcmeq  = opcode{"VFCMEQ", 0x4e20e400}  // all ones if a = b, and else 0
	fcmgt  = opcode{"VFCMGT", 0x6ea0e400}  // all ones if a > b, and else 0
)

// These set d from a alone.
var (
	fneg  = opcode{"VFNEG", 0x6ea0f800}  // −a
	fsqrt = opcode{"VFSQRT", 0x6ea1f800} // √a
)

// These take one lane of b.
var (
	fmulByLane = opcode{"VFMUL", 0x4f809000} // ab
	fmlaByLane = opcode{"VFMLA", 0x4f801000} // d + ab, rounded once
)

// encode emits a word, with a, b and d in the fields that Arm calls Rn, Rm and Rd.
func (f *function) encode(op opcode, d, a, b vreg, operands string) {
	word := op.bits | uint32(b)<<16 | uint32(a)<<5 | uint32(d)
	f.emit("WORD $0x%08x // %s %s", word, op.mnemonic, operands)
}

// typed returns op for the function's type.
func (f *function) typed(op opcode) opcode {
	if f.elem == formula.Float64 {
		op.bits |= 1 << 22
	}
	return op
}

// Of lanes of 4 or 8 bytes: the letter of one, and the arrangement of a register of them.
var (
	letters      = map[int]string{4: "S", 8: "D"}
	arrangements = map[int]string{4: "S4", 8: "D2"}
)

func (f *function) lanes(r vreg) string { return r.as(arrangements[f.elem.Size]) }

// operands lists whole registers in the assembler's order.
func operands(arrangement string, d, a, b vreg) string {
	return fmt.Sprintf("%s, %s, %s", b.as(arrangement), a.as(arrangement), d.as(arrangement))
}

func (f *function) apply(op opcode, d, a, b vreg) {
	f.encode(f.typed(op), d, a, b, operands(arrangements[f.elem.Size], d, a, b))
}

func (f *function) applyUnary(op opcode, d, a vreg) {
	f.encode(f.typed(op), d, a, 0, f.lanes(a)+", "+f.lanes(d))
}

// accumulate adds ab to d, rounded once.
func (f *function) accumulate(d, a, b vreg) {
	f.emit("VFMLA %s", operands(arrangements[f.elem.Size], d, a, b))
}

// applyByFirst takes the first lane of b for every lane.
func (f *function) applyByFirst(op opcode, d, a, b vreg) {
	first := b.as(letters[f.elem.Size] + "[0]")
	f.encode(f.typed(op), d, a, b, first+", "+f.lanes(a)+", "+f.lanes(d))
}

// widen converts the lower (0) or upper (1) two float32s of a to float64.
func (f *function) widen(d, a vreg, half int) {
	op := [2]opcode{{"VFCVTL", 0x0e617800}, {"VFCVTL2", 0x4e617800}}[half]
	f.encode(op, d, a, 0, a.as(singles[half])+", "+d.as("D2"))
}

// narrow rounds a to the lower (0) or upper (1) two float32s of d.
func (f *function) narrow(d, a vreg, half int) {
	op := [2]opcode{{"VFCVTN", 0x0e616800}, {"VFCVTN2", 0x4e616800}}[half]
	f.encode(op, d, a, 0, a.as("D2")+", "+d.as(singles[half]))
}

var singles = [2]string{"S2", "S4"}

// andNot sets d to a &^ b.
func (f *function) andNot(d, a, b vreg) {
	f.encode(opcode{"VBIC", 0x4e601c00}, d, a, b, operands("B16", d, a, b))
}

// choose replaces the ones of mask with the bits of a, and its zeros with those of b.
func (f *function) choose(mask, a, b vreg) { f.emit("VBSL %s", operands("B16", mask, a, b)) }

func (f *function) copy(d, a vreg) { f.emit("VMOV %s, %s", a.as("B16"), d.as("B16")) }

func (f *function) clear(registers ...vreg) {
	for _, r := range registers {
		f.emit("VMOVI $0, %s", r.as("B16"))
	}
}

// spread fills d with one lane of a, of the given size.
func (f *function) spread(size, lane int, d, a vreg) {
	f.emit("VDUP %s[%d], %s", a.as(letters[size]), lane, d.as(arrangements[size]))
}
