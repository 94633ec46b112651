// Package model infers the minimum along a line from one trial. Where f is
// quadratic along d, its gradient is linear in α, so that takes no second
// evaluation. A Model sees only scalars.
package model

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// These say when to trust the parabola.
const (
	maxBend          = 0.03     // f's distance from it, relative to its own curve
	minPart, maxPart = 0.01, 16 // the step, as a multiple of the trial's
	maxError         = 0.02     // of the inferred gradient, relative to its norm

	// MaxTrials is the number of trials after which a search is not on a parabola.
	MaxTrials = 3
)

// A Trial describes the point x + αd, whose gradient g differs from the iterate's by y.
type Trial struct {
	Step, DeltaF float64 // α, and the change of f
	Slope0       float64 // dᵀg at the iterate
	Slope        float64 // and at the trial
	GG, GY, YY   float64
	Noise        float64 // in f
}

// A Minimum is the lowest point of the parabola.
type Minimum struct {
	Part float64 // it lies at Part·α
	Fall float64 // from the trial's f
	GG   float64 // ‖g‖² there
}

// A Model tracks how far inferred iterates may be from the truth.
type Model struct {
	gradError  float64 // estimated ‖error‖ of the iterate's gradient
	ValueError float64 // likewise of its f
	proposed   struct{ gradError, valueError float64 }
	mistakes   int // inferred iterates that proved wrong
	rest       int // proposals still to be refused for that
}

// Parabolic is the first of Propose's tests, which most trials fail: the change of f is close to that of the parabola with the same slopes.
func Parabolic(step, deltaF, slope0, slope, noise float64) bool {
	return math.Abs(deltaF-step*(slope0+slope)/2) < maxBend*(step*(slope-slope0)/2)+noise
}

// Propose returns the minimum of the parabola through the iterate and p, and whether it can be trusted.
func (m *Model) Propose(p *Trial) (Minimum, bool) {
	misfit, curve := math.Abs(p.DeltaF-p.Step*(p.Slope0+p.Slope)/2), p.Step*(p.Slope-p.Slope0)/2
	if !Parabolic(p.Step, p.DeltaF, p.Slope0, p.Slope, p.Noise) {
		return Minimum{}, false
	}
	if m.rest > 0 {
		m.rest--
		return Minimum{}, false
	}
	t := p.Slope0 / (p.Slope0 - p.Slope)
	bend, rest := (misfit-p.Noise)/curve, 1-t
	gg := p.GG - rest*(2*p.GY-rest*p.YY)
	gradError := math.Abs(rest) * (m.gradError + 6*scalar.Greater(1e-12, bend)*t*math.Sqrt(p.YY))
	// The sum for gg cancels when the gradient all but vanishes: evaluate then.
	if !(t > minPart && t < maxPart && gradError*gradError <= maxError*maxError*gg && gg > 1e-10*p.GG) {
		return Minimum{}, false
	}
	m.proposed.gradError, m.proposed.valueError = gradError, 2*math.Abs(rest)*misfit
	return Minimum{t, p.Slope * p.Step * rest / 2, gg}, true
}

// Take makes the last proposal the iterate.
func (m *Model) Take() { m.gradError, m.ValueError = m.proposed.gradError, m.proposed.valueError }

// Reset notes that the iterate was evaluated.
func (m *Model) Reset() { m.gradError, m.ValueError = 0, 0 }

// Distrust notes that the iterate was far from the truth: f only looks like a parabola, as
// it does between kinks. The Model then rests, twice as long each time.
func (m *Model) Distrust() {
	m.mistakes = min(m.mistakes+1, 20)
	m.rest = 1 << m.mistakes
}
