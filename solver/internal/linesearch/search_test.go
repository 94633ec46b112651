package linesearch

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/optimize/functions"
)

type curve func(step float64) (value, slope float64)

// run searches along phi, and returns the verdict and the number of trials.
func run(t *testing.T, s *Search, phi curve, step, limit float64) (Verdict, int) {
	t.Helper()
	value0, slope0 := phi(0)
	s.Begin(slope0, step, s.Conditions, 1e-15*math.Abs(value0))
	s.Limit(&Limits{Most: limit, Noise: 1e-6 * math.Abs(value0)})
	for trials := 1; trials <= maxTrials+1; trials++ {
		if !(s.Step > 0 && s.Step <= limit) {
			t.Fatalf("trial %d is at %v", trials, s.Step)
		}
		value, slope := phi(s.Step)
		if verdict := s.Next(value-value0, slope, false); verdict != Retry {
			return verdict, trials
		}
	}
	t.Fatal("the search did not end")
	return Fail, 0
}

type gonumFunction interface {
	Func(x []float64) float64
	Grad(grad, x []float64)
}

func along(f gonumFunction) curve {
	return func(step float64) (float64, float64) {
		x, grad := []float64{step}, []float64{0}
		f.Grad(grad, x)
		return f.Func(x), grad[0]
	}
}

// The six functions and their constants are those of Moré and Thuente (1994).
func TestMoreThuente(t *testing.T) {
	for i, c := range []struct {
		f gonumFunction
		Conditions
	}{
		{functions.ConcaveRight{}, Conditions{Armijo: 0.001, Sigma: 0.1}},
		{functions.ConcaveLeft{}, Conditions{Armijo: 0.099, Sigma: 0.1}},
		{functions.Plassmann{L: 39, Beta: 0.01}, Conditions{Armijo: 0.099, Sigma: 0.1}},
		{functions.YanaiOzawaKaneko{Beta1: 0.001, Beta2: 0.001}, Conditions{Armijo: 0.0009, Sigma: 0.001}},
		{functions.YanaiOzawaKaneko{Beta1: 0.01, Beta2: 0.001}, Conditions{Armijo: 0.0009, Sigma: 0.001}},
		{functions.YanaiOzawaKaneko{Beta1: 0.001, Beta2: 0.01}, Conditions{Armijo: 0.0009, Sigma: 0.001}},
	} {
		for _, first := range []float64{1e-3, 1e-1, 1, 1e1, 1e3} {
			t.Run(fmt.Sprintf("function=%d/first=%g", i+1, first), func(t *testing.T) {
				phi, s := along(c.f), Search{Conditions: &c.Conditions}
				verdict, trials := run(t, &s, phi, first, math.MaxFloat64)
				value0, slope0 := phi(0)
				value, slope := phi(s.Step)
				if verdict != Accept || value > value0+c.Armijo*s.Step*slope0 || math.Abs(slope) > -c.Sigma*slope0 {
					t.Errorf("verdict %d at %v, where φ = %v and φ′ = %v", verdict, s.Step, value, slope)
				}
				if trials > 25 {
					t.Errorf("took %d trials", trials)
				}
			})
		}
	}
}

func parabola(offset float64) curve {
	return func(step float64) (float64, float64) { return offset + (step-2)*(step-2), 2 * (step - 2) }
}

func TestParabolaTakesTwoTrials(t *testing.T) {
	for _, offset := range []float64{0, 1e20} { // at 1e20 the values are all rounding
		for _, first := range []float64{0.01, 1, 3, 1e6} {
			if offset > 0 && first < 1 {
				continue // slopes alone are no grounds for a leap
			}
			s := Search{Conditions: &Conditions{Armijo: 1e-10, Sigma: ExactSigma}}
			if verdict, trials := run(t, &s, parabola(offset), first, math.MaxFloat64); verdict != Accept || trials != 2 || math.Abs(s.Step-2) > 1e-9 {
				t.Errorf("offset %g, from %g: verdict %d at %v after %d trials", offset, first, verdict, s.Step, trials)
			}
		}
	}
}

func TestFirstTrialOfAnyMagnitude(t *testing.T) {
	phi := func(step float64) (float64, float64) { return math.Cosh(step - 2), math.Sinh(step - 2) }
	for _, first := range []float64{1e-200, 1e-30, 1e-8, 700, 1e8, 1e30, 1e200} {
		s := Search{Conditions: &Conditions{Armijo: 1e-10, Sigma: ExactSigma}}
		if verdict, trials := run(t, &s, phi, first, math.MaxFloat64); verdict != Accept || math.Abs(s.Step-2) > 1e-8 || trials > 40 {
			t.Errorf("from %g: verdict %d at %v after %d trials", first, verdict, s.Step, trials)
		}
	}
}

// From far on its left, exp(α − wall) − α looks like a line.
func TestNoLeapWithoutEvidence(t *testing.T) {
	for wall := 1.0; wall < 200; wall *= 1.1 {
		s, farthest := Search{Conditions: &Conditions{Armijo: 1e-4, Sigma: 0.1}}, 0.0
		verdict, _ := run(t, &s, func(step float64) (float64, float64) {
			farthest = max(farthest, step)
			return math.Exp(step-wall) - step, math.Exp(step-wall) - 1
		}, 0.3, math.MaxFloat64)
		if verdict != Accept || farthest > 10*wall {
			t.Errorf("wall at %v: verdict %d after a trial at %v", wall, verdict, farthest)
		}
	}
}

func TestTailMustEarnAcceptance(t *testing.T) {
	well := func(step float64) (float64, float64) { return -step * math.Exp(-step), (step - 1) * math.Exp(-step) }
	for _, first := range []float64{9, 30, 1e3, 1e9} {
		s := Search{Conditions: &Conditions{Armijo: 1e-12, Sigma: 0.1}}
		if verdict, _ := run(t, &s, well, first, math.MaxFloat64); verdict != Accept || s.Step > 9 {
			t.Errorf("from %g: verdict %d at %v", first, verdict, s.Step)
		}
	}
}

func TestAlwaysInterpolate(t *testing.T) {
	for interpolate, want := range map[bool]float64{false: 1, true: 2} {
		s := Search{Conditions: &Conditions{Armijo: 1e-4, Sigma: 0.9, AlwaysInterpolate: interpolate}}
		if verdict, _ := run(t, &s, parabola(0), 1, math.MaxFloat64); verdict != Accept || s.Step != want {
			t.Errorf("AlwaysInterpolate %v: verdict %d at %v, want Accept at %v", interpolate, verdict, s.Step, want)
		}
	}
}

func TestOtherVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		phi          curve
		want         Verdict
		step         float64
		contradicted bool
	}{
		"endless fall": {phi: func(a float64) (float64, float64) { return -a, -1 }, want: AtLimit, step: 100},
		"kink":         {phi: func(a float64) (float64, float64) { return math.Abs(a - 3.3), math.Copysign(1, a-3.3) }, want: Fallback, step: 3.3},
		"wall":         {phi: func(a float64) (float64, float64) { return -a + 0*math.Log(3.3-a), -1 }, want: Fallback, step: 3.3},
		"wrong sign":   {phi: func(a float64) (float64, float64) { return a, -1 }, want: Fail, contradicted: true},
		"cliff":        {phi: func(a float64) (float64, float64) { return math.Ceil(a), -1 }, want: Fail},
	} {
		s := Search{Conditions: &Conditions{Armijo: 1e-4, Sigma: 0.1}}
		verdict, _ := run(t, &s, c.phi, 1, 100)
		if verdict != c.want || s.Contradicted() != c.contradicted || verdict != Fail && math.Abs(s.Step-c.step) > 1e-3 {
			t.Errorf("%s: verdict %d at %v, contradicted %v", name, verdict, s.Step, s.Contradicted())
		}
	}
}

// The slopes are those of α²/2 − α. Two trials on either side of its minimum have about the same value,
// so a hump before both changes them by the same factor, as a gradient in other units would.
func TestHumpIsNoFactorOfTheSlopes(t *testing.T) {
	factorAfter := func(near, far float64, value func(float64) float64) float64 {
		s := Search{Conditions: &Conditions{Armijo: 1e-10, Sigma: ExactSigma}}
		s.Begin(-1, far, s.Conditions, 0)
		s.Limit(&Limits{Most: math.MaxFloat64})
		s.Next(value(far*(far/2-1)), far-1, false)
		s.Step = near
		return s.SlopeFactor(value(near*(near/2-1)), near-1)
	}
	for width := 0.1; width < 0.7; width += 0.1 {
		near, far := 1-width, 1+1.001*width
		if got := factorAfter(near, far, func(f float64) float64 { return f / 3 }); math.Abs(got-3) > 1e-12 {
			t.Errorf("trials at %v and %v: the factor is %v, want 3", near, far, got)
		}
		if got := factorAfter(near, far, func(f float64) float64 { return f + 0.15 }); got != 1 {
			t.Errorf("trials at %v and %v: a hump gives the factor %v", near, far, got)
		}
	}
}
