package vec_test

import (
	"math"
	"math/big"
)

// A number follows a formula in plain float64 arithmetic and, if exact is set,
// in exact arithmetic too. Then err bounds the distance from exact of any
// evaluation that rounds each operation at most once, fused or not (Higham,
// Accuracy and Stability of Numerical Algorithms, §3.3).
type number struct {
	plain float64
	exact *big.Float
	err   float64
}

const unitRoundoff = 0x1p-53

// wide returns a big.Float that is long enough to round nothing in these tests.
func wide() *big.Float { return new(big.Float).SetPrec(2048) }

func plainly(x float64) number { return number{plain: x} }
func exactly(x float64) number { return number{plain: x, exact: big.NewFloat(x)} }

// size bounds the magnitude of the exact value.
func (a number) size() float64 { return math.Abs(a.plain) + a.err }

// rounded adds one rounding to the error that the operands brought.
func rounded(plain float64, exact *big.Float, inherited float64) number {
	value, _ := exact.Float64()
	return number{plain, exact, inherited + unitRoundoff*(math.Abs(value)+inherited)}
}

func add(a, b number) number {
	if a.exact == nil {
		return plainly(a.plain + b.plain)
	}
	return rounded(a.plain+b.plain, wide().Add(a.exact, b.exact), a.err+b.err)
}

func sub(a, b number) number {
	b.plain = -b.plain
	if b.exact != nil {
		b.exact = wide().Neg(b.exact)
	}
	return add(a, b)
}

func mul(a, b number) number {
	product := float64(a.plain * b.plain)
	if a.exact == nil {
		return plainly(product)
	}
	return rounded(product, wide().Mul(a.exact, b.exact), a.size()*b.err+b.size()*a.err+a.err*b.err)
}

func abs(a number) number {
	a.plain = math.Abs(a.plain)
	if a.exact != nil {
		a.exact = wide().Abs(a.exact)
	}
	return a
}

// total adds the terms. In whatever order that is done, each takes part in at most
// n additions, which cost γₙ = nu/(1 − nu) times the sum of magnitudes.
func total(terms []number, zero number) number {
	sum, inherited, size := zero, 0.0, 0.0
	for _, term := range terms {
		sum, inherited, size = add(sum, term), inherited+term.err, size+term.size()+term.err
	}
	nu := float64(len(terms)) * unitRoundoff
	sum.err = inherited + nu/(1-nu)*size
	return sum
}

// largest takes the maximum, which rounds nothing.
func largest(terms []number, zero number) number {
	most := zero
	for _, term := range terms {
		most.plain, most.err = max(most.plain, term.plain), max(most.err, term.err)
		if most.exact != nil && term.exact.Cmp(most.exact) > 0 {
			most.exact = term.exact
		}
	}
	return most
}

// admits reports whether got is within the bound. Without an exact value it
// asks for the same NaN or infinity, or else for a value close to the plain one.
func (a number) admits(got float64) bool {
	switch {
	case math.IsNaN(a.plain) || math.IsNaN(got):
		return math.IsNaN(a.plain) && math.IsNaN(got)
	case a.exact == nil:
		return got == a.plain || math.Abs(got-a.plain) < 1e-11+1e-15*min(math.Abs(got), math.Abs(a.plain))
	}
	distance, _ := wide().Sub(big.NewFloat(got), a.exact).Float64()
	return math.Abs(distance) <= a.err
}

// choose takes a or b by their plain values. Rounding may choose the other, if that is as near as their errors.
func choose(takeA bool, a, b number) number {
	chosen := b
	if takeA {
		chosen = a
	}
	if math.Abs(a.plain-b.plain) <= 2*(a.err+b.err) {
		chosen.err = 4 * (a.err + b.err)
	}
	return chosen
}

func lesser(a, b number) number           { return choose(a.plain < b.plain, a, b) }
func greater(a, b number) number          { return choose(a.plain > b.plain, a, b) }
func clamp(a, lower, upper number) number { return lesser(upper, greater(lower, a)) }

func where(a, b number) number {
	switch {
	case a.plain != 0:
		return b
	case b.exact == nil:
		return plainly(0)
	}
	return exactly(0)
}

// root is the kernels' estimate of √(a/b), which changes by no greater a share than a or b does.
func root(a, b number) number {
	r := math.Float64frombits((math.Float64bits(a.plain) - math.Float64bits(b.plain) + 2*math.Float64bits(1)) / 2)
	if a.exact == nil {
		return plainly(r)
	}
	return number{r, big.NewFloat(r), 2 * r * (a.err/a.plain + b.err/b.plain + unitRoundoff)}
}
