package formula

import "math"

// These operations take the bits of a float64 as an unsigned integer.

const (
	fractionBits = 52
	exponentBias = 1023

	signMask     = 1 << 63
	fractionMask = 1<<fractionBits - 1
)

func (k *Kernel) and(a, b *Node) *Node     { return add(&k.Body, And, "", a, b) }
func (k *Kernel) or(a, b *Node) *Node      { return add(&k.Body, Or, "", a, b) }
func (k *Kernel) xor(a, b *Node) *Node     { return add(&k.Body, Xor, "", a, b) }
func (k *Kernel) addBits(a, b *Node) *Node { return add(&k.Body, AddBits, "", a, b) }
func (k *Kernel) subBits(a, b *Node) *Node { return add(&k.Body, SubBits, "", a, b) }

func (k *Kernel) shiftLeft(a *Node, by uint64) *Node  { return k.shift(ShiftLeft, a, by) }
func (k *Kernel) shiftRight(a *Node, by uint64) *Node { return k.shift(ShiftRight, a, by) }

func (k *Kernel) shift(op Op, a *Node, by uint64) *Node {
	n := add(&k.Body, op, "", a)
	n.Bits = by
	return n
}

// pattern is the constant with the given bits.
func (k *Kernel) pattern(bits uint64) *Node { return k.constant(math.Float64frombits(bits)) }

// sign is ±0, with the sign of a.
func (k *Kernel) sign(a *Node) *Node { return k.and(a, k.pattern(signMask)) }

// magnitude is abs, without a register that is kept for it.
func (k *Kernel) magnitude(a *Node) *Node { return k.and(a, k.pattern(signMask-1)) }

// nearest rounds ca to an integer n, and also returns a number whose low bits hold
// n + offset. Adding 1.5·2⁵² leaves no room for a fraction.
func (k *Kernel) nearest(a *Node, c float64, offset int) (n, low *Node) {
	shifter := k.constant(0x1.8p52 + float64(offset))
	low = k.mulAdd(a, k.constant(c), shifter)
	return k.sub(low, shifter), low
}
