package solver_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
)

// The witness checks in every test that no success is worse than a point already seen.

func TestHugeStartIsNoEvidenceOfNoise(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		if o := solve(t, s, lennardJones, 0, 0, 0, 0.1, 0, 0, 0, 1.5, 0); s.FirstTrial == solver.FirstAuto {
			o.endsWith(t, nil).reaches(t, -3, 1e-9)
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range 60 {
			start := sequence(3*(3+random.IntN(4)), func(float64) float64 { return 0.7 * random.NormFloat64() })
			start[3], start[4], start[5] = start[0]+math.Pow(10, -2*random.Float64()), start[1], start[2]
			c := change{offset: []float64{0, -1e4, 1e5}[random.IntN(3)], unitF: 1}
			s.MaxIterations = 300
			// A hump within a millionth of |f| can pass for noise, and the wells are deeper than that.
			if o := solveNoisy(t, s, c.of(lennardJones), 1e-6*math.Abs(c.offset), start...); s.FirstTrial == solver.FirstAuto && o.F-c.offset > -0.99 {
				t.Fatalf("from %v no two points stay together: %+v, %v", start, o.Result, o.err)
			}
		}
	})
}

// waves has many minima, of different depths.
func waves(random *rand.Rand) solver.Func {
	frequency, phase := 1+4*random.Float64(), 6*random.Float64()
	return separable(func(i int, x float64) (float64, float64) {
		sin, cos := math.Sincos(frequency*x + phase*float64(i))
		return x*x/10 + sin, x/5 + frequency*cos
	})
}

func TestSuccessIsTheLowestSeen(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		random := rand.New(rand.NewPCG(3, 4))
		for range 150 {
			start := sequence(1+random.IntN(4), func(float64) float64 { return 10 * random.NormFloat64() })
			c := change{offset: math.Pow(10, 9*random.Float64()), unitF: 1}
			solve(t, s, c.of(waves(random)), start...).endsWith(t, nil)
		}
	})
}

// In tiny units every point meets the default tolerance, and the lowest need not be a minimum.
func TestLowestSeenInTinyUnitsIsAMinimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		start := sequence(1+random.IntN(3), func(float64) float64 { return 10 * random.NormFloat64() })
		o := solve(t, solver.Settings{}, change{unitF: 1e-12}.of(waves(random)), start...).endsWith(t, nil)
		if o.ScaledGradNorm > 1e-4 {
			t.Fatalf("from %v: %+v", start, o.Result)
		}
	}
}

func TestOriginsChangeNothing(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, c := range []change{{unitF: 1}, {unitF: 1, origin: []float64{30, 0, 0}}, {offset: -1e4, unitF: 1, origin: []float64{30, 0, 0}}} {
			o := solve(t, s, c.of(lennardJones), c.to([]float64{0, 0, 0, 1, 0, 0})...).endsWith(t, nil)
			if math.Abs(o.F-c.offset+1) > 1e-9 {
				t.Errorf("%+v: f = %v, want −1", c, o.F-c.offset)
			}
		}
		random := rand.New(rand.NewPCG(5, 6))
		for range 50 {
			f, start := waves(random), sequence(3, func(float64) float64 { return 3 * random.NormFloat64() })
			c := change{offset: 1e3 * random.NormFloat64(), unitF: 1, origin: sequence(3, func(float64) float64 { return 1e3 * random.NormFloat64() })}
			want, got := solve(t, s, f, start...), solve(t, s, c.of(f), c.to(start)...)
			outcome{x: c.from(got.answers[1].x)}.near(t, 1e-9, want.answers[1].x...)
			outcome{x: c.from(got.x)}.near(t, 1e-4, want.x...)
		}
	})
}

// In small units of x, the first trial lies far out where the atoms no longer feel each other.
func TestFlatTailIsNoMinimum(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, unit := range []float64{0.1, 1e-2, 1e-3, 1e-5, 3.4e-10} {
			for _, r := range []float64{0.5, 0.9, 1} {
				c := change{unitF: 1, units: []float64{unit}}
				s.GradTol = 1e-6 / unit
				solve(t, s, c.of(lennardJones), 0, 0, 0, r*unit, 0, 0).endsWith(t, nil).reaches(t, -1, 1e-9)
			}
		}
	})
}

// Σ (exp(xᵢ) − exp(i/10))² is so large that no short step changes it, and a long one overflows.
func TestPlateauBelowAnOverflowIsNoMinimum(t *testing.T) {
	f := separable(func(i int, x float64) (float64, float64) {
		r := math.Exp(x) - math.Exp(float64(i)/10)
		return r * r, 2 * r * math.Exp(x)
	})
	for n := 450; n < 650; n += 20 {
		start := filled(n, 0.05)
		if o := solve(t, solver.Settings{MaxEvaluations: 500}, f, start...); o.err == nil && o.F > 1e-6*valueOf(f, n)(start) {
			t.Errorf("n = %d: success at %+v", n, o.Result)
		}
	}
}

func (o outcome) relativelyNear(t testing.TB, share float64, want []float64) outcome {
	t.Helper()
	outcome{Result: o.Result, x: change{units: want}.from(o.x), err: o.err}.near(t, share, 1)
	return o
}

func TestTinyUnits(t *testing.T) {
	for _, amplitude := range []float64{5e-3, 5e-6, 5e-9, 5e-15} {
		f, start, minimum := decay(amplitude)
		solve(t, solver.Settings{}, f, start...).endsWith(t, nil).relativelyNear(t, 1e-3, minimum).promptly(t)
	}
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.GradTol = 0
		wide := change{unitF: 1, units: []float64{1e7}}.of(bowl(0, 1, 2))
		for _, start := range []float64{1e7, 0} {
			solve(t, s, wide, start).endsWith(t, nil).near(t, 2e4, 2e7).promptly(t)
		}
		solveNoisy(t, s, bowl(0, 1e-12, 3), 1e-35, 0, 0, 0).endsWith(t, nil).near(t, 3e-3, 3).promptly(t)

		s.GradTol = 1e-6
		solve(t, s, wide, 1e7).endsWith(t, nil).within(t, 1)
	})
}

func TestTinyQuadratics(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for trial := range 300 {
		stiffness := sequence(2+random.IntN(100), func(float64) float64 { return math.Pow(10, -14-4*random.Float64()) })
		f := separable(func(i int, x float64) (float64, float64) {
			return stiffness[i] * (x - 1) * (x - 1), 2 * stiffness[i] * (x - 1)
		})
		if o := solveNoisy(t, solver.Settings{Memory: -trial % 2}, f, 1e-28, filled(len(stiffness), 2)...).endsWith(t, nil); o.ScaledGradNorm > 1e-4 {
			t.Fatalf("trial %d: %+v", trial, o.Result)
		}
	}
}

func TestBadStartLoosensNoTolerance(t *testing.T) {
	for _, rate := range []float64{0.2, 0.3, 0.4, 0.5} {
		for _, amplitude := range []float64{1e-9, 1e-6} {
			solve(t, solver.Settings{}, growth(amplitude, 0.02), amplitude, rate).endsWith(t, nil).relativelyNear(t, 0.1, []float64{amplitude, 0.1})
		}
		solve(t, solver.Settings{ScaledGradTol: 1e-7}, growth(1e6, 0.02), 1e6, 2*rate).endsWith(t, nil).relativelyNear(t, 0.01, []float64{1e6, 0.1})
	}
	solve(t, solver.Settings{ScaledGradTol: 1e-7}, lennardJones, 0, 0, 0, 0.1, 0, 0, 0, 1.5, 0).endsWith(t, nil).reaches(t, -3, 1e-6)
}

// However well the curve fits, and so however little of f is left to compare the gradient with.
func TestScaledToleranceIsWithinReachOfDifferences(t *testing.T) {
	for scatter := 0.1; scatter > 1e-14; scatter /= 3 {
		for _, amplitude := range []float64{1e-6, 1, 1e8} {
			f, unused := growth(amplitude, scatter), make([]float64, 2)
			differences := solver.Differences(func(x []float64) float64 { return f(unused, x) }, nil, nil)
			solveNoisy(t, solver.Settings{ScaledGradTol: 1e-7}, differences, 1e-18*amplitude*amplitude, 2*amplitude, 0.15).
				endsWith(t, nil).relativelyNear(t, 1e-5+scatter, []float64{amplitude, 0.1}).promptly(t)
		}
	}
}

// Noise in the gradient hides the second sign of a minimum.
func TestScaledToleranceSufficesWhenNothingMoreCanBeHad(t *testing.T) {
	for seed := range uint64(30) {
		for _, draw := range noises(seed) {
			f := noisy(bowl(1e-6, 1, 1), 0, 1e-4, draw)
			o := solveNoisy(t, solver.Settings{ScaledGradTol: 1e-7}, f, 1e-9, filled(10, 100)...).endsWith(t, nil).near(t, 1e-3, 1).within(t, 1500)
			if o.Criterion != solver.ScaledGradTolMet {
				t.Errorf("ended by %v", o.Criterion)
			}
		}
	}
}

func TestStartAtAnAnswerIsCheap(t *testing.T) {
	for _, name := range []string{"rosex", "woods", "exbeale", "raydan1", "genrose", "tridia", "liarwhd", "edensch"} {
		f, start := catalogued(t, name, 12)
		solve(t, solver.Settings{}, f, solve(t, solver.Settings{}, f, start...).endsWith(t, nil).x...).endsWith(t, nil).within(t, 12+5)
	}
}

func TestExtraWorkEndsWhenFStopsFalling(t *testing.T) {
	f, start := catalogued(t, "tridia", 100)
	cancelled := func(grad, x []float64) float64 { return float64(f(grad, x)+1e6) - 1e6 }
	answer := solve(t, solver.Settings{}, cancelled, start...).endsWith(t, nil)
	solve(t, solver.Settings{}, cancelled, answer.x...).endsWith(t, nil).within(t, 30)
}

// A tracker's cost falls to 0 at every tick, and a regulator's target does too.
func TestWarmLoopIsCheap(t *testing.T) {
	for name, target := range map[string]func(tick int) float64{
		"tracker":   func(tick int) float64 { return 1 + math.Sin(float64(tick)/100) },
		"regulator": func(tick int) float64 { return math.Pow(0.8, float64(tick)) },
	} {
		var evaluations [2]int
		for i, tolerance := range []float64{0, 1e-6} {
			s, x := newSolver(t, 40, solver.Settings{WarmStart: true, GradTol: tolerance}), make([]float64, 40)
			for tick := range 200 {
				r, err := s.Minimize(t.Context(), bowl(0, 1, target(tick)), x)
				if evaluations[i] += r.Evaluations; err != nil {
					t.Fatal(err)
				}
			}
		}
		if evaluations[0] > evaluations[1]*105/100 {
			t.Errorf("%s: %d evaluations, and %d with GradTol set", name, evaluations[0], evaluations[1])
		}
	}
}

func TestLargeUnits(t *testing.T) {
	f, start, minimum := decay(5e7)
	o := solve(t, solver.Settings{}, f, start...).endsWith(t, nil).relativelyNear(t, 1e-6, minimum).promptly(t)
	for _, a := range o.answers {
		if norm := a.norm(solver.Settings{}); a.f <= o.F*(1+1e-14) && norm < o.GradNorm {
			t.Errorf("returned ‖g‖ = %g, but had seen %g at as low an f", o.GradNorm, norm)
		}
	}
	if o.Criterion != solver.PrecisionMet || !(o.Excess <= 1e-16*o.F) {
		t.Errorf("%+v", o.Result)
	}
	solve(t, solver.Settings{GradTol: 1e-6}, f, start...).endsWith(t, solver.ErrNoProgress).says(t, "GradTol").relativelyNear(t, 1e-6, minimum).promptly(t)

	s := solver.Settings{ScaledGradTol: 1e-8}
	if o = solve(t, s, f, start...).endsWith(t, nil).relativelyNear(t, 1e-6, minimum); o.Criterion != solver.ScaledGradTolMet {
		t.Errorf("ended by %v", o.Criterion)
	}
	// A start at the answer lacks the fall of f, so its scaled gradient is larger.
	solve(t, solver.Settings{ScaledGradTol: 1e-6}, f, o.x...).endsWith(t, nil).within(t, 10)
	for amplitude := 1e3; amplitude < 1e8; amplitude *= 1.3 {
		f, start, minimum := decay(amplitude)
		solve(t, solver.Settings{ScaledGradTol: 1e-9}, f, start...).endsWith(t, nil).relativelyNear(t, 1e-6, minimum).promptly(t)
	}
	for _, x := range []float64{0, 1e-14} { // where the scaled gradient is blind
		solve(t, s, bowl(0, 1e9, 3), x, x).endsWith(t, nil).near(t, 1e-6, 3)
	}
}

func TestRescalingGivesTheSameMinimum(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	power := func(most float64) float64 { return math.Pow(10, most*(2*random.Float64()-1)) }
	for _, p := range []struct {
		name string
		n    int
	}{{"decay", 3}, {"rosex", 2}, {"rosex", 6}, {"tridia", 5}, {"edensch", 8}, {"raydan1", 4}, {"qf1", 60}, {"hager", 100}} {
		t.Run(p.name, func(t *testing.T) {
			f, start, _ := decay(1)
			if p.name != "decay" {
				f, start = catalogued(t, p.name, p.n)
			}
			for i := range start { // the scaled gradient is blind at 0
				start[i] = cmp.Or(start[i], 0.05)
			}
			want := solve(t, solver.Settings{GradTol: 1e-9}, f, start...).endsWith(t, nil)
			for trial := range 30 {
				c := change{unitF: power(30), units: filled(p.n, 1)}
				switch trial % 3 {
				case 1:
					c.units[random.IntN(p.n)] = power(9)
				case 2:
					c.units = sequence(p.n, func(float64) float64 { return power(2.5) })
				}
				o := solveNoisy(t, solver.Settings{ScaledGradTol: 1e-8}, c.of(f), 1e-12*c.unitF, c.to(start)...)
				if o.x = c.from(o.x); o.err != nil || floats.Distance(o.x, want.x, math.Inf(1)) > 5e-3 {
					t.Errorf("%+v: %.4g after %d evaluations, %v", c, o.x[:min(p.n, 6)], o.Evaluations, o.err)
				}
			}
		})
	}
}
