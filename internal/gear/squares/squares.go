// Package squares holds least-squares problems as residuals with Jacobians: the sums of squares of
// package problems, the rest of Moré, Garbow and Hillstrom's, and seeded families of fits.
package squares

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Problem is a sum of squares and a start.
type Problem struct {
	Name  string
	Rows  int
	Start []float64
	// Eval is a fit.Func. It serves one goroutine at a time.
	Eval func(r, jac, x []float64)
}

// Cost returns the sum of squares at x.
func (p Problem) Cost(x []float64) (sum float64) {
	r := make([]float64, p.Rows)
	p.Eval(r, nil, x)
	for _, e := range r {
		sum += e * e
	}
	return sum
}

// residuals appends them to r. They are complex so that one formula also gives the Jacobian.
type residuals func(r, x []complex128) []complex128

// newProblem differentiates by the complex step, Im r(x + ih)/h, which is exact to rounding.
func newProblem(name string, start []float64, f residuals) Problem {
	const h = 0x1p-300
	z := make([]complex128, len(start))
	values := f(nil, z)
	return Problem{name, len(values), start, func(r, jac, x []float64) {
		for j, v := range x {
			z[j] = complex(v, 0)
		}
		for i, v := range f(values[:0], z) {
			if r[i] = real(v); imag(v) != 0 {
				r[i] = math.NaN()
			}
		}
		for j := 0; jac != nil && j < len(x); j++ {
			z[j] = complex(x[j], h)
			for i, v := range f(values[:0], z) {
				jac[i*len(x)+j] = imag(v) / h
			}
			z[j] = complex(x[j], 0)
		}
	}}
}

// Units map a problem's variables x to Origin + Size·x, and multiply its residuals by Residual.
type Units struct {
	Residual     float64
	Size, Origin []float64
}

// RandomUnits lie within 10^±decades. Half of the origins move, by up to shift times the unit.
func RandomUnits(rng *rand.Rand, n int, decades, shift float64) Units {
	unit := func() float64 { return math.Pow(10, decades*(2*rng.Float64()-1)) }
	u := Units{unit(), make([]float64, n), make([]float64, n)}
	for j := range n {
		if u.Size[j] = unit(); shift > 0 && rng.IntN(2) == 0 {
			u.Origin[j] = math.Copysign(u.Size[j]*math.Pow(shift, rng.Float64()), rng.NormFloat64())
		}
	}
	return u
}

// In returns the problem in other units.
func (p Problem) In(u Units) Problem {
	q, own := p, slices.Clone(p.Start)
	q.Start = make([]float64, len(own))
	for j, x := range own {
		q.Start[j] = u.Origin[j] + u.Size[j]*x
	}
	q.Eval = func(r, jac, x []float64) {
		for j, v := range x {
			own[j] = (v - u.Origin[j]) / u.Size[j]
		}
		p.Eval(r, jac, own)
		for i := range r {
			r[i] *= u.Residual
		}
		for k := range jac {
			jac[k] *= u.Residual / u.Size[k%len(x)]
		}
	}
	return q
}

func re(v float64) complex128    { return complex(v, 0) }
func whole(i int) complex128     { return complex(float64(i), 0) }
func root(v float64) complex128  { return complex(math.Sqrt(v), 0) }
func sq(z complex128) complex128 { return z * z }

// The functions below are right to first order in the imaginary part, which is all that the complex step needs.

func lift(z complex128, value, slope float64) complex128 {
	if imag(z) == 0 {
		return re(value)
	}
	return complex(value, slope*imag(z))
}

func exp(z complex128) complex128  { e := math.Exp(real(z)); return lift(z, e, e) }
func log(z complex128) complex128  { return lift(z, math.Log(real(z)), 1/real(z)) }
func sqrt(z complex128) complex128 { s := math.Sqrt(real(z)); return lift(z, s, 0.5/s) }
func sin(z complex128) complex128  { s, c := math.Sincos(real(z)); return lift(z, s, c) }
func cos(z complex128) complex128  { s, c := math.Sincos(real(z)); return lift(z, c, -s) }
func tanh(z complex128) complex128 { t := math.Tanh(real(z)); return lift(z, t, 1-t*t) }
func atan(z complex128) complex128 { return lift(z, math.Atan(real(z)), 1/(1+real(z)*real(z))) }
func abs(z complex128) complex128  { return lift(z, math.Abs(real(z)), math.Copysign(1, real(z))) }
