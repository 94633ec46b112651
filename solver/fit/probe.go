package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A comparison describes the change of the residuals over the move s to the other point, in units of ‖r‖.
type comparison struct {
	change   float64 // ‖Δr‖; +Inf outside the domain
	bend     float64 // ½‖(J⁺ − J)s‖
	mismatch float64 // ‖Δr − ½(J⁺ + J)s‖, which is of third order if J is right
}

func (c comparison) finite() bool { return scalar.Finite(c.change) }

// consistent reports whether the Jacobians explain the change, given the noise of the residuals.
func (c comparison) consistent(noise float64) bool {
	return c.finite() && c.mismatch <= 1e-5*c.change+2*c.bend+8*noise
}

// size measures the move in the model's variables, in which the cost changes by its square.
// A parameter on a plateau has a derivative that bends, but changes nothing.
func (c comparison) size() float64 { return max(c.change, math.Sqrt(min(c.bend, c.change))) }

// probe evaluates the other point, and compares it with the current one.
func (f *Fitter) probe() (seen comparison, err error) {
	q := f.other
	if err = f.objective.evaluate(q, true); err == nil && scalar.Finite(q.norm) {
		if err = f.objective.differentiate(q); err == nil {
			seen = f.compare()
		}
	}
	if !scalar.Finite(q.norm + seen.mismatch) {
		seen, f.step.walled = comparison{change: math.Inf(1)}, true
	}
	return seen, err
}

func (f *Fitter) compare() (c comparison) {
	p, q, s, v, w := f.current, f.other, f.step.s, f.remainder, f.spare
	for j := range s {
		s[j] = q.x[j] - p.x[j]
	}
	vec.Active.Step(v, q.r, p.r, -1)
	c.change = qr.Norm(v) / p.norm
	copy(w, v)
	p.addProduct(v, s, -1)
	q.addProduct(w, s, -1)
	vec.Active.Step(w, v, w, -1) // (J⁺ − J)s
	c.bend = qr.Norm(w) / p.norm / 2
	vec.Active.Axpy(v, w, -0.5)
	c.mismatch = qr.Norm(v) / p.norm
	return c
}

// auditJacobian now and then holds the caller's Jacobian against the last step, since a wrong one
// can make a descent crawl without ever stalling. Only a disagreement costs evaluations.
func (f *Fitter) auditJacobian() error {
	due := f.iterations >= 16 && f.iterations&(f.iterations-1) == 0
	if !due || !f.objective.exact() || !f.step.otherIsKnown || f.compare().consistent(f.noise.residuals) {
		return nil
	}
	return f.measureCurvature()
}
