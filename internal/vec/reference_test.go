package vec_test

import (
	"math"
	"math/big"
)

// The references sum power series in precise arithmetic. They share nothing with the generator.

const (
	referenceBits = 128
	reductionBits = 1024 + 2*referenceBits // enough to take whole turns from any float64
)

func precise(x float64) *big.Float { return new(big.Float).SetPrec(referenceBits).SetFloat64(x) }

func plus(a, b *big.Float) *big.Float       { return new(big.Float).Add(a, b) }
func minus(a, b *big.Float) *big.Float      { return new(big.Float).Sub(a, b) }
func times(a, b *big.Float) *big.Float      { return new(big.Float).Mul(a, b) }
func over(a, b *big.Float) *big.Float       { return new(big.Float).Quo(a, b) }
func scaled(a *big.Float, n int) *big.Float { return new(big.Float).SetMantExp(a, n) }

// series adds terms, of which the kth is the one before times x·ratio(k), until they are negligible.
func series(first, x *big.Float, ratio func(k int64) (numerator, denominator int64)) *big.Float {
	sum, term := new(big.Float).Copy(first), new(big.Float).Copy(first)
	var factor big.Float
	for k := int64(1); term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-int(sum.Prec()); k++ {
		numerator, denominator := ratio(k)
		term.Mul(term, x).Mul(term, factor.SetInt64(numerator)).Quo(term, factor.SetInt64(denominator))
		sum.Add(sum, term)
	}
	return sum
}

// twiceAtanh is log((1 + s)/(1 − s)).
func twiceAtanh(s *big.Float) *big.Float {
	return series(scaled(s, 1), times(s, s), func(k int64) (int64, int64) { return 2*k - 1, 2*k + 1 })
}

var (
	unity      = precise(1)
	preciseLn2 = twiceAtanh(over(unity, precise(3)))
	// halfPi is Euler's 1 + 1/3 + (1·2)/(3·5) + ….
	halfPi = series(precise(1).SetPrec(reductionBits), unity, func(k int64) (int64, int64) { return k, 2*k + 1 })
)

func expm1Series(x *big.Float) *big.Float {
	return series(x, x, func(k int64) (int64, int64) { return 1, k + 1 })
}

func preciseExp(x float64) *big.Float {
	x = max(-1000, min(x, 1000)) // as good as 0 and ∞
	n := math.Round(x / math.Ln2)
	return scaled(plus(unity, expm1Series(minus(precise(x), times(precise(n), preciseLn2)))), int(n))
}

func preciseExpm1(x float64) *big.Float {
	if math.Abs(x) < 0.5 {
		return expm1Series(precise(x))
	}
	return minus(preciseExp(x), unity)
}

func preciseLog(x *big.Float) *big.Float {
	m := new(big.Float)
	n := times(x, precise(math.Sqrt2)).MantExp(nil) - 1
	m.SetMantExp(x, -n)
	return plus(times(precise(float64(n)), preciseLn2), twiceAtanh(over(minus(m, unity), plus(m, unity))))
}

func preciseLog1p(x *big.Float) *big.Float {
	if x.MantExp(nil) < 0 {
		return twiceAtanh(over(x, plus(x, precise(2))))
	}
	return preciseLog(plus(x, unity))
}

// preciseSin is sin(x + quadrants·π/2).
func preciseSin(x float64, quadrants int64) *big.Float {
	turns := over(precise(x), halfPi)
	n, _ := plus(turns, precise(math.Copysign(0.5, x))).Int(nil)
	r := times(minus(turns, new(big.Float).SetInt(n)), halfPi).SetPrec(referenceBits)
	n.Add(n, big.NewInt(quadrants))
	first, odd := r, int64(1)
	if n.Bit(0) == 1 {
		first, odd = unity, 0
	}
	y := series(first, times(r, r), func(k int64) (int64, int64) { return -1, (2*k + odd - 1) * (2*k + odd) })
	if n.Bit(1) == 1 {
		y.Neg(y)
	}
	return y
}

func preciseTanh(x float64) *big.Float {
	e := preciseExpm1(2 * x)
	return over(e, plus(e, precise(2)))
}

func preciseSigmoid(x float64) *big.Float { return over(unity, plus(unity, preciseExp(-x))) }

func preciseSoftplus(x float64) *big.Float {
	return plus(precise(max(x, 0)), preciseLog1p(preciseExp(-math.Abs(x))))
}

// ulps is the distance of got from exact, in units of the last place of exact.
func ulps(got float64, exact *big.Float) float64 {
	rounded, _ := exact.Float64()
	switch {
	case math.IsInf(rounded, 0) && got == rounded:
		return 0
	case math.IsInf(rounded, 0) || math.IsNaN(got):
		return math.Inf(1)
	}
	exponent := -1021 // that of the least normal number, whose last place the subnormals share
	if exact.Sign() != 0 {
		exponent = max(exponent, exact.MantExp(nil))
	}
	distance, _ := scaled(minus(precise(got), exact), 53-exponent).Float64()
	return math.Abs(distance)
}
