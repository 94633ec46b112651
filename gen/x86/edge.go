package x86

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An edge moves the last vector of a row, which may be only partly there. It masks
// words of 32 bits, and so serves both types. Masked words never fault.
type edge struct {
	*unit
	mask reg.Register
}

// newEdge sets the mask for rows of n ≥ 1 elements, and overwrites n. AVX2 keeps
// the mask in a register from the pool.
func newEdge(u *unit, n reg.Register, free *pool) edge {
	words := n
	u.DECQ(words)
	u.ANDQ(operand.U8(u.perRegister-1), words)
	u.INCQ(words)
	if u.elem.Size == 8 {
		u.ADDQ(words, words)
	}

	bits := u.GP64()
	if u.perRegister*u.elem.Size == 64 {
		u.XORQ(bits, bits)
		u.BTSQ(words, bits)
		u.DECQ(bits)
		u.KMOVW(bits.As32(), reg.K1)
		return edge{u, reg.K1}
	}
	mask, index := free.Take(), (*free)[0]
	u.MOVQ(operand.U64(0x0706050403020100), bits)
	u.VMOVQ(bits, index.AsX())
	u.VPMOVZXBD(index.AsX(), index.AsY())
	u.VMOVQ(words, mask.AsX())
	u.VPBROADCASTD(mask.AsX(), mask.AsY())
	u.VPCMPGTD(index.AsY(), mask.AsY(), mask.AsY())
	return edge{u, mask.AsY()}
}

// load clears the words that are not there.
func (e edge) load(from operand.Mem, to reg.Register) {
	if e.mask.Kind() == reg.KindOpmask {
		e.VMOVUPS_Z(from, e.mask, to)
	} else {
		e.VMASKMOVPS(from, e.mask, to)
	}
}

func (e edge) store(from reg.Register, to operand.Mem) {
	if e.mask.Kind() == reg.KindOpmask {
		e.VMOVUPS(from, e.mask, to)
	} else {
		e.VMASKMOVPS(from, e.mask, to)
	}
}
