// Package progress judges a run: whether it has converged, how noisy f is, whether
// it still gets anywhere, and if not, why. A Monitor sees only scalars, in the caller's units.
package progress

import "math"

// A Point is an iterate or a trial.
type Point struct {
	F, Norm  float64
	Inferred bool // not evaluated
}

// A Status says why a run ends.
type Status int

// The statuses. Those up to StepTolMet are in the order of solver.Criterion.
const (
	Going Status = iota
	GradTolMet
	RelGradTolMet
	FuncTolMet
	StepTolMet
	NoProgress
	Unbounded
	SuspectGradient
)

// Tolerances are those of solver.Settings.
type Tolerances struct{ Grad, RelGrad, Func, Step float64 }

// A Monitor follows one run at a time.
type Monitor struct {
	Tolerances
	TightSearch bool // a line search needs many trials even when all is well

	Best    Point   // the lowest evaluated point; NaN if there is none
	origin  Point   // the start
	size    float64 // the number of variables
	gradTol float64 // the looser of the absolute and the relative tolerance
	noise   noise
	watch   watch
}

// Reset forgets the last run.
func (m *Monitor) Reset() {
	m.Best, m.noise, m.watch = Point{F: math.NaN(), Norm: math.NaN()}, noise{}, watch{}
}

// Begin takes the start of a run in the given number of variables.
func (m *Monitor) Begin(start Point, size float64) {
	m.origin, m.size, m.gradTol = start, size, max(m.Grad, m.RelGrad*start.Norm)
	m.watch.begin(start)
}

// See takes a finite evaluation, and reports whether it is the new Best.
func (m *Monitor) See(p Point) bool {
	if p.F > m.Best.F || p.F == m.Best.F && p.Norm >= m.Best.Norm {
		return false
	}
	m.Best = p
	return true
}

// Flat reports whether p's gradient meets a tolerance.
func (m *Monitor) Flat(p Point) bool { return p.Norm <= m.gradTol }

// Solved returns the tolerance on the gradient by which p is the answer, or Going.
func (m *Monitor) Solved(p Point) Status {
	switch {
	case !m.Flat(p) || !m.Trustworthy(p):
		return Going
	case p.Norm > m.Grad:
		return RelGradTolMet
	}
	return GradTolMet
}

// Trustworthy reports whether p may be the answer: it was evaluated, and is no worse than the start.
func (m *Monitor) Trustworthy(p Point) bool {
	return !p.Inferred && p.F <= m.origin.F+rounding*math.Abs(m.origin.F)
}

// SmallChange applies the optional tolerances to a step of the given length that lowers the objective by fall, to f.
func (m *Monitor) SmallChange(fall, f, length float64) Status {
	switch {
	case m.Func > 0 && math.Abs(fall) <= m.Func*math.Abs(f):
		return FuncTolMet
	case m.Step > 0 && length <= m.Step:
		return StepTolMet
	}
	return Going
}
