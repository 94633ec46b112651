package termination

import (
	"fmt"
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/solver/internal/curvature"
)

// Each test here pins one threshold from both sides, by what the Monitor does.

// bracket tries a tenth below a value and a tenth above it.
func bracket[T comparable](t *testing.T, value float64, below, above T, outcome func(v float64) T) {
	t.Helper()
	expect(t, fmt.Sprint("below ", value), outcome(0.9*value), below)
	expect(t, fmt.Sprint("above ", value), outcome(1.1*value), above)
}

// firstDoubt takes steps to the given points, and returns the evaluations by the first that is not simply continued, or 0.
func (r *run) firstDoubt(next func() Step) int {
	for range 200 {
		if r.take(next()) != Continue {
			return r.evaluations
		}
	}
	return 0
}

func stepTo(f, norm float64) Step { return Step{To: Point{F: f, Norm: norm}, Length: 1, Decrement: 1} }

func TestNegligibleDecrementBearsOutASmallGradient(t *testing.T) {
	for _, c := range []struct{ start, end, limit float64 }{
		{2, 1, 1e-8},
		{2e-30, 1e-30, 1e-38}, // in other units
		{1001, 1000, 1e-8},    // with a constant added
		{1000, 1, 1e-8},       // from a bad start
	} {
		bracket(t, c.limit, GradTolMet, Continue, func(decrement float64) Status {
			r := newRun(byDefault, Point{F: c.start, Norm: 1})
			expect(t, "a small gradient", r.step(c.end, 1e-7, 0), Measure)
			return r.measure(decrement)
		})
	}
}

func TestVanishedValueIsJudgedByItsFall(t *testing.T) {
	bracket(t, 1e-11, GradTolMet, Continue, func(f float64) Status {
		r := newRun(byDefault, Point{F: 1, Norm: 1})
		r.step(f, 1e-7, 0)
		return r.measure(f)
	})
}

func TestMaxDistrustOfASmallGradient(t *testing.T) {
	for _, start := range []Point{{F: 2, Norm: 1e-7}, {F: 2, Norm: 1}} {
		bracket(t, 1e-15, Measure, Continue, func(decrement float64) Status {
			r := newRun(byDefault, start)
			expect(t, "a small gradient far from the minimum", r.step(1.5, 1e-7, 0.5), Continue)
			return r.step(1, 1e-7, decrement)
		})
	}
}

func TestPreciseDecrementNeedsNoSmallGradient(t *testing.T) {
	bracket(t, 1e-18, Measure, Continue, func(decrement float64) Status { return fromTwo().step(1, 1e3, decrement) })
	bracket(t, 1e-18, PrecisionMet, Continue, func(decrement float64) Status {
		r := fromTwo()
		r.step(1, 1e3, 0)
		return r.measure(decrement)
	})
}

func TestStepInTheLastDigitsCallsForAMeasurement(t *testing.T) {
	bracket(t, 1e-12, Measure, Continue, func(length float64) Status {
		return fromTwo().take(Step{To: Point{F: 1, Norm: 1}, Length: length, Decrement: 1})
	})
}

func TestValidStepsOfAMeasurement(t *testing.T) {
	for between, want := range []Status{GradTolMet, GradTolMet, GradTolMet, Measure} {
		r := fromTwo()
		r.step(1.25, 1e-7, 0)
		expect(t, "a gain is left", r.measure(0.25), Continue)
		for range between {
			r.step(1.001, 1, 0.001)
		}
		expect(t, fmt.Sprint("at the minimum, with ", between, " steps between"), r.step(1, 1e-7, 0), want)
		expect(t, "the excess is unknown", math.IsNaN(r.Excess()), want == Measure)
	}
}

func TestSlightFallIsNoGain(t *testing.T) {
	bracket(t, 1e-6, 32, 0, func(fall float64) int {
		r, f := fromTwo(), 1.0
		return r.firstDoubt(func() Step { f -= fall; return stepTo(f, 1) })
	})
}

func TestGradientThatFallsToAQuarterIsAGain(t *testing.T) {
	bracket(t, 0.25, 32, 16, func(norm float64) int {
		return fromTwo().firstDoubt(func() Step { return stepTo(2, norm) })
	})
}

func TestPatience(t *testing.T) {
	expect(t, "from the start", fromTwo().firstDoubt(func() Step { return stepTo(2, 1) }), 16)
	r := fromTwo()
	r.evaluations = 799
	expect(t, "after a gain at 800 evaluations", r.firstDoubt(func() Step { return stepTo(1, 1) }), 900)
}

func TestMaxSetbacks(t *testing.T) {
	r, f := fromTwo(), 1.0
	setback := func() Status {
		r.firstDoubt(func() Step { s := stepTo(f, 1); s.Trouble = Fallback; return s })
		return r.measure(0.5)
	}
	for range 3 {
		expect(t, "before a gain", setback(), Continue)
	}
	f = 0.5
	r.step(f, 1, 1)
	for _, want := range []Status{Continue, Continue, Continue, Stalled} {
		expect(t, "after it", setback(), want)
	}
}

func TestEndlessFallIsUnbounded(t *testing.T) {
	fallTo := func(depth, norm float64) Status {
		r := fromTwo()
		r.step(1, 1, 1) // f, ‖g‖ and the first fall add up to 4
		r.evaluations = 100
		return r.step(-depth, norm, depth)
	}
	bracket(t, 4e30, Continue, Unbounded, func(depth float64) Status { return fallTo(depth, 1) })
	expect(t, "where f levels off", fallTo(1e40, 1e-7), Continue)
}

func TestInferredRiseIsNoSignOfAnEndlessFall(t *testing.T) {
	r := fromTwo()
	r.take(Step{To: Point{F: 100, Norm: 1, Inferred: true}, Length: 1, Decrement: 1})
	r.evaluations = 100
	expect(t, "a plain fall after it", r.step(1, 1, 1), Continue)
}

func TestValuesTieWithinRounding(t *testing.T) {
	bracket(t, 1e-13, true, false, func(rise float64) bool {
		r := fromTwo()
		r.step(1, 1, 1)
		return r.Observe(Point{F: 1 + rise, Norm: 0.5})
	})
}

func TestNoiseLapsesAsTheValueFalls(t *testing.T) {
	bracket(t, 1e4*1e-7, true, false, func(fall float64) bool {
		r := fromTwo()
		r.LearnNoise(1e-7, 2)
		r.Observe(Point{F: 2 - fall, Norm: 1})
		return r.Noise(2) == 1e-7
	})
}

func TestNoiseOfASearchFades(t *testing.T) {
	r := fromTwo()
	r.LearnNoise(1, 2)
	r.FadeNoise()
	expect(t, "after one step", r.Noise(2), 0.8)
}

func TestVanishedValueMustFallWithItsDecrement(t *testing.T) {
	bracket(t, 0.25, Continue, GradTolMet, func(share float64) Status {
		r := newRun(byDefault, Point{F: 1, Norm: 1})
		r.step(1e-20, 1e-7, 0)
		return r.Measured(&curvature.Result{Decrement: share * 1e-20, Resolved: share * 1e-20, Complete: true}, r.evaluations)
	})
}
