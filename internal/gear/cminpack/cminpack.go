// Package cminpack runs MINPACK's lmder as a peer in benchmarks. It needs cgo, the build tag cminpack
// and the library (Debian's libcminpack-dev); without the tag it still compiles, and New says what is missing.
package cminpack

import (
	"errors"
	"fmt"
	"math"
)

// A Solver is lmder's work space for one size, with its advised scaling and first radius.
type Solver struct {
	// Tolerance is ftol and xtol. It is 1e-15 unless changed, which goes about as far as package fit does.
	Tolerance float64
	// MaxEvaluations limits the calls for residuals. It is 10,000 unless changed.
	MaxEvaluations int

	rows, n int
	work    []float64
	pivots  []int32
}

// Counts are the cost of a run. A call for the Jacobian is not one for the residuals.
type Counts struct{ Residuals, Jacobians int }

var errAbsent = errors.New("cminpack: needs cgo and -tags cminpack")

// New returns a Solver for n parameters and at least as many rows.
func New(rows, n int) (*Solver, error) {
	switch {
	case !Available:
		return nil, errAbsent
	case n < 1 || rows < n || rows > math.MaxInt32/(n+8):
		return nil, fmt.Errorf("cminpack: lmder cannot take %d rows by %d parameters", rows, n)
	}
	return &Solver{1e-15, 10_000, rows, n, make([]float64, rows*(n+2)+5*n), make([]int32, n)}, nil
}

// Minimize minimises from x and leaves the answer there. Only x tells how the run ended.
// f is like a fit.Func, but stores jac by columns, as MINPACK does.
func (s *Solver) Minimize(f func(r, jac, x []float64), x []float64) Counts {
	if len(x) != s.n {
		panic(fmt.Sprintf("cminpack: x has %d elements, want %d", len(x), s.n))
	}
	return s.minimize(f, x)
}

// Cross has C call an empty function reps times, as Minimize would. Its time is the
// cost of cgo, which a C program would not pay.
func Cross(reps int) { cross(func(_, _, _ []float64) {}, reps) }

// ByColumns adapts a fit.Func to Minimize. It costs time, so it is for counting evaluations.
func ByColumns(f func(r, jac, x []float64), rows, n int) func(r, jac, x []float64) {
	byRows := make([]float64, rows*n)
	return func(r, jac, x []float64) {
		if jac == nil {
			f(r, nil, x)
			return
		}
		f(r, byRows, x)
		for k, e := range byRows {
			jac[k%n*rows+k/n] = e
		}
	}
}
