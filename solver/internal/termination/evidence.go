package termination

import (
	"cmp"
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/curvature"
)

const (
	epsilon = 0x1p-52
	// negligible is the share of f's size below which δ bears out a small gradient: four digits of x at the worst.
	negligible = 1e-8
	// vanished takes its place, as a share of the fall, once f is that small itself and so has no size.
	vanished = 1e-11
	// floored is the share of f below which δ shows that f does not tend to 0. Where f = |x|ᵖ, δ > f/2.
	floored = 0.25
	// maxDistrust is how much more is asked of δ where a small gradient has proved to mean nothing.
	maxDistrust = 1e7
	// precise is the share of |f| below which δ ends a run that has no small gradient: nine digits of x.
	precise = 1e-18
	// lastDigits is the share of x below which a step calls for a measurement, as rounding will soon stop the run.
	lastDigits = 1e-12
	// validSteps is how long a measurement holds. Newton's method needs no more near a regular minimum.
	validSteps = 4
)

// evidence is what speaks for the iterate being a minimum.
type evidence struct {
	decrement float64 // the latest estimate of δ
	distrust  float64 // by what factor δ was too large when the gradient first met its tolerance; 0 before then
	knownSize float64 // of f, from the earlier runs of a warm Solver

	measured   curvature.Result
	measuredAt float64 // f there
	validFor   int     // more steps
	final      bool    // it was of all of H, and showed a minimum
}

// tolerance is the δ that bears out another sign of a minimum. A constant inflates |f| and a bad start the fall, so f's size is the lesser.
func (m *Monitor) tolerance() float64 {
	if m.start.F == 0 && m.lowest == 0 && m.stagnation.leastNorm < m.start.Norm { // its terms have cancelled, and no step changes it
		return math.MaxFloat64
	}
	size := min(math.Abs(m.lowest), m.fall()) + m.evidence.knownSize
	return max(max(negligible, m.tol.ScaledGrad)*size, m.vanishedLevel(), min(m.tie(), m.mostNoise()))
}

// vanishedLevel is the tolerance if f tends to 0, or else 0.
func (m *Monitor) vanishedLevel() float64 {
	e, f := &m.evidence, math.Abs(m.lowest)
	if level := cmp.Or(m.tol.ScaledGrad*m.tol.ScaledGrad, vanished) * m.fall(); f <= level && !(e.measured.Complete && e.decrement < floored*f) {
		return level
	}
	return 0
}

// Distrust notes that no tolerance on the gradient means anything in these units.
func (m *Monitor) Distrust() { m.evidence.distrust = maxDistrust }

// leastGain is what is left of a parabola's fall when x has all its digits. Less means nothing, even where f tends to 0.
func (m *Monitor) leastGain() float64 { return epsilon * epsilon * m.fall() }

// target is the δ at which the run may end without waiting to stagnate.
func (m *Monitor) target() float64 {
	e, target, floor := &m.evidence, precise*math.Abs(m.lowest), m.leastGain()
	if m.valid() {
		target, floor = target+e.measured.Rounding, max(floor, e.measured.Rounding)
	}
	switch excess := m.gradientExcess(&m.current); {
	case excess <= 1:
		return max(target, floor, m.tolerance()/max(e.distrust, 1))
	case e.decrement > floor && (e.decrement > floor*excess*excess || m.tol.Thorough): // δ falls as ‖g‖², so the tolerance is within reach
		return 0
	}
	return target
}

// mayBeNear is a quick way to rule out checkConvergence where the gradient is steep.
func (m *Monitor) mayBeNear(step *Step) bool {
	return step.Decrement <= precise*math.Abs(m.lowest) || step.Length <= lastDigits*step.Extent || m.evidence.validFor > 0
}

// checkConvergence applies the tolerances on the gradient to the iterate.
func (m *Monitor) checkConvergence(step *Step) Status {
	p, e := &m.current, &m.evidence
	if e.distrust == 0 && m.flat(p) {
		e.distrust = min(max(e.decrement/max(m.tolerance(), vanished*m.fall()), 1), maxDistrust)
	}
	near := m.meetsChosen(p) != Continue && !p.Inferred || m.tol.Verifies() && e.decrement <= m.target()
	switch {
	case near && m.Overtaken(p.F):
		return m.setback(AboveBest)
	case !near && (step.Length > lastDigits*step.Extent || m.stagnation.measuredAt > 0 || !m.tol.Verifies()):
		return Continue
	}
	status := m.Reevaluated(*p, Measure)
	if status == Measure && m.stagnation.measuredAt > 0 && !m.gained(step.Evaluations) {
		return Continue // nothing has changed since the last time
	}
	m.stagnation.doubtful = step.Trouble != 0
	return status
}

// valid reports whether the last measurement describes the iterate: f has fallen about as far as it foretold.
func (m *Monitor) valid() bool {
	e := &m.evidence
	fall, foretold, slack := e.measuredAt-m.lowest, e.measured.Resolved, min(m.tie(), m.mostNoise())+e.measured.Rounding
	return e.validFor > 0 && fall <= 2*foretold+slack && (fall >= foretold/2-slack || e.validFor == validSteps)
}

// confirmed reports whether the iterate is a minimum by a measurement that still holds, or by that of an earlier warm run.
func (m *Monitor) confirmed() bool {
	p, e := &m.current, &m.evidence
	return (e.knownSize > 0 && m.flat(p) || m.tol.Verifies() && m.valid() && m.smooth()) && m.trustworthy(p) && e.decrement <= m.target()
}

// smooth reports whether f agreed with the measured curvature, and the last digits of x cause no more than noise in it, or else all of it.
func (m *Monitor) smooth() bool {
	c, drowned := &m.evidence.measured, m.fall() > 0 && m.noise.measured > lapse*(math.Abs(m.lowest)+m.fall())
	return !drowned && (c.Misfit <= m.tie() || m.flat(m.answer()) && c.Misfit <= m.mostNoise()) && (c.Rounding <= m.mostNoise() || 0 <= m.lowest && m.lowest <= lapse*c.Rounding)
}

// falling reports whether f has fallen by more than the tolerance, or than its own size, since the curvature was last measured.
func (m *Monitor) falling() bool {
	return m.stagnation.measuredAt > 0 && m.evidence.measuredAt-m.lowest > min(m.tolerance(), math.Abs(m.lowest)+m.tie())
}

// Measured takes the curvature at the iterate, or nil if the run has not measured it anew.
func (m *Monitor) Measured(c *curvature.Result, evaluations int) Status {
	e, g, falling := &m.evidence, &m.stagnation, m.falling()
	if status := m.meetsChosen(&m.current); status != Continue && m.trustworthy(&m.current) {
		return status
	}
	resolved := math.Inf(1)
	if c != nil {
		e.measured, e.measuredAt, e.validFor, e.decrement, g.measuredAt = *c, m.current.F, validSteps, c.Decrement, evaluations
		m.learnMeasured(c.Noise)
	}
	if (c != nil || e.final && !falling) && m.smooth() {
		resolved = e.measured.Resolved
	}
	atMinimum, atRounding, doubtful := resolved <= m.tolerance(), resolved <= m.tie(), g.doubtful
	e.final = atMinimum && e.measured.Complete
	stuck := m.countSetback(falling, evaluations) || doubtful && g.noisy && (atRounding || c == nil)

	switch flat := m.flat(m.answer()); {
	case atMinimum && flat && (doubtful || atRounding || resolved <= m.tolerance()/maxDistrust || !e.final && resolved <= m.target()),
		atMinimum && atRounding && m.tol.Verifies() && resolved <= m.target(),
		stuck && (atMinimum || g.wasNoisy && flat && m.tol.ScaledGrad > 0):
		return m.succeed()
	case stuck:
		return m.diagnose()
	}
	return Continue
}

// answer is the point that a success returns.
func (m *Monitor) answer() *Point {
	if m.AnswerIsIterate() {
		return &m.current
	}
	return &m.best
}

// AnswerIsIterate reports whether the iterate is a better answer than the best point, as new evidence of noise can make it.
func (m *Monitor) AnswerIsIterate() bool {
	return m.current.Norm < m.best.Norm && m.trustworthy(&m.current)
}

// succeed names the criterion of a run that stands at a minimum.
func (m *Monitor) succeed() Status {
	m.evidence.knownSize = max(m.evidence.knownSize, m.fall(), math.SmallestNonzeroFloat64)
	switch p := m.answer(); {
	case p.Norm <= m.tol.Grad:
		return GradTolMet
	case m.flat(p):
		return ScaledGradTolMet
	case m.noise.worst > m.mostNoise():
		return Noisy
	case !m.tol.Verifies():
		return ToleranceTooTight
	}
	return PrecisionMet
}

// PassesDefault reports whether a run that a limit cuts short is a success: the best point meets the default tolerance, and nothing speaks against it.
func (m *Monitor) PassesDefault() bool {
	e := &m.evidence
	return m.best.Norm <= m.tol.Grad && m.tol.DefaultGrad && m.smooth() &&
		max(e.decrement, e.measured.Resolved/2-max(e.measuredAt-m.lowest, 0)) <= max(m.tolerance(), slight*m.fall())
}

// Excess is the estimate of f less its minimum, or NaN if no measurement describes the iterate.
func (m *Monitor) Excess() float64 {
	if m.evidence.validFor > 0 && m.valid() || m.evidence.final && !m.falling() {
		return m.evidence.decrement
	}
	return math.NaN()
}
