package formula

import (
	"math"

	"github.com/hybridcg/hybridcg/gen/approx"
)

const (
	expReach = 0.3466 // ½ log 2, and a margin for rounding

	// Beyond these, eˣ rounds to 0 or overflows.
	expLowest, expHighest = -746, 710
	// Below this, eˣ is lost beside 1.
	expNegligible = -40

	// tanhReach parts the polynomial from the exponential, which loses a bit as tanh falls to ½.
	tanhReach = 0.625
)

var (
	// ln2 is in two parts. The product of the first with an exponent is exact.
	ln2 = approx.Split(approx.Ln2, 42, 53)

	// eʳ = 1 + r + r²p(r). The error counts relative to 1 for exp, and to r for expm1.
	expPolynomial   = approx.Fit(approx.Exp.After(2), -expReach, expReach, 10, 2)
	expm1Polynomial = approx.Fit(approx.Exp.After(2), -expReach, expReach, 11, 1)

	tanhPolynomial = approx.Fit(approx.TanhOverX.After(1), 0, tanhReach*tanhReach, 12, 1)
)

func (k *Kernel) exp(x *Node) *Node {
	return k.expInRange(k.clamp(x, k.constant(expLowest), k.constant(expHighest)))
}

// expInRange applies 2ⁿ in two halves, since it may be out of range itself. The second
// product then overflows, or rounds to a subnormal, as the result should.
func (k *Kernel) expInRange(x *Node) *Node {
	er, exponent := k.expParts(x, 2*exponentBias)
	half := k.shiftRight(exponent, 1)
	rest := k.subBits(exponent, half)
	return k.mul(k.mul(er, k.powerOfTwo(half)), k.powerOfTwo(rest))
}

// expParts splits x into n log 2 + r, and returns eʳ and a number whose low bits hold n + bias.
func (k *Kernel) expParts(x *Node, bias int) (er, exponent *Node) {
	n, exponent := k.nearest(x, math.Log2E, bias)
	r := k.mulAdd(k.constant(-ln2[1]), n, k.mulAdd(n, k.constant(-ln2[0]), x))
	one := k.constant(1)
	return k.mulAddExact(r, k.mulAdd(r, k.polynomial(expPolynomial, r), one), one), exponent
}

// powerOfTwo takes a biased exponent from the low bits of a.
func (k *Kernel) powerOfTwo(a *Node) *Node { return k.shiftLeft(a, fractionBits) }

// expm1 is 2((s − ½) + s·head + s·tail) with s = 2ⁿ⁻¹, which cannot overflow. head + tail
// is eʳ − 1, and head is exact, so nothing is lost where the first two terms cancel.
func (k *Kernel) expm1(x *Node) *Node {
	inRange := k.clamp(x, k.constant(expNegligible), k.constant(expHighest))
	n, exponent := k.nearest(inRange, math.Log2E, exponentBias-1)
	head := k.mulAdd(n, k.constant(-ln2[0]), inRange)
	low := k.mul(n, k.constant(-ln2[1]))
	r := k.add(head, low)
	p := k.polynomial(expm1Polynomial, r)
	tail := k.mulAdd(k.mul(r, r), p, low)
	s := k.powerOfTwo(exponent)
	half := k.mulAdd(s, tail, k.mulAdd(s, head, k.sub(s, k.constant(0.5))))
	whole := k.add(half, half)
	return k.ifLess(k.magnitude(x), k.constant(0x1p-54), x, whole) // halving loses −0, and a subnormal's last bit
}

// tanh is a polynomial near 0, and else 1 − 2/(e²ˣ + 1).
func (k *Kernel) tanh(x *Node) *Node {
	a := k.lesser(k.constant(-expNegligible/2), k.magnitude(x))
	one := k.constant(1)
	er, exponent := k.expParts(k.add(a, a), exponentBias)
	far := k.sub(one, k.div(k.constant(2), k.mulAdd(k.powerOfTwo(exponent), er, one)))
	near := k.odd(tanhPolynomial, a, k.mul(a, a))
	return k.or(k.ifLess(a, k.constant(tanhReach), near, far), k.sign(x))
}

// decay is exp(−|x|).
func (k *Kernel) decay(x *Node) *Node {
	return k.expInRange(k.greater(k.constant(expLowest), k.or(x, k.pattern(signMask))))
}

// sigmoid is c/(1 + e), with e = exp(−|x|), and c = e for x < 0 and else 1. As
// c − c·e/(1 + e), it has the roundings of the quotient in the smaller term.
func (k *Kernel) sigmoid(x *Node) *Node {
	e := k.decay(x)
	quotient := k.div(e, k.sub(k.constant(-1), e))
	c := k.ifLess(x, k.constant(0), e, k.constant(1))
	return k.mulAddExact(c, quotient, c)
}

// softplus is max(x, 0) + log(1 + e), with e = exp(−|x|). From e = ½ on, 1 + e is
// 2(1 + f) with f = (e − 1)/2, which is exact.
func (k *Kernel) softplus(x *Node) *Node {
	e, half, zero := k.decay(x), k.constant(0.5), k.constant(0)
	minusN := k.ifLess(e, half, zero, k.constant(-1))
	f := k.ifLess(e, half, e, k.mulAdd(half, e, k.constant(-0.5)))
	logarithm := k.logOfParts(log1pPolynomial, minusN, f)
	return k.add(k.greater(zero, x), logarithm)
}
