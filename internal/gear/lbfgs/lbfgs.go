// Package lbfgs runs libLBFGS and L-BFGS-B as peers in benchmarks. It needs cgo, the
// build tag lbfgs and the libraries (Debian's liblbfgs-dev and liblbfgsb-dev); without
// the tag it still compiles, and New says what is missing.
//
// L-BFGS-B calls the system's BLAS. Add the tag openblas, and that is OpenBLAS at its
// best core type, on one thread.
package lbfgs

import (
	"fmt"
	"math"
	"sync"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/problems"
)

// A Code is one of the libraries, with its line search.
type Code int

// The codes.
const (
	LBFGSB       Code = iota // L-BFGS-B 3.0, the only one that takes bounds
	MoreThuente              // libLBFGS with its default search
	Backtracking             // libLBFGS, backtracking to the Wolfe conditions
)

// A Method is a code and the number of steps that it remembers.
type Method struct {
	Code   Code
	Memory int
}

func (m Method) String() string {
	return fmt.Sprintf("%s-m%d", [...]string{"lbfgsb", "liblbfgs", "liblbfgs-backtracking"}[m.Code], m.Memory)
}

// A Solver is a method set up for one case.
type Solver struct {
	MaxIterations int // 10,000 unless changed

	method       Method
	n            int
	lower, upper []float64
	kinds        []int32 // of each variable's bounds, as L-BFGS-B codes them
	grad, work   []float64
	indices      []int32
}

// Counts are the cost of a run.
type Counts struct{ Iterations, Evaluations int }

var open = sync.OnceValue(load)

// New returns a solver for the size and the bounds of c.
func New(m Method, c problems.Case) (*Solver, error) {
	if err := open(); err != nil {
		return nil, err
	}
	words := (2*int64(m.Memory)+5)*int64(c.N) + 11*int64(m.Memory*m.Memory) + 8*int64(m.Memory)
	switch {
	case c.N < 1 || m.Memory < 1 || words > math.MaxInt32:
		return nil, fmt.Errorf("lbfgs: %v cannot take n = %d", m, c.N)
	case c.Lower != nil && len(c.Lower) != c.N, c.Upper != nil && len(c.Upper) != c.N:
		return nil, fmt.Errorf("lbfgs: the bounds of %s do not have n = %d elements", c.Name, c.N)
	case m.Code != LBFGSB && (c.Lower != nil || c.Upper != nil):
		return nil, fmt.Errorf("lbfgs: %v takes no bounds", m)
	}
	s := &Solver{MaxIterations: defaults.ExperimentIterations, method: m, n: c.N}
	if m.Code == LBFGSB {
		s.grad, s.work, s.indices = make([]float64, c.N), make([]float64, words), make([]int32, 3*c.N)
		s.setBounds(c.Lower, c.Upper)
	}
	return s, nil
}

func (s *Solver) setBounds(lower, upper []float64) {
	s.lower, s.upper, s.kinds = make([]float64, s.n), make([]float64, s.n), make([]int32, s.n)
	copy(s.lower, lower)
	copy(s.upper, upper)
	for i := range s.kinds {
		below, above := lower != nil && !math.IsInf(lower[i], 0), upper != nil && !math.IsInf(upper[i], 0)
		switch {
		case below && above:
			s.kinds[i] = 2
		case below:
			s.kinds[i] = 1
		case above:
			s.kinds[i] = 3
		}
	}
}

// Minimize minimises f from x and leaves the answer in x. It stops when the largest
// component of the projected gradient is at most 1e-6, after MaxIterations, or when
// the library gives up. No test on the fall of f is set. Only x tells which it was.
func (s *Solver) Minimize(f func(grad, x []float64) float64, x []float64) Counts {
	if len(x) != s.n {
		panic(fmt.Sprintf("lbfgs: x has %d elements, want %d", len(x), s.n))
	}
	return s.minimize(f, x, defaults.GradTol, s.MaxIterations)
}

// Cross has C call an empty objective reps times, as Minimize would. Its time is the
// cost of cgo, which a C program would not pay.
func (s *Solver) Cross(reps int) { cross(func(_, _ []float64) float64 { return 0 }, reps) }

// Missing says why the libraries cannot run here, or is empty.
func Missing() string {
	if err := open(); err != nil {
		return err.Error()
	}
	return ""
}
