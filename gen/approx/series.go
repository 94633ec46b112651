package approx

import (
	"math/big"
	"slices"
)

// A Series returns the next coefficient of a power series, given the earlier ones.
type Series func(earlier []*big.Float) *big.Float

// Exp is the series of eˣ.
var Exp = byRatio(func(k int) (int, int) { return 1, k })

// These are series in z = x².
var (
	Cos        = byRatio(func(k int) (int, int) { return -1, (2*k - 1) * 2 * k })
	SinOverX   = byRatio(func(k int) (int, int) { return -1, 2 * k * (2*k + 1) })
	AtanhOverX = byRatio(func(k int) (int, int) { return 2*k - 1, 2*k + 1 })

	// TanhOverX follows from tanh′ = 1 − tanh².
	TanhOverX Series = func(earlier []*big.Float) *big.Float {
		k, square := len(earlier), number(0)
		if k == 0 {
			return number(1)
		}
		for i, c := range earlier {
			square = add(square, mul(c, earlier[k-1-i]))
		}
		return quo(square, number(float64(-2*k-1)))
	}
)

// byRatio is the series that starts at 1, and whose kth coefficient is a given multiple of the one before.
func byRatio(ratio func(k int) (numerator, denominator int)) Series {
	return func(earlier []*big.Float) *big.Float {
		k := len(earlier)
		if k == 0 {
			return number(1)
		}
		numerator, denominator := ratio(k)
		return quo(mul(earlier[k-1], number(float64(numerator))), number(float64(denominator)))
	}
}

// After drops the first n terms of f, and divides the rest by xⁿ.
func (f Series) After(n int) Series {
	dropped := f.first(n)
	return func(earlier []*big.Float) *big.Float { return f(slices.Concat(dropped, earlier)) }
}

func (f Series) first(n int) (coefficients []*big.Float) {
	for range n {
		coefficients = append(coefficients, f(coefficients))
	}
	return coefficients
}

func horner(coefficients []*big.Float, x *big.Float) *big.Float {
	sum := number(0)
	for _, c := range slices.Backward(coefficients) {
		sum = add(mul(sum, x), c)
	}
	return sum
}
