package progress

import (
	"cmp"
	"math"
)

// Tolerances are those of solver.Settings.
type Tolerances struct {
	Grad, RelGrad, ScaledGrad, Func, Step float64

	// Provisional says that nobody chose Grad. Meeting it then makes the run a
	// success, but ends it only once the scaled gradient is small too.
	Provisional bool
}

// enoughScaled is the scaled gradient at which a provisional tolerance ends a run.
const enoughScaled = 1e-4

// A goal is what the tolerances mean for one run.
type goal struct {
	relGrad    float64 // the norm that meets RelGrad
	steep      float64 // a greater norm meets no tolerance
	knownScale float64 // a size of f that the run's own fall may not show
	passed     bool    // an iterate has met the provisional tolerance, and so does Best
}

func (g *goal) begin(t *Tolerances, start Point) {
	g.relGrad = t.RelGrad * start.Norm
	if g.steep = max(t.Grad, g.relGrad); t.ScaledGrad > 0 {
		g.steep = math.Inf(1)
	}
	// A run that starts next to a minimum where f = 0 never sees the size of f. Curvature
	// shows it: a parabola with this slope that bottoms out at 0 has ‖g‖²/2f. A hundredth of
	// that, over the lesser of x and 1, asks for some six digits of x.
	if slope := min(start.Leverage, start.Norm); start.F > 0 && slope > 0 {
		g.knownScale = max(g.knownScale, 0.01*slope*(slope/start.F))
	}
}

// NeedsLeverage is the Norm up to which a Point must have its Leverage.
func (t *Tolerances) NeedsLeverage() float64 {
	switch {
	case t.ScaledGrad > 0:
		return math.Inf(1)
	case t.Provisional:
		return t.Grad
	}
	return -1
}

// scale is the size of f that the scaled gradient divides by.
func (m *Monitor) scale(f float64) float64 { return max(math.Abs(f), m.origin.F-f) }

// Scaled returns the scaled gradient of a point with the given leverage and f.
func (m *Monitor) Scaled(leverage, f float64) float64 {
	if leverage == 0 {
		return 0
	}
	return leverage / m.scale(f)
}

// lever is p's leverage, which overlooks a variable at or near 0. Until a step has
// shown the size of x, each variable therefore counts as at least 1.
func (m *Monitor) lever(p Point) float64 {
	switch {
	case p.F != m.origin.F || p.Norm != m.origin.Norm || p.Norm == 0:
		return p.Leverage
	case p.Leverage == 0:
		return math.Inf(1)
	}
	return max(p.Leverage, p.Norm)
}

// level reports whether p's leverage is within a tolerance of the given size of f. A bad start inflates that size, so
// there must be a second sign: the leverage is small beside f itself; or f has vanished as a parabola's
// would, and x is close to where it does; or, for a minimum at x = 0, f has vanished further still.
func (m *Monitor) level(p Point, tolerance, scale float64) bool {
	lever, f := m.lever(p), math.Abs(p.F)
	if !(lever <= tolerance*scale) {
		return false
	}
	small, vanished := math.Sqrt(tolerance), tolerance*tolerance*scale
	return lever <= small*f || f <= vanished && f <= small*lever || f <= tolerance*vanished
}

// settled reports whether the provisional tolerance may end the run at p.
func (m *Monitor) settled(p Point) bool {
	scale := m.scale(p.F)
	if p.F >= 0 { // or else the minimum was not 0
		scale = max(scale, m.goal.knownScale)
	}
	return m.level(p, min(cmp.Or(m.ScaledGrad, enoughScaled), enoughScaled), scale)
}

// meets returns the tolerance that p's gradient meets, or Going.
func (m *Monitor) meets(p Point) Status {
	switch {
	case p.Norm <= m.Grad && (!m.Provisional || m.settled(p)):
		return GradTolMet
	case p.Norm <= m.goal.relGrad:
		return RelGradTolMet
	case m.ScaledGrad > 0 && m.level(p, m.ScaledGrad, m.scale(p.F)):
		return ScaledGradTolMet
	}
	return Going
}

// Suffices reports whether p's gradient is so small that its line need not be searched further. The scaled
// gradient cannot say so: it is small wherever x is, however far there is to go.
func (m *Monitor) Suffices(p Point) bool {
	return p.Norm <= m.Grad && !m.goal.passed || p.Norm <= m.goal.relGrad
}

// Steep reports whether a gradient's norm is beyond every tolerance. It is a quick way to rule out the tests below.
func (m *Monitor) Steep(norm float64) bool { return norm > m.goal.steep }

// Flat reports whether p's gradient would end the run, or pass it.
func (m *Monitor) Flat(p Point) bool { return m.Suffices(p) || m.meets(p) != Going }

// Solved returns the tolerance on the gradient by which p is the answer, or Going.
func (m *Monitor) Solved(p Point) Status {
	if status := m.meets(p); status != Going && m.Trustworthy(p) {
		return status
	}
	return Going
}

// Pass takes an iterate that is not Solved, and reports whether it is the first to meet
// the provisional tolerance. It is then Best, and only others that meet it can be.
func (m *Monitor) Pass(p Point) bool {
	if !m.Provisional || m.goal.passed || p.Norm > m.Grad || !m.Trustworthy(p) {
		return false
	}
	m.Best, m.floor, m.goal.passed = p, p.F, true
	return true
}

// Passed reports whether the run is a success, however it ends.
func (m *Monitor) Passed() bool { return m.goal.passed }

// BestMeetsScaled reports whether Best has the scaled gradient asked for. That is enough for a run that can get no further.
func (m *Monitor) BestMeetsScaled() bool {
	return m.ScaledGrad > 0 && m.lever(m.Best) <= m.ScaledGrad*m.scale(m.Best.F)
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
