package vec

import (
	"math"
	"math/bits"
)

// Sin sets dstᵢ ← sin(xᵢ).
func (b Backend) Sin(dst, x []float64) {
	if b.SinNear(dst, x) >= trigLimit {
		b.finishFar(dst, 0)
	}
}

// Cos sets dstᵢ ← cos(xᵢ).
func (b Backend) Cos(dst, x []float64) {
	if b.CosNear(dst, x) >= trigLimit {
		b.finishFar(dst, 1)
	}
}

// finishFar replaces each x that a kernel has passed through with sin(x + quadrants·π/2).
func (b Backend) finishFar(dst []float64, quadrants uint64) {
	for i, x := range dst {
		switch {
		case math.IsInf(x, 0):
			dst[i] = math.NaN()
		case math.Abs(x) >= trigLimit:
			n, r := reduceFar(x)
			n += quadrants
			y := dst[i : i+1]
			y[0] = r
			if n&1 == 0 {
				b.SinNear(y, y)
			} else {
				b.CosNear(y, y)
			}
			if n&2 != 0 {
				y[0] = -y[0]
			}
		}
	}
}

// reduceFar splits a finite x with |x| ≥ trigLimit into nπ/2 + r, with |r| ≤ π/4 and n
// modulo 4. It is Payne and Hanek's method: for |x| = m·2ᵉ with a whole m, the bits of
// 2/π above 2¹⁻ᵉ add only whole turns, and 192 from there on are enough.
func reduceFar(x float64) (n uint64, r float64) {
	m, e := math.Float64bits(x)&(1<<52-1)|1<<52, int(math.Float64bits(x)>>52&0x7ff)-1075
	first := uint(e + 62) // counts from the top of the table, whose bit 63 is worth 1
	window := func(i uint) uint64 {
		words := twoOverPi[first/64+i:]
		return words[0]<<(first%64) | words[1]>>(64-first%64)
	}

	// hi and lo are |x|·2/π modulo 4, with 126 bits of fraction.
	hi, lo := bits.Mul64(m, window(1))
	below, _ := bits.Mul64(m, window(2))
	lo, carry := bits.Add64(lo, below, 0)
	hi += m*window(0) + carry

	n = (hi + 1<<61) >> 62
	hi, lo = hi<<2|lo>>62, lo<<2
	roundedUp := hi>>63 != 0
	if roundedUp {
		hi, lo = ^hi, ^lo
	}
	zeros := bits.LeadingZeros64(hi) // no float64 is within 2⁻⁶² of a multiple of π/2
	product, _ := bits.Mul64(hi<<zeros|lo>>(64-zeros), quarterPi)
	r = math.Ldexp(float64(int64(product>>1)), -62-zeros)
	if roundedUp {
		r = -r
	}
	if x < 0 {
		return -n, -r
	}
	return n, r
}
