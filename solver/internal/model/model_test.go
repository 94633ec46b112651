package model

import (
	"math"
	"testing"
)

// trialOf describes a step from 0 along the first axis of φ(x₀) + x₁, whose gradient never vanishes.
func trialOf(phi func(float64) (value, slope float64), step float64) *Trial {
	f0, s0 := phi(0)
	f, s := phi(step)
	return &Trial{Step: step, DeltaF: f - f0, Slope0: s0, Slope: s, GG: s*s + 1, GY: s * (s - s0), YY: (s - s0) * (s - s0)}
}

func parabola(x float64) (float64, float64) { return (x - 2) * (x - 2), 2 * (x - 2) }

func TestParabolaIsExact(t *testing.T) {
	for _, step := range []float64{0.2, 1, 3, 50} {
		var m Model
		low, trusted := m.Propose(trialOf(parabola, step))
		if f, _ := parabola(step); !trusted || math.Abs(low.Part*step-2) > 1e-12 || math.Abs(low.Fall-f) > 1e-9 || math.Abs(low.GG-1) > 1e-9 {
			t.Errorf("from %v: %+v, trusted %t", step, low, trusted)
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, p := range map[string]*Trial{
		"far beyond the trial": trialOf(parabola, 0.1),
		"far short of it":      trialOf(parabola, 300),
		"a quartic":            trialOf(func(x float64) (float64, float64) { return math.Pow(x-2, 4), 4 * (x - 2) * (x - 2) * (x - 2) }, 1.5),
		"concave":              trialOf(func(x float64) (float64, float64) { return -x - x*x, -1 - 2*x }, 1),
		"NaN":                  {Step: 1, DeltaF: math.NaN(), Slope0: -1},
	} {
		if low, trusted := new(Model).Propose(p); trusted {
			t.Errorf("%s: trusted %+v", name, low)
		}
	}
}

func TestErrorsAddUpUntilAnEvaluation(t *testing.T) {
	p := trialOf(func(x float64) (float64, float64) { return (x-2)*(x-2) + 1e-4*x*x*x, 2*(x-2) + 3e-4*x*x }, 0.8)
	var m Model
	steps := 0
	for _, trusted := m.Propose(p); trusted && steps < 100; _, trusted = m.Propose(p) {
		m.Take()
		steps++
	}
	m.Reset()
	if _, trusted := m.Propose(p); steps < 2 || steps > 20 || !trusted {
		t.Errorf("%d steps in a row, and trusted %t after an evaluation", steps, trusted)
	}
}

func TestRestsLongerAfterEachMistake(t *testing.T) {
	var m Model
	for _, want := range []int{2, 4, 8} {
		m.Distrust()
		for i := range want + 1 {
			if _, trusted := m.Propose(trialOf(parabola, 1)); trusted != (i == want) {
				t.Fatalf("proposal %d of a rest of %d: trusted %t", i, want, trusted)
			}
		}
	}
}
