package formula

import (
	"math"

	"github.com/hybridcg/hybridcg/gen/approx"
)

// TrigLimit is the |x| up to which π/2 in three parts reduces x to within a rounding.
const TrigLimit = 1 << 30

const trigReach = 0.7854 // π/4, and a margin for rounding

var (
	halfPi        = approx.Split(approx.HalfPi, 53, 53, 53)
	sinPolynomial = approx.Fit(approx.SinOverX.After(1), 0, trigReach*trigReach, 6, 1)
	cosPolynomial = approx.Fit(approx.Cos.After(1), 0, trigReach*trigReach, 7, 1)
)

// periodic passes a larger x through. Its caller can tell that from a sine, even if dst is x.
func periodic(name, value string, f func(k *Kernel, x, absX *Node) *Node) *Kernel {
	doc := "sets dstᵢ ← " + value + " where |xᵢ| < 2³⁰, and else dstᵢ ← xᵢ. It returns the largest |xᵢ| that is not NaN, or 0"
	return define(name, 16, doc, func(k *Kernel) {
		dst, x := k.vector("dst"), k.vector("x")
		absX := k.abs(x)
		k.reduce(Max, "largest", absX)
		y := f(k, x, absX)
		k.store(dst, k.ifLess(k.abs(x), k.constant(TrigLimit), y, x))
		k.Interleaved = true
	})
}

func (k *Kernel) sin(x, absX *Node) *Node { return k.xor(k.sinAhead(absX, 0), k.sign(x)) }
func (k *Kernel) cos(_, absX *Node) *Node { return k.sinAhead(absX, 1) }

// sinAhead is sin(x + quadrants·π/2). With x = nπ/2 + r, that is sin r, cos r, −sin r or −cos r.
func (k *Kernel) sinAhead(x *Node, quadrants int) *Node {
	n, quadrant := k.nearest(x, 2/math.Pi, quadrants)
	r := k.mulAddExact(n, k.constant(-halfPi[0]), x) // exact
	r = k.mulAddExact(n, k.constant(-halfPi[1]), r)
	r = k.mulAdd(n, k.constant(-halfPi[2]), r)
	z := k.mul(r, r)
	sin := k.odd(sinPolynomial, r, z)
	cos := k.mulAdd(z, k.polynomial(cosPolynomial, z), k.constant(1))
	turn := k.shiftLeft(quadrant, 62) // +0, 2, −0 or −2
	return k.xor(k.ifLess(k.constant(0), k.magnitude(turn), cos, sin), k.sign(turn))
}
