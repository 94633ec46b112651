package solver_test

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// These are faults that users have met in physical units. Each test takes the
// reported case first, where every factor is 1, and then a seeded family around it.

// A draw varies a case. For the reported one it returns the neutral value.
type draw struct{ random *rand.Rand }

// factor is within 10^±decades.
func (d draw) factor(decades float64) float64 { return math.Pow(10, d.offset(decades)) }

// offset is within ±most.
func (d draw) offset(most float64) float64 {
	if d.random == nil {
		return 0
	}
	return most * (2*d.random.Float64() - 1)
}

// forFamily runs a case with the zero Settings, with ScaledGradTol, with a hybrid on its own, and as one of several ranks.
func forFamily(t *testing.T, scaledGradTol float64, test func(*testing.T, solver.Settings, draw)) {
	t.Helper()
	hybrid, _ := beta.ByName("hSH")
	for name, s := range map[string]solver.Settings{
		"zero": {}, "scaled": {ScaledGradTol: scaledGradTol}, "hybrid": {Rule: hybrid}, "ranks": {Combine: func(_, _ []float64) {}},
	} {
		t.Run(name, func(t *testing.T) {
			test(t, s, draw{})
			members := 40
			if testing.Short() {
				members = 5
			}
			for seed := range uint64(members) {
				test(t, s, draw{rand.New(rand.NewPCG(seed, 21))})
			}
		})
	}
}

// solveRounded is solve for an f that loses digits to cancellation, up to a millionth of a millionth of its start.
func solveRounded(t testing.TB, s solver.Settings, f solver.Func, start ...float64) outcome {
	t.Helper()
	return solveNoisy(t, s, f, 1e-12*math.Abs(f(make([]float64, len(start)), project(start, s.Lower, s.Upper))), start...)
}

func valueOf(f solver.Func, n int) func([]float64) float64 {
	unused := make([]float64, n)
	return func(x []float64) float64 { return f(unused, x) }
}

func TestMinimumNextToABound(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		s.Lower = []float64{0}
		for _, c := range [][2]float64{{1e-12, 3}, {0.1, 2.5}} {
			centre := c[0] * d.factor(3)
			solveRounded(t, s, bowl(0, d.factor(6), centre), c[1]*centre*d.factor(1)).endsWith(t, nil).near(t, 1e-6*centre, centre)
		}
	})
}

func TestLineThroughYears(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		first, slope := math.Round(2000*d.factor(1)), d.factor(3)
		f := fit(3, func(row, x []float64, i float64) float64 { return polynomial(row, x, first+i) - slope*(1+i) })
		solveRounded(t, s, f, 0, 0).endsWith(t, nil).relativelyNear(t, 1e-5, []float64{slope * (1 - first), slope})
	})
}

func TestUnlikeUnitsBesideBounds(t *testing.T) {
	f := separable(func(i int, u float64) (float64, float64) {
		if i == 0 {
			return (u - 1) * (u - 1), 2 * (u - 1)
		}
		return (u*u - 2) * (u*u - 2), 4 * u * (u*u - 2)
	})
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		c := change{unitF: d.factor(6), units: []float64{1e9 * d.factor(3), 1e-12 * d.factor(3)}}
		s.Lower = []float64{0, 0}
		solveRounded(t, s, c.of(f), c.to([]float64{2 + d.offset(0.5), 2 + d.offset(0.5)})...).endsWith(t, nil).relativelyNear(t, 1e-5, c.to([]float64{1, math.Sqrt2}))
	})
}

func TestWrongGradientInATinyBox(t *testing.T) {
	rosenbrock, start := catalogued(t, "rosex", 2)
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		c := change{unitF: d.factor(6), units: []float64{1e-9 * d.factor(2)}}
		s.Lower, s.Upper = c.to([]float64{-2, -2}), c.to([]float64{2, 2})
		solve(t, s, c.of(func(grad, u []float64) float64 {
			f := rosenbrock(grad, u)
			grad[0], grad[1] = -grad[0], -grad[1]
			return f
		}), c.to(start)...).endsWith(t, solver.ErrSuspectGradient, solver.ErrNoProgress)
	})
}

// spectralLine is χ² of a Gaussian on a sloping line, in nanometres.
func spectralLine(noise *rand.Rand) solver.Func {
	model := func(row, x []float64, at float64) float64 {
		z := (at - x[1]) / x[2]
		e := math.Exp(-z * z / 2)
		row[0], row[1], row[2], row[3], row[4] = e/1e3, x[0]*e*z/x[2]/1e3, x[0]*e*z*z/x[2]/1e3, 1/1e3, (at-656)/1e3
		return (x[0]*e + x[3] + x[4]*(at-656)) / 1e3
	}
	at := func(i float64) float64 { return 652 + 8*i/399 }
	data := sequence(400, func(i float64) float64 {
		return model(make([]float64, 5), []float64{5e4, 656.28, 0.35, 1e4, 500}, at(i-1)) + noise.NormFloat64()
	})
	return fit(400, func(row, x []float64, i float64) float64 { return model(row, x, at(i)) - data[int(i)] })
}

func TestSpectralLineInMetres(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		f, start := spectralLine(rand.New(rand.NewPCG(uint64(1e3*d.factor(1)), 1))), []float64{4e4, 656.1 + d.offset(0.05), 0.5, 7500, 250}
		want := solveRounded(t, solver.Settings{}, f, start...).endsWith(t, nil)
		metre, count := 1e-9*d.factor(2), d.factor(6)
		c := change{unitF: 1, units: []float64{count, metre, metre, count, count / metre}}
		for _, s.Lower = range [][]float64{nil, {0, 0, 0, 0, math.Inf(-1)}} {
			solveRounded(t, s, c.of(f), c.to(start)...).endsWith(t, nil).reaches(t, want.F, 1e-9).relativelyNear(t, 1e-4, c.to(want.x))
		}
	})
}

func TestResistorAndCapacitor(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		want := []float64{1e9 * d.factor(1), 1e-12 * d.factor(1)}
		f := func(grad, x []float64) (sum float64) {
			clear(grad)
			for k := range 26 {
				iw := complex(0, 2*math.Pi*math.Pow(10, float64(k)/5))
				impedance := func(x []float64) complex128 { return complex(x[0], 0) / (1 + iw*complex(x[0]*x[1], 0)) }
				z := impedance(x)
				r := cmplx.Conj(z - impedance(want))
				sum += real(r)*real(r) + imag(r)*imag(r)
				grad[0], grad[1] = grad[0]+2*real(r*z*z)/(x[0]*x[0]), grad[1]-2*real(r*iw*z*z)
			}
			return sum
		}
		solveRounded(t, s, f, want[0]/2*d.factor(0.2), 2*want[1]*d.factor(0.2)).endsWith(t, nil).relativelyNear(t, 1e-6, want)
	})
}

func TestGradientRoundedAboveTheDefaultTolerance(t *testing.T) {
	rows := 100_000
	if testing.Short() {
		rows = 3000
	}
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 3))
		income := sequence(rows, func(float64) float64 { return 5e4 * math.Exp(random.NormFloat64()/2) })
		label := sequence(rows, func(i float64) float64 {
			return math.Floor(random.Float64() + 1/(1+math.Exp(2-3e-5*income[int(i)-1])))
		})
		logistic := func(grad, w []float64) (f float64) {
			clear(grad)
			for i, v := range income {
				z := w[0] + w[1]*v
				r := 1/(1+math.Exp(-z)) - label[i]
				f, grad[0], grad[1] = f+math.Log1p(math.Exp(-math.Abs(z)))+max(z, 0)-label[i]*z, grad[0]+r, grad[1]+r*v
			}
			return f
		}
		o := solveRounded(t, solver.Settings{}, logistic, 0, 0).endsWith(t, nil).relativelyNear(t, 0.2, []float64{-2, 3e-5}).within(t, 60)
		if !(o.Excess <= 1e-13*o.F) {
			t.Errorf("%+v", o.Result)
		}
	}
}

func TestGonumsDifferences(t *testing.T) {
	forFamily(t, 1e-7, func(t *testing.T, s solver.Settings, d draw) {
		size := d.factor(1)
		exact := fit(10, func(row, x []float64, t float64) float64 {
			e := math.Exp(x[0]*t + x[1])
			row[0], row[1] = t*e, e
			return e - size*(1+t*t)
		})
		start := []float64{0.3 + d.offset(0.1), 1 + d.offset(1)}
		want := solveRounded(t, solver.Settings{}, exact, start...).endsWith(t, nil)
		solveNoisy(t, s, func(grad, x []float64) float64 {
			fd.Gradient(grad, valueOf(exact, 2), x, nil)
			return valueOf(exact, 2)(x)
		}, 1e-9*want.F, start...).endsWith(t, nil).near(t, 1e-4, want.x...).within(t, 200)
	})
}

// dip is −exp(−z²/2), with z = (x − centre)/width.
func dip(centre, width float64) solver.Func {
	return separable(func(_ int, x float64) (float64, float64) {
		z := (x - centre) / width
		return -math.Exp(-z * z / 2), z / width * math.Exp(-z*z/2)
	})
}

func TestPeakFarFromTheOrigin(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		shift := 1e4 * d.factor(1)
		c := change{unitF: d.factor(6), origin: []float64{0, shift, 0, 0, 0}, units: []float64{1}}
		f := c.of(spectralLine(rand.New(rand.NewPCG(1, 2))))
		answer := solveRounded(t, s, f, c.to([]float64{4e4, 656.1, 0.5, 7500, 250})...).endsWith(t, nil).reaches(t, 400*c.unitF, 0.2)
		solveRounded(t, s, f, answer.x...).endsWith(t, nil).reaches(t, answer.F, 1e-8).within(t, 45)
	})
}

func TestDipNarrowerThanADifference(t *testing.T) {
	forFamily(t, 1e-7, func(t *testing.T, s solver.Settings, d draw) {
		centre, width := 1.7e9*d.factor(1), 10*d.factor(1)
		f := solver.Differences(valueOf(dip(centre, width), 1), nil, nil)
		solveRounded(t, s, f, centre+width*(0.5+d.offset(0.4))).endsWith(t, nil).near(t, 1e-3*width, centre)
	})
}

func TestFirstStepKeepsToItsBasin(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		period := 0.0011 * d.factor(3)
		for _, centre := range []float64{0, 1000 * period} {
			f := separable(func(_ int, x float64) (float64, float64) {
				sin, cos := math.Sincos(2 * math.Pi * (x - centre) / period)
				return -cos, 2 * math.Pi / period * sin
			})
			solveRounded(t, s, f, centre+period*(2/11.0+d.offset(0.12))).endsWith(t, nil).near(t, 1e-5*period, centre)
		}
	})
}

func TestPenaltyWall(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		wall := 1 + d.offset(0.5)
		for _, penalty := range []float64{1e10 * d.factor(7), math.MaxFloat64} {
			solve(t, s, func(grad, x []float64) float64 {
				if x[0] > wall {
					clear(grad)
					return penalty
				}
				grad[0], grad[1] = 2*(x[0]-2), 2*(x[1]-2)
				return (x[0]-2)*(x[0]-2) + (x[1]-2)*(x[1]-2)
			}, 0, 1+d.offset(1)).endsWith(t, solver.ErrNoProgress).says(t, "wall").says(t, "bounds").promptly(t)
		}
	})
}

func TestNaNOnOneBound(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		k := []float64{0, 25 + d.offset(15), 50 + d.offset(30)}
		f := separable(func(i int, x float64) (float64, float64) { return x * (math.Log(x) - 1 + k[i]), math.Log(x) + k[i] })
		s.Lower = filled(3, 0)
		solveRounded(t, s, f, filled(3, 0.3*d.factor(0.5))...).endsWith(t, nil).near(t, 1e-4, 1, 0, 0).reaches(t, -1-math.Exp(-k[1]), 1e-8)
	})
}

func TestNoMinimumIsAnError(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		size := d.factor(6)
		logarithm := separable(func(_ int, x float64) (float64, float64) { return -size * math.Log(x), -size / x })
		solve(t, s, logarithm, d.factor(3)).endsWith(t, solver.ErrUnbounded, solver.ErrNoProgress)

		limited := s
		limited.MaxEvaluations = 100
		solve(t, limited, logarithm, d.factor(3)).endsWith(t, solver.ErrEvaluationLimit)

		slope, intercept := 2+d.offset(1), 1+d.offset(3)
		squares := fit(10, func(row, x []float64, t float64) float64 { return polynomial(row, x, t) - (intercept + slope*t) })
		s.Lower, s.MaxIterations = []float64{math.Inf(-1), math.Inf(-1), 0}, 2000
		solveNoisy(t, s, func(grad, x []float64) float64 {
			sum, variance := squares(grad[:2], x[:2]), x[2]*x[2]
			grad[0], grad[1], grad[2] = grad[0]/(2*variance), grad[1]/(2*variance), (10-sum/variance)/x[2]
			return 10*math.Log(x[2]) + sum/(2*variance)
		}, math.Inf(1), 0, 0, 1).endsWith(t, solver.ErrUnbounded, solver.ErrNoProgress, solver.ErrSuspectGradient, solver.ErrIterationLimit)
	})
}

// A mean with the gradient of the sum, or the other way round, still has the right minimum.
func TestGradientOffByAFactor(t *testing.T) {
	for _, n := range []int{2, 5, 10, 30, 100} {
		right := separable(func(i int, x float64) (float64, float64) {
			weight, r := (1+float64(i)/10)/200, x-float64(i+1)
			return weight * r * r, 2 * weight * r
		})
		needed := solveRounded(t, solver.Settings{GradTol: 1e-9}, right, filled(n, 0)...).Evaluations
		for _, factor := range []float64{0.01, 0.1, 0.5, 2, 5, 10, 30, 100, 1000} {
			solveRounded(t, solver.Settings{GradTol: 1e-9 * factor}, func(grad, x []float64) float64 {
				f := right(grad, x)
				for i := range grad {
					grad[i] *= factor
				}
				return f
			}, filled(n, 0)...).endsWith(t, nil).near(t, 1e-6, sequence(n, func(i float64) float64 { return i })...).within(t, 2*needed+10)
		}
	}
}

// saddle is Σ xᵢ² but for the last variable y, which adds y⁴ − y².
func saddle(n int) solver.Func {
	return separable(func(i int, x float64) (float64, float64) {
		if i < n-1 {
			return x * x, 2 * x
		}
		return x * x * (x*x - 1), x * (4*x*x - 2)
	})
}

func TestSaddleIsLeft(t *testing.T) {
	forFamily(t, 1e-10, func(t *testing.T, s solver.Settings, d draw) {
		for _, n := range []int{2, 7, 300} {
			c, start := change{unitF: d.factor(6), units: []float64{d.factor(3), d.factor(3)}}, filled(n, 1)
			start[n-1] = 0
			for _, s.Lower = range [][]float64{nil, append(filled(n-1, math.Inf(-1)), 0)} {
				if s.Rule != nil && n > 50 { // it has no vectors for a scale
					c.units = nil
				}
				solveRounded(t, s, c.of(saddle(n)), c.to(start)...).endsWith(t, nil).reaches(t, -c.unitF/4, 1e-8)
			}
		}
	})
}

// Here the way down is along no variable, and the run keeps clear of it by symmetry.
func TestObliqueSaddleIsLeft(t *testing.T) {
	for _, n := range []int{2, 4, 10, 30, 300} {
		f := func(grad, x []float64) float64 {
			v := floats.Sum(x) / math.Sqrt(float64(n))
			floats.AddConst(v*(4*v*v-4)/math.Sqrt(float64(n)), floats.ScaleTo(grad, 2, x))
			return floats.Dot(x, x) + v*v*(v*v-2)
		}
		solveRounded(t, solver.Settings{}, f, slices.Repeat([]float64{1, -1}, n/2)...).endsWith(t, nil).reaches(t, -0.25, 1e-8)
	}
}

// The first saddle lies where the run starts, and the second has no curvature along either variable.
func TestStartOnASaddle(t *testing.T) {
	product := func(grad, x []float64) float64 {
		r := x[0]*x[1] - 1
		grad[0], grad[1] = 2*r*x[1], 2*r*x[0]
		return r * r
	}
	solveRounded(t, solver.Settings{}, saddle(2), 0, 0).endsWith(t, nil).reaches(t, -0.25, 1e-8)
	if o := solveRounded(t, solver.Settings{}, product, 0, 0).endsWith(t, nil); o.F > 1e-10 {
		t.Errorf("%+v at %v", o.Result, o.x)
	}
}

// However a limit cuts the check short, the answer is nil once the default tolerance is met at the minimum.
func TestLimitCutsTheCheckShort(t *testing.T) {
	for _, n := range []int{2, 12, 120} {
		f, start := catalogued(t, "rosex", n)
		needed := solve(t, solver.Settings{GradTol: 1e-6}, f, start...).endsWith(t, nil)
		full := solve(t, solver.Settings{}, f, start...).endsWith(t, nil)
		if full.Evaluations <= needed.Evaluations || !math.IsNaN(needed.Excess) || !(full.Excess < 1e-10) {
			t.Fatalf("%+v with GradTol, and %+v without", needed.Result, full.Result)
		}
		solve(t, solver.Settings{MaxIterations: needed.Iterations}, f, start...).endsWith(t, nil)
		solve(t, solver.Settings{Callback: func(p solver.Progress) bool { return p.Iterations < needed.Iterations }}, f, start...).endsWith(t, nil)
		for limit := needed.Evaluations; limit < full.Evaluations; limit++ {
			solve(t, solver.Settings{MaxEvaluations: limit}, f, start...).endsWith(t, nil)

			ctx, cancel := context.WithCancel(t.Context())
			x, calls := slices.Clone(start), 0
			r, err := solver.Minimize(ctx, func(grad, x []float64) float64 {
				if calls++; calls > limit {
					cancel()
					copy(grad, filled(n, 1e-20))
					return -1 // rubbish
				}
				return f(grad, x)
			}, x, solver.Settings{})
			if cancel(); err != nil && !errors.Is(err, context.Canceled) || r.GradNorm > 1e-6 || r.F != valueOf(f, n)(x) {
				t.Fatalf("cancelled after %d calls: %+v, %v", calls, r, err)
			}
		}
	}
}
