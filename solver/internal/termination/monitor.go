// Package termination decides when a run ends, and why. It sees only scalars, in the caller's units.
//
// A tolerance that the caller has chosen ends a run at once. Any other success rests on the Newton
// decrement δ = ½gᵀH⁻¹g ≈ f − min f, which depends on neither the units nor the origin of x.
package termination

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/curvature"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A Point is an iterate or a trial.
type Point struct {
	F, Norm  float64
	Leverage float64 // max |gᵢxᵢ|, or NaN if no tolerance needs it
	Inferred bool    // not evaluated
}

// A Status tells the run what to do next.
type Status int

// The statuses. Those up to PrecisionMet are in the order of solver.Criterion.
const (
	Continue Status = iota
	GradTolMet
	RelGradTolMet
	FuncTolMet
	StepTolMet
	ScaledGradTolMet
	PrecisionMet
	ToleranceTooTight // x is the minimum, but rounding keeps ‖g‖ above the caller's tolerance
	Noisy
	NotSmooth
	Blocked // f falls right up to a wall
	Stalled
	Unbounded
	SuspectGradient
	Measure // as Request says, and answer with Measured
)

// A Monitor follows one run at a time.
type Monitor struct {
	tol                  Tolerances
	start, current, best Point
	lowest               float64 // the least f evaluated
	steep                float64 // a greater ‖g‖ meets no tolerance

	noise      noise
	stagnation stagnation
	evidence   evidence
}

// New returns a Monitor for runs with the given tolerances.
func New(tol Tolerances) Monitor {
	return Monitor{tol: tol, best: Point{F: math.NaN(), Norm: math.NaN()}}
}

// Reset forgets the last run, unless the next is warm: that keeps the size of f, and any distrust of a small gradient.
func (m *Monitor) Reset(warm bool) {
	m.best.F, m.best.Norm, m.lowest, m.start.F = math.NaN(), math.NaN(), math.Inf(1), math.Inf(1)
	last := m.evidence
	if m.noise, m.evidence = (noise{}), (evidence{}); warm {
		m.evidence.knownSize = last.knownSize
		if last.distrust > 1 {
			m.evidence.distrust = last.distrust
		}
	}
}

// Begin takes the start, and a warm run's estimate of δ there.
func (m *Monitor) Begin(start Point, decrement float64) Status {
	m.start, m.evidence.decrement = start, decrement
	m.stagnation = stagnation{f: start.F, levelF: start.F, norm: start.Norm, leastNorm: start.Norm, checkAt: patience}
	if m.steep = max(m.tol.Grad, m.tol.RelGrad*start.Norm); m.tol.ScaledGrad > 0 {
		m.steep = math.Inf(1)
	}
	if m.evidence.knownSize == 0 && m.flat(&start) { // at a cold start, that says nothing of a minimum
		m.Distrust()
	}
	return m.Reevaluated(start, Continue)
}

// Best returns the point to hand to the caller. Its F is NaN if there is none.
func (m *Monitor) Best() Point { return m.best }

// SetBest makes p the point to hand to the caller.
func (m *Monitor) SetBest(p Point) { m.best = p }

// Observe takes a finite evaluation, and reports whether it is the new best point: the one with
// the least gradient among those whose f ties for the lowest.
func (m *Monitor) Observe(p Point) bool {
	if p.F < m.lowest {
		if m.lowest = p.F; m.noise.worst > 0 && m.lapsed(m.noise.worst, m.noise.at) {
			m.noise = noise{}
		}
	}
	if ceiling := m.ceiling(); p.F > ceiling || m.best.F <= ceiling && p.Norm >= m.best.Norm {
		return false
	}
	m.best = p
	return true
}

// ceiling is the highest value that ties with the lowest, and is no worse than the start beyond rounding.
func (m *Monitor) ceiling() float64 {
	return scalar.Lesser(m.lowest+m.tie(), m.start.F+rounding*math.Abs(m.start.F))
}

// Overtaken reports whether a point lower than f has been seen, beyond noise.
func (m *Monitor) Overtaken(f float64) bool { return f > m.lowest && f > m.ceiling() }

// fall is how far the run has lowered f.
func (m *Monitor) fall() float64 { return m.start.F - m.lowest }

// A Step is a search that has ended at a new iterate.
type Step struct {
	To                 Point   // if inferred, with the Norm of the trial that it replaced
	Evaluations, Spent int     // by the run, and by this search
	Length, Extent     float64 // of the step, and of x
	Decrement          float64 // the run's own estimate of δ there
	Trouble            Trouble
}

// Moved takes a step.
func (m *Monitor) Moved(step *Step) Status {
	fall := m.current.F - step.To.F
	m.current, m.evidence.decrement = step.To, step.Decrement
	m.evidence.validFor--
	m.noteStep(step, fall)

	status := Continue
	if step.To.Norm <= m.steep || m.tol.Verifies() && m.mayBeNear(step) {
		status = m.checkConvergence(step)
	}
	if small := m.SmallChange(fall, step.To.F, step.Length); small != Continue && status == Continue && step.Trouble&Fallback == 0 && m.trustworthy(&step.To) {
		return small
	}
	if status == Continue && step.Evaluations >= m.stagnation.checkAt {
		return m.checkProgress(step.Evaluations)
	}
	return status
}

// Reevaluated takes an iterate that no step leads to. It returns the criterion that it meets, or else the given status.
func (m *Monitor) Reevaluated(p Point, otherwise Status) Status {
	m.stagnation.noisy = m.stagnation.noisy && !m.Overtaken(m.current.F) // that was elsewhere
	if m.current = p; m.meetsChosen(&p) != Continue && m.trustworthy(&p) {
		return m.meetsChosen(&p)
	} else if m.confirmed() {
		return m.succeed()
	}
	return otherwise
}

// trustworthy reports whether p may be the answer: it was evaluated, and nothing lower has been.
func (m *Monitor) trustworthy(p *Point) bool { return !p.Inferred && !m.Overtaken(p.F) }

// Request says what to measure at the iterate.
func (m *Monitor) Request() curvature.Request {
	g, e := &m.stagnation, &m.evidence
	settled := e.final && !m.falling() && (g.doubtful || g.gainAt <= g.measuredAt)
	return curvature.Request{
		Tolerance: min(m.tolerance(), math.Abs(m.lowest)+m.fall()), Noise: min(m.tie(), m.mostNoise()), Vanishing: min(e.decrement, m.vanishedLevel()),
		Scatter: m.noise.scatter, Doubtful: g.doubtful, Troubled: g.recent != 0 || g.noisy,
		Known: settled || g.failed && g.setbacks > 0 && e.validFor == validSteps || m.meetsChosen(&m.current) != Continue,
	}
}
