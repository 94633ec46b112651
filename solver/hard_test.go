package solver_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver"
)

func TestDomainEdge(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, outside := range []float64{math.NaN(), math.Inf(1)} {
			for _, weight := range []float64{1, 1e-6} { // the minimum is at the weight
				f := separable(func(_ int, x float64) (float64, float64) {
					if x <= 0 {
						return outside, outside
					}
					return x - weight*math.Log(x), 1 - weight/x
				})
				for _, start := range []float64{10, 1e-9, 1e9} {
					solve(t, s, f, start).endsWith(t, nil).near(t, 2e-6*weight, weight).promptly(t)
				}
				solve(t, s, f, 10, 0.1, 3).endsWith(t, nil).near(t, 2e-6*weight, weight)
			}
		}
	})
}

// The slope grows only like ln x at the edge, so few searches find a Wolfe step.
func TestEntropy(t *testing.T) {
	f := separable(func(i int, x float64) (float64, float64) {
		return x*math.Log(x) + float64(i%5)*x, math.Log(x) + 1 + float64(i%5)
	})
	start := make([]float64, 60)
	for i := range start {
		start[i] = float64(i+1) / 12
	}
	forVariants(t, func(t *testing.T, s solver.Settings) {
		solve(t, s, f, start...).endsWith(t, nil).near(t, 1e-6, math.Exp(-1), math.Exp(-2), math.Exp(-3), math.Exp(-4), math.Exp(-5))
	})
}

func TestDeepWellIsBounded(t *testing.T) {
	f := separable(func(_ int, x float64) (float64, float64) { return x*x*x*x/4 - 1.5e7*x*x, x*x*x - 3e7*x })
	forVariants(t, func(t *testing.T, s solver.Settings) {
		solve(t, s, f, 1e-9).endsWith(t, nil, solver.ErrNoProgress).near(t, 1e-3, math.Sqrt(3e7))
	})
}

// Least squares in Gram form: near the minimum, f is the rounding error of far larger terms.
func TestValueCancels(t *testing.T) {
	f := separable(func(i int, x float64) (float64, float64) {
		return float64(i+1) * (x*x - 2000*x + 1e6), float64(i+1) * (2*x - 2000)
	})
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, start := range []float64{0, 999.9, 1000.005, 1000.01, 1000.04} {
			// A gain of 1e-10 is far below the rounding of f, so a run may end there with a larger gradient.
			if o := solveNoisy(t, s, f, 1e-3, filled(300, start)...).endsWith(t, nil).near(t, 1e-5, 1000); o.Criterion != solver.PrecisionMet {
				o.near(t, 1e-6, 1000)
			}
		}
	})
	// With few terms, f takes only a few values there.
	for _, n := range []int{2, 5, 30} {
		for distance := 1e3; distance > 1e-5; distance /= 1.1 {
			solveNoisy(t, solver.Settings{}, f, 1e-3, filled(n, 1000+distance)...).endsWith(t, nil).near(t, 1e-6, 1000).within(t, 150)
		}
	}
}

func TestGradientSkippedLater(t *testing.T) {
	smooth := bowl(0, 1, 0)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		solve(t, s, func(grad, x []float64) float64 {
			stale := grad[1]
			f := smooth(grad, x)
			if x[1] < 1 {
				grad[1] = stale
			}
			return f
		}, filled(10, 9)...).endsWith(t, solver.ErrSuspectGradient)
	})
}

func TestHoleInDomain(t *testing.T) {
	f := separable(func(_ int, x float64) (float64, float64) {
		if 1 < x && x < 2 {
			return math.NaN(), math.NaN()
		}
		return (x - 3) * (x - 3), 2 * (x - 3)
	})
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, start := range []float64{0, 0.9, -7} {
			if o := solve(t, s, f, start).promptly(t); o.err == nil {
				o.near(t, 1e-6, 3)
			} else {
				o.endsWith(t, solver.ErrNoProgress).near(t, 1e-3, 1)
			}
		}
	})
}

func TestEqualGradients(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, far := range []float64{100, 1e6} {
			f := separable(func(_ int, x float64) (float64, float64) {
				return far - x + math.Exp(x-far), math.Exp(x-far) - 1
			})
			solve(t, s, f, 0).endsWith(t, nil).near(t, 2e-6, far).promptly(t)
			solve(t, s, f, 0, 50, -20).endsWith(t, nil).near(t, 2e-6, far)
		}
	})
}

func TestStartAtMinimum(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.MaxEvaluations = 1
		if o := solve(t, s, bowl(0, 1, 0), 0).endsWith(t, nil); o.Iterations != 0 || o.Evaluations != 1 {
			t.Errorf("got %+v, want 0 iterations and 1 evaluation", o.Result)
		}
	})
}

func TestToleranceBelowRounding(t *testing.T) {
	var problem functions.BrownAndDennis
	f := func(grad, x []float64) float64 {
		problem.Grad(grad, x)
		return problem.Func(x)
	}
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.GradTol = 1e-14
		o := solve(t, s, f, problem.Minima()[0].X...).endsWith(t, solver.ErrNoProgress, nil).promptly(t)
		if math.Abs(o.F-85822.2016) > 1e-4 {
			t.Errorf("f = %v, want 85822.2016", o.F)
		}
	})
}

func TestNoisyGradient(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.GradTol = 1e-300
		for seed := range uint64(10) {
			random := rand.New(rand.NewPCG(seed, 1))
			noises := []func() float64{
				func() float64 { return 1e-12 * (2*random.Float64() - 1) },
				func() float64 { return math.Copysign(1e-12, random.NormFloat64()) },
			}
			for _, noise := range noises {
				f := separable(func(_ int, x float64) (float64, float64) { return (x - 1) * (x - 1), 2*(x-1) + noise() })
				solveNoisy(t, s, f, 1e-22, 0).endsWith(t, solver.ErrNoProgress).near(t, 1e-10, 1).promptly(t)
				solveNoisy(t, s, f, 1e-22, 0, 0, 0).endsWith(t, solver.ErrNoProgress).near(t, 1e-10, 1).promptly(t)
			}
		}
	})
}

func TestNoisyValue(t *testing.T) {
	smooth, start := catalogued(t, "rosex", 4)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.MaxIterations = 0
		random := rand.New(rand.NewPCG(1, 2))
		for _, spoil := range []func(f float64) float64{
			func(f float64) float64 { return float64(float32(f + 1)) },
			func(f float64) float64 { return f + 1e4 - 1e4 },
			func(f float64) float64 { return (f + 5) * (1 + 1e-9*random.NormFloat64()) },
		} {
			f := func(grad, x []float64) float64 { return spoil(smooth(grad, x)) }
			solveNoisy(t, s, f, 1e-6, start...).endsWith(t, nil).near(t, 1e-4, 1)
		}
	})
}

func TestKink(t *testing.T) {
	f := separable(func(_ int, x float64) (float64, float64) { return math.Abs(x), math.Copysign(1, x) })
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, start := range []float64{1.1, -3e5, 0} {
			solve(t, s, f, start).endsWith(t, solver.ErrNoProgress).near(t, 1e-8, 0).promptly(t)
		}
	})
}

func TestNonFiniteStart(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	answering := func(f float64, g ...float64) solver.Func {
		return func(grad, _ []float64) float64 {
			copy(grad, g)
			return f
		}
	}
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, c := range []struct {
			f     solver.Func
			start []float64
			says  string
		}{
			{answering(nan), []float64{1, 2}, "f is NaN"},
			{answering(inf, 0, 0), []float64{1, 2}, "f is +Inf"},
			{answering(-inf, 0, 0), []float64{1, 2}, "f is -Inf"},
			{answering(1, 0, nan), []float64{1, 2}, "grad[1] is NaN"},
			{answering(1, -inf, 0), []float64{1, 2}, "grad[0] is -Inf"},
			{answering(0, 0, 0), []float64{1, nan}, "x[1] is NaN"},
			{answering(0, 0, 0), []float64{inf, 1}, "x[0] is +Inf"},
		} {
			if o := solve(t, s, c.f, c.start...).endsWith(t, solver.ErrNonFiniteStart); !strings.Contains(o.err.Error(), c.says) {
				t.Errorf("%q does not say %q", o.err, c.says)
			}
		}
	})
}

func TestUnbounded(t *testing.T) {
	terms := map[string]func(i int, x float64) (float64, float64){
		"line":        func(_ int, x float64) (float64, float64) { return x, 1 },
		"gentle line": func(_ int, x float64) (float64, float64) { return 1e-5 * x, 1e-5 },
		"steep line":  func(_ int, x float64) (float64, float64) { return 1e200 * x, 1e200 },
		"dome":        func(_ int, x float64) (float64, float64) { return -x * x, -2 * x },
		"cubic":       func(_ int, x float64) (float64, float64) { return -x * x * x, -3 * x * x },
		"exponential": func(_ int, x float64) (float64, float64) { return -math.Exp(x), -math.Exp(x) },
		"saddle": func(i int, x float64) (float64, float64) {
			c := float64(2*i - 1)
			return c * x * x, 2 * c * x
		},
	}
	// Nearly every line through a gutter has a minimum, so it takes longer to tell.
	gutter := separable(func(i int, x float64) (float64, float64) {
		if i == 0 {
			return -x, -1
		}
		return float64(i) * x * x, 2 * float64(i) * x
	})
	forVariants(t, func(t *testing.T, s solver.Settings) {
		solve(t, s, gutter, 1, 1).endsWith(t, solver.ErrUnbounded)
		solve(t, s, gutter, 1, 1, 1).endsWith(t, solver.ErrUnbounded)
		for name, term := range terms {
			t.Run(name, func(t *testing.T) {
				for n := 1; n <= 3; n++ {
					solve(t, s, separable(term), filled(n, 1)...).endsWith(t, solver.ErrUnbounded).promptly(t)
				}
			})
		}
	})
}

func TestWrongGradient(t *testing.T) {
	centre := []float64{10, 0, 0, 5}
	faults := map[string]func(grad, right []float64){
		"wrong sign":    func(grad, right []float64) { copy(grad, []float64{-right[0], -right[1], -right[2], -right[3]}) },
		"never written": func(_, _ []float64) {},
		"first half":    func(grad, right []float64) { copy(grad, right[:2]) },
		"one skipped":   func(grad, right []float64) { grad[0], grad[1], grad[3] = right[0], right[1], right[3] },
		"added to": func(grad, right []float64) {
			for i := range grad {
				grad[i] += right[i]
			}
		},
	}
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for name, fault := range faults {
			t.Run(name, func(t *testing.T) {
				for _, offset := range []float64{0, 1e9} {
					distance := separable(func(i int, x float64) (float64, float64) {
						return (x - centre[i]) * (x - centre[i]), 2 * (x - centre[i])
					})
					f := func(grad, x []float64) float64 {
						right := make([]float64, 4)
						f := offset + distance(right, x)
						fault(grad, right)
						return f
					}
					o := solve(t, s, f, 1, 0, 1, 0).endsWith(t, solver.ErrSuspectGradient).promptly(t)
					if !strings.Contains(o.err.Error(), "CheckGradient") {
						t.Errorf("%q does not point at the checker", o.err)
					}
				}
			})
		}
	})
}

func TestUnitsOfF(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, c := range []float64{1e-290, 1e-170, 1e-40, 1e-20, 1e20, 1e40, 1e170, 1e300} {
			s.GradTol = 1e-8 * c
			solve(t, s, bowl(0, c, 0), filled(10, 1)...).endsWith(t, nil).near(t, 1e-8, 0).promptly(t)
		}
	})
}

func TestUnitsOfPreconditioner(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, c := range []float64{1e-170, 1, 1e170} {
			for _, unit := range []float64{1, c} {
				s.Preconditioner, _ = solver.Diagonal([]float64{2 * unit, 4 * unit, 7 * unit})
				s.GradTol, s.MaxStep = 1e-8*c, 10
				solve(t, s, bowl(0, c, 0), 1, 1, 1).endsWith(t, nil).near(t, 1e-8, 0).promptly(t)
			}
		}
	})
}

func TestPowersOfTwoChangeNothing(t *testing.T) {
	f, start := catalogued(t, "rosex", 6)
	for _, memory := range []int{0, -1} {
		want := solve(t, solver.Settings{Memory: memory, GradTol: 1e-6}, f, start...)
		for _, c := range []float64{0x1p-600, 0x1p-30, 0x1p30, 0x1p600} {
			scaled := func(grad, x []float64) float64 {
				value := f(grad, x)
				for i := range grad {
					grad[i] *= c
				}
				return c * value
			}
			got := solve(t, solver.Settings{Memory: memory, GradTol: 1e-6 * c}, scaled, start...)
			if !slices.Equal(got.x, want.x) || got.Evaluations != want.Evaluations {
				t.Errorf("memory %d, f times %g: %v after %d evaluations, want %v after %d", memory, c, got.x, got.Evaluations, want.x, want.Evaluations)
			}
		}
	}
}

func TestValueStopsChanging(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, offset := range []float64{1e12, -1e12, 1e20} {
			solve(t, s, bowl(offset, 1, 1), filled(50, 0)...).endsWith(t, nil).near(t, 1e-6, 1)
		}
	})
}

func TestEvaluationLimit(t *testing.T) {
	f, start := catalogued(t, "rosex", 2)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.MaxEvaluations = 1
		if o := solve(t, s, f, start...).endsWith(t, solver.ErrEvaluationLimit).near(t, 0, start...); math.Abs(o.F-24.2) > 1e-13 {
			t.Errorf("f = %v, want 24.2", o.F)
		}
		for s.MaxEvaluations = 2; s.MaxEvaluations < 25; s.MaxEvaluations++ {
			solve(t, s, f, start...).endsWith(t, solver.ErrEvaluationLimit)
		}
	})
}

func TestObjectiveCancels(t *testing.T) {
	smooth, start := catalogued(t, "rosex", 2)
	failure := errors.New("the sensor went away")
	forVariants(t, func(t *testing.T, s solver.Settings) {
		answers := []solver.Func{
			smooth,
			func(_, _ []float64) float64 { return math.NaN() },
			func(_, _ []float64) float64 { return 0 },
			func(grad, _ []float64) float64 { clear(grad); return 0 }, // looks like the minimum
		}
		for last := 1; last < 12; last++ {
			for _, lastAnswer := range answers {
				ctx, cancel := context.WithCancelCause(context.Background())
				calls := 0
				w := newWitness(t, func(grad, x []float64) float64 {
					if calls++; calls == last {
						cancel(failure)
						return lastAnswer(grad, x)
					}
					return smooth(grad, x)
				}, start)
				x := slices.Clone(start)
				r, err := solver.Minimize(ctx, w.eval, x, s)
				if final := &w.answers[last-1]; final.f == 0 {
					final.f = math.NaN() // no answer, so the solver must not return it
				}
				if w.verify(s, x, r, err); !errors.Is(err, failure) || calls != last {
					t.Fatalf("cancelled in call %d: got %v after %d calls", last, err, calls)
				}
			}
		}
	})
}

func TestObjectivePanics(t *testing.T) {
	smooth, start := catalogued(t, "rosex", 2)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		want := solve(t, s, smooth, start...)
		reused := newSolver(t, 2, s)
		for last := 1; last < 12; last++ {
			x := slices.Clone(start)
			w := newWitness(t, smooth, start)
			func() {
				defer func() {
					if got := recover(); got != "bug" {
						t.Fatalf("recovered %v, want the objective's panic", got)
					}
				}()
				_, _ = reused.Minimize(context.Background(), func(grad, x []float64) float64 {
					if len(w.answers)+1 == last {
						panic("bug")
					}
					return w.eval(grad, x)
				}, x)
			}()
			r, err := reused.Result()
			r.Evaluations-- // the call that panicked
			w.verify(s, x, r, err)

			copy(x, start)
			if r, err := reused.Minimize(context.Background(), smooth, x); err != nil || !sameResult(r, want.Result) {
				t.Fatalf("after a panic: %+v, %v; want %+v", r, err, want.Result)
			}
		}
	})
}

func newSolver(t testing.TB, n int, s solver.Settings) *solver.Solver {
	t.Helper()
	made, err := solver.New(n, s)
	if err != nil {
		t.Fatal(err)
	}
	return made
}
