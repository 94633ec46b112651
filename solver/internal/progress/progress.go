// Package progress judges a run: which point is best, whether it has converged, how noisy f is,
// whether it still gets anywhere, and if not, why. A Monitor sees only scalars, in the caller's units.
package progress

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A Point is an iterate or a trial.
type Point struct {
	F, Norm  float64
	Leverage float64 // max |gᵢxᵢ|, or NaN if no tolerance needs it
	Inferred bool    // not evaluated
}

// A Status says why a run ends.
type Status int

// The statuses. Those up to ScaledGradTolMet are in the order of solver.Criterion.
const (
	Going Status = iota
	GradTolMet
	RelGradTolMet
	FuncTolMet
	StepTolMet
	ScaledGradTolMet
	NoProgress
	Walled // NoProgress, against a region where f is not finite
	Unbounded
	SuspectGradient
)

// A Monitor follows one run at a time.
type Monitor struct {
	Tolerances
	TightSearch bool // a line search needs many trials even when all is well

	Best   Point   // NaN if there is none
	lowest float64 // the least f evaluated
	floor  float64 // and the least among the candidates for Best
	origin Point   // the start
	wander int     // the iterations that even a short run may go without a record

	goal  goal
	noise noise
	watch watch
}

// New returns a Monitor for runs with the given tolerances.
func New(t Tolerances, tightSearch bool) Monitor {
	m := Monitor{Tolerances: t, TightSearch: tightSearch}
	m.Reset(false)
	return m
}

// SetBest makes p the answer.
func (m *Monitor) SetBest(p Point) { m.Best = p }

// Reset forgets the last run, but for the size of f if the next is warm.
func (m *Monitor) Reset(warm bool) {
	var known float64
	if warm && scalar.Finite(m.Best.F) {
		known = max(m.goal.knownScale, m.scale(m.Best.F))
	}
	m.Best, m.lowest, m.floor = Point{F: math.NaN(), Norm: math.NaN()}, math.Inf(1), math.Inf(1)
	m.origin.F, m.goal, m.noise, m.watch = math.Inf(1), goal{knownScale: known}, noise{}, watch{}
}

// Begin takes the start of a run in the given number of variables.
func (m *Monitor) Begin(start Point, size float64) {
	m.origin, m.wander = start, 20+int(min(size, 100))
	m.goal.begin(&m.Tolerances, start)
	m.watch.begin(start)
}

// See takes a finite evaluation, and reports whether it is the new Best: the one with
// the least gradient among those whose f ties for the lowest.
func (m *Monitor) See(p Point) bool {
	if p.F < m.lowest {
		if m.lowest = p.F; m.lapsed(m.noise.worst, m.noise.at) {
			m.noise = noise{}
		}
	}
	if m.goal.passed && p.Norm > m.Grad {
		return false
	}
	if p.F < m.floor {
		m.floor = p.F
	}
	if ceiling := m.ceiling(m.floor); p.F > ceiling || m.Best.F <= ceiling && p.Norm >= m.Best.Norm {
		return false
	}
	m.Best = p
	return true
}

// ceiling is the highest value that ties with f, and is no worse than the start beyond rounding.
func (m *Monitor) ceiling(f float64) float64 {
	return scalar.Lesser(f+m.tie(f), m.origin.F+rounding*math.Abs(m.origin.F))
}

// Trustworthy reports whether p may be the answer: it was evaluated, and nothing lower has been.
func (m *Monitor) Trustworthy(p Point) bool { return !p.Inferred && !m.above(p.F, m.lowest) }

// Overtaken reports whether Best is lower than f, beyond noise.
func (m *Monitor) Overtaken(f float64) bool { return m.above(f, m.floor) }

func (m *Monitor) above(f, low float64) bool { return f > low && f > m.ceiling(low) }
