package formula

import (
	"math"

	"github.com/hybridcg/hybridcg/gen/approx"
)

// An argument is split into 2ⁿm, with m from one of these up to its double.
const (
	logLowest   = math.Sqrt2 / 2
	log1pLowest = 0.75 // 1 + x changes n at x = −¼ and ½, from where m − 1 is exact
)

var (
	logPolynomial   = fitLog(logLowest, 7)
	log1pPolynomial = fitLog(log1pLowest, 8)
)

// fitLog returns p for log m = 2 atanh s = 2s + s³p(s²), with s = (m − 1)/(m + 1).
func fitLog(lowest float64, terms int) approx.Polynomial {
	s := (2*lowest - 1) / (2*lowest + 1)
	p := approx.Fit(approx.AtanhOverX.After(1), 0, s*s, terms, 1)
	for i := range p {
		p[i] *= 2
	}
	return p
}

func (k *Kernel) log(x *Node) *Node {
	scale := k.ifLess(x, k.constant(0x1p-1022), k.constant(0x1p52), k.constant(1)) // makes a subnormal normal
	carried := k.carry(k.mul(x, scale), logLowest)
	m := k.addBits(k.and(carried, k.pattern(fractionMask)), k.constant(logLowest))
	f := k.sub(m, k.constant(1))
	minusN := k.minusExponent(k.subBits(carried, scale))
	return k.logEdges(x, 0, k.logOfParts(logPolynomial, minusN, f))
}

// log1p takes only n from the rounded 1 + x, and then m − 1 as 2⁻ⁿx − (1 − 2⁻ⁿ).
func (k *Kernel) log1p(x *Node) *Node {
	one := k.constant(1)
	n := k.and(k.subBits(k.add(x, one), k.constant(log1pLowest)), k.pattern(^uint64(fractionMask)))
	scale := k.greater(k.subBits(one, n), k.constant(0)) // the bits of 2⁻¹⁰²⁴ wrap round to −∞
	f := k.sub(k.subBits(x, n), k.sub(one, scale))
	return k.logEdges(x, -1, k.logOfParts(log1pPolynomial, k.minusExponent(n), f))
}

// carry adds to the bits of x so that its exponent changes at 2ⁿ·lowest, and not at 2ⁿ.
func (k *Kernel) carry(x *Node, lowest float64) *Node {
	return k.addBits(x, k.pattern(math.Float64bits(1)-math.Float64bits(lowest)))
}

// minusExponent is −n, for the signed integer n in the top 12 bits of a.
func (k *Kernel) minusExponent(a *Node) *Node {
	shifter := k.constant(0x1p52 + 1<<11)
	return k.sub(shifter, k.xor(k.shiftRight(a, fractionBits), shifter))
}

// logOfParts is n log 2 + log(1 + f). With s = f/(2 + f), the second is
// f − ½f² + s(½f² + s²p(s²)), where the rounding of s touches only the smallest
// term. The signs are arranged so that f = −0 gives −0.
func (k *Kernel) logOfParts(p approx.Polynomial, minusN, f *Node) *Node {
	s := k.div(f, k.add(f, k.constant(2)))
	z := k.mul(s, s)
	series := k.polynomial(p, z)
	halfSquare := k.mul(k.mul(f, k.constant(0.5)), f)
	series = k.mulAdd(z, series, halfSquare)
	small := k.mulAdd(s, series, k.mul(minusN, k.constant(-ln2[1])))
	return k.mulAdd(minusN, k.constant(-ln2[0]), k.sub(f, k.sub(halfSquare, small)))
}

// logEdges is y for a finite x above the pole, and else what a logarithm gives there.
func (k *Kernel) logEdges(x *Node, pole float64, y *Node) *Node {
	edge := k.ifLess(x, k.constant(pole), k.constant(math.NaN()), k.constant(math.Inf(-1)))
	y = k.ifLess(k.constant(pole), x, y, edge)
	return k.ifLess(x, k.constant(math.Inf(1)), y, x)
}
