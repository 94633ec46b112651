package termination

import "math"

// Tolerances are those of solver.Settings, with 0 for one that is not set.
type Tolerances struct {
	Grad, RelGrad, ScaledGrad, Func, Step float64
	DefaultGrad                           bool // nobody chose Grad
	Thorough                              bool // seek Grad until the run stagnates, even if it looks out of reach
}

// Verifies reports whether a run can succeed on anything but a tolerance that ends it at once.
func (t *Tolerances) Verifies() bool { return t.DefaultGrad || t.ScaledGrad > 0 }

// meetsChosen returns the caller's tolerance on ‖g‖ that p meets, or Continue.
func (m *Monitor) meetsChosen(p *Point) Status {
	switch {
	case p.Norm <= m.tol.Grad && !m.tol.DefaultGrad:
		return GradTolMet
	case p.Norm <= m.tol.RelGrad*m.start.Norm && m.tol.RelGrad > 0:
		return RelGradTolMet
	}
	return Continue
}

// gradientExcess is p's gradient over the tolerance that needs verifying: ScaledGrad if that is set, and else the default.
func (m *Monitor) gradientExcess(p *Point) float64 {
	if m.tol.ScaledGrad > 0 {
		return m.ScaledGradient(p.Leverage, p.F) / m.tol.ScaledGrad
	}
	return p.Norm / m.tol.Grad
}

// flat reports whether p's gradient is a sign of a minimum.
func (m *Monitor) flat(p *Point) bool { return m.tol.Verifies() && m.gradientExcess(p) <= 1 }

// ScaledGradient is what Tolerances.ScaledGrad bounds, at a point with the given leverage and f.
func (m *Monitor) ScaledGradient(leverage, f float64) float64 {
	if leverage == 0 {
		return 0
	}
	return leverage / max(math.Abs(f), m.start.F-f)
}

// EndsSearch reports whether p may end the run, so that its line need not be searched further.
func (m *Monitor) EndsSearch(p Point) bool { return p.Norm <= m.steep && m.mayEnd(p) }

func (m *Monitor) mayEnd(p Point) bool {
	e := &m.evidence
	return m.meetsChosen(&p) != Continue || (e.distrust == 0 && m.tol.ScaledGrad == 0 || e.validFor == validSteps) && m.flat(&p)
}

// SmallChange applies the optional tolerances to a step of the given length that lowers the objective by fall, to f.
func (m *Monitor) SmallChange(fall, f, length float64) Status {
	switch {
	case m.tol.Func > 0 && math.Abs(fall) <= m.tol.Func*math.Abs(f):
		return FuncTolMet
	case m.tol.Step > 0 && length <= m.tol.Step:
		return StepTolMet
	}
	return Continue
}
