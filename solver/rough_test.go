package solver_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
)

// lasso is Σ (xᵢ − centreᵢ)²/2 + weightᵢ·|xᵢ|, and its least value.
func lasso(centre, weight []float64) (f solver.Func, least float64) {
	for i, c := range centre {
		x := math.Copysign(max(math.Abs(c)-weight[i], 0), c)
		least += (x-c)*(x-c)/2 + weight[i]*math.Abs(x)
	}
	return separable(func(i int, x float64) (float64, float64) {
		return (x-centre[i])*(x-centre[i])/2 + weight[i]*math.Abs(x), x - centre[i] + math.Copysign(weight[i], x)
	}), least
}

func TestNoWildTrial(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		f, _ := lasso([]float64{0.5, 2}, []float64{1, 0})
		o := solve(t, s, f, -1, -1).endsWith(t, solver.ErrNoProgress).promptly(t)
		if s.Memory == 0 && s.Rule == nil {
			o.near(t, 1e-3, 0, 2)
		}
		random := rand.New(rand.NewPCG(1, 2))
		farthest := o.farthest()
		for range 40 {
			n := 1 + random.IntN(6)
			normals := func() []float64 { return sequence(n, func(float64) float64 { return 2 * random.NormFloat64() }) }
			f, _ := lasso(normals(), sequence(n, func(float64) float64 { return float64(random.IntN(3)) }))
			farthest = max(farthest, solveNoisy(t, s, f, 1e-9, normals()...).farthest())

			centre := normals()
			poisson := separable(func(i int, x float64) (float64, float64) {
				return math.Exp(x-10*centre[i]) - x, math.Exp(x-10*centre[i]) - 1
			})
			start := sequence(n, func(i float64) float64 { return 10*centre[int(i)-1] - 30*random.Float64() })
			farthest = max(farthest, solve(t, s, poisson, start...).endsWith(t, nil).farthest())
		}
		if farthest > 700 {
			t.Errorf("a trial went as far as %g", farthest)
		}
	})
}

func TestFarMinimum(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, far := range []float64{1e3, 1e6, 1e9, 1e15, 1e30} {
			s.GradTol = 1e-6 * far
			solve(t, s, bowl(0, 1, far), 0, 0).endsWith(t, nil).near(t, 1e-6*far, far).within(t, 40)

			s.GradTol = 1e-6
			huber := separable(func(_ int, x float64) (float64, float64) {
				root := math.Hypot(x-far, far/100)
				return root, (x - far) / root
			})
			if o := solve(t, s, huber, 0).endsWith(t, nil).near(t, 1e-6*far, far).within(t, 60); o.farthest() > 4*far*math.Pow(far, 0.25) {
				t.Errorf("went to %g for a minimum at %g", o.farthest(), far)
			}
		}
	})
}

func TestManyKinks(t *testing.T) {
	f, least := lasso(sequence(30, func(i float64) float64 { return 2 * math.Sin(i) }), filled(30, 1))
	if math.Abs(least-25.618821) > 1e-6 {
		t.Fatalf("the least value is %v", least)
	}
	o := solve(t, solver.Settings{}, f, sequence(30, math.Cos)...).endsWith(t, nil, solver.ErrNoProgress).reaches(t, least, 1e-3).within(t, 2000)
	if o.err == nil { // it has found every kink
		o.reaches(t, least, 1e-8)
	}

	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		n := 5 + random.IntN(100)
		normals := func() []float64 { return sequence(n, func(float64) float64 { return 1.5 * random.NormFloat64() }) }
		f, least := lasso(normals(), filled(n, 1))
		solveNoisy(t, solver.Settings{}, f, 1e-6*least, normals()...).endsWith(t, nil, solver.ErrNoProgress).reaches(t, least, 1e-3).within(t, 1000+35*n)
	}
}

// The remedy for |x| is u + v, with x = u − v and neither negative.
func TestSplitVariablesRemoveKinks(t *testing.T) {
	const n = 30
	target := sequence(n, func(i float64) float64 { return 2 * math.Sin(i) })
	_, least := lasso(target, filled(n, 1))
	split := func(grad, uv []float64) (sum float64) {
		for i, c := range target {
			r := uv[i] - uv[n+i] - c
			sum += r*r/2 + uv[i] + uv[n+i]
			grad[i], grad[n+i] = 1+r, 1-r
		}
		return sum
	}
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.Lower = filled(2*n, 0)
		solve(t, s, split, sequence(2*n, math.Cos)...).endsWith(t, nil).reaches(t, least, 1e-10).promptly(t)
	})
}

// noisy adds noise of the given sizes to f and its gradient.
func noisy(f solver.Func, value, gradient float64, draw func(x []float64) float64) solver.Func {
	return func(grad, x []float64) float64 {
		exact := f(grad, x)
		for i := range grad {
			grad[i] += gradient * draw(x)
		}
		return exact + value*draw(x)
	}
}

// noises are fresh at every call, or else a function of the bits of x.
func noises(seed uint64) []func(x []float64) float64 {
	random, last := rand.New(rand.NewPCG(seed, 5)), []float64{}
	return []func([]float64) float64{
		func([]float64) float64 { return random.NormFloat64() },
		func([]float64) float64 { return 2*random.Float64() - 1 },
		func(x []float64) float64 {
			if !slices.Equal(x, last) {
				hash := seed
				for _, v := range x {
					hash = 31*hash + math.Float64bits(v)
				}
				random, last = rand.New(rand.NewPCG(hash, 5)), slices.Clone(x)
			}
			return random.NormFloat64()
		},
	}
}

func TestNoiseFloor(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		usual, reach := 90, 100.0
		if s.FirstTrial != solver.FirstAuto { // a paper's search takes more trials
			usual, reach = 400, 3000
		}
		var runs, evaluations int
		for seed := range uint64(8) {
			for _, draw := range noises(seed) {
				for _, n := range []int{2, 20} {
					size := math.Pow(10, -3-float64(seed%3))
					o := solveNoisy(t, s, noisy(bowl(1, 0.5, 1), size, size, draw), 30*size, filled(n, 0)...).
						endsWith(t, solver.ErrNoProgress, nil).near(t, min(reach*size, 0.1), 1).within(t, 3*usual)
					runs, evaluations = runs+1, evaluations+o.Evaluations
				}
			}
		}
		if evaluations > usual*runs {
			t.Errorf("a run takes %d evaluations on average, want at most %d", evaluations/runs, usual)
		}
	})
}

func TestToleranceAboveTheNoiseIsMet(t *testing.T) {
	const size = 1e-4
	for seed := range uint64(20) {
		for _, draw := range noises(seed) {
			for _, n := range []int{2, 20} {
				solveNoisy(t, solver.Settings{GradTol: 10 * size}, noisy(bowl(1, 0.5, 1), size, size, draw), 30*size, filled(n, 0)...).
					endsWith(t, nil).near(t, 20*size, 1).within(t, 150)
			}
		}
	}
}

func TestExactGradientOutlastsNoisyValues(t *testing.T) {
	for seed := range uint64(20) {
		for _, draw := range noises(seed) {
			solveNoisy(t, solver.Settings{}, noisy(bowl(1, 0.5, 1), 1e-3, 0, draw), 3e-2, filled(20, 0)...).endsWith(t, nil).near(t, 1e-6, 1).within(t, 150)
		}
	}
}

// Each of these runs takes thousands of steps that lower f by less than its rounding.
func TestSlowProgressGoesOn(t *testing.T) {
	for _, s := range []solver.Settings{{}, {Memory: -1}} {
		for _, name := range []string{"dixon3dq", "biggsb1", "tridia", "genrose"} {
			f, start := catalogued(t, name, 300)
			solve(t, s, change{offset: 1e10, unitF: 1}.of(f), start...).endsWith(t, nil)
		}
	}
}

// A bell beside an even polynomial leaves a curved valley, whose steps are as slow and as far from parabolas as those among kinks.
func TestCurvedValleyIsNoKink(t *testing.T) {
	for _, n := range []int{6, 8, 10} {
		for _, width := range []float64{1.57, 1.66, 1.79} {
			f := fit(27, func(row, x []float64, i float64) float64 {
				u := width * width * (i/13 - 1) * (i/13 - 1)
				row[1] = math.Exp(-x[0] * u)
				row[0] = -x[1] * row[1] * u
				return x[1]*row[1] + polynomial(row[2:], x[2:], u) - 15.6*(u-1)*(u-1) - 0.1*math.Sin(i*i)
			})
			// Some of these valleys lead on to infinity.
			solveNoisy(t, solver.Settings{MaxIterations: 3000}, f, 1e-11, filled(n, 1)...).endsWith(t, nil, solver.ErrIterationLimit)
		}
	}
}

// forward replaces f's gradient by forward differences.
func forward(f solver.Func, step float64) solver.Func {
	return func(grad, x []float64) float64 {
		unused, probe := slices.Clone(x), slices.Clone(x)
		value := f(unused, x)
		for i := range x {
			probe[i] += step
			grad[i], probe[i] = (f(unused, probe)-value)/step, x[i]
		}
		return value
	}
}

// The length of one run is a matter of luck, so this tests a family.
func TestForwardDifferences(t *testing.T) {
	for _, step := range []float64{1e-6, 1.5e-8, 1e-10} {
		var counts []int
		for amplitude := 0.1; amplitude < 1000; amplitude *= 1.1 {
			f, start, minimum := decay(amplitude)
			o := solveNoisy(t, solver.Settings{}, forward(f, step), 1e-7*amplitude*amplitude, start...)
			o.endsWith(t, nil, solver.ErrNoProgress, solver.ErrSuspectGradient).relativelyNear(t, 1e-3, minimum).promptly(t)
			counts = append(counts, o.Evaluations)
		}
		if slices.Sort(counts); counts[len(counts)*9/10] > 150 {
			t.Errorf("step %g: over a tenth of the fits take more than 150 evaluations: %v", step, counts)
		}
	}
}

func (o outcome) says(t testing.TB, words string) outcome {
	t.Helper()
	if o.err == nil || !strings.Contains(o.err.Error(), words) {
		t.Fatalf("%v does not say %q", o.err, words)
	}
	return o
}

func TestClippedObjective(t *testing.T) {
	clipped := separable(func(i int, x float64) (float64, float64) {
		r := min(max(x, -1), 1) - 2/float64(1+2*i)
		return r * r, 2 * r
	})
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for n := 1; n <= 3; n++ {
			o := solve(t, s, clipped, filled(n, 0)...).endsWith(t, solver.ErrSuspectGradient).says(t, "Lower and Upper").promptly(t)
			if o.farthest() > 700 {
				t.Errorf("went as far as %g", o.farthest())
			}
			remedy := s
			remedy.Lower, remedy.Upper = filled(n, -1), filled(n, 1)
			solve(t, remedy, clipped, filled(n, 0)...).endsWith(t, nil).near(t, 1e-6, 1, 2.0/3, 0.4)
		}
	})
}

func TestWall(t *testing.T) {
	forVariants(t, func(t *testing.T, s solver.Settings) {
		for _, outside := range []float64{math.Inf(1), math.NaN()} {
			walled := func(grad, v []float64) float64 {
				x, y := v[0], v[1]
				if y < 0 {
					return outside
				}
				grad[0], grad[1] = 2*(x-1)-200*(y-x), 200*(y-x)
				return (x-1)*(x-1) + 100*(y-x)*(y-x)
			}
			s.Lower = nil
			for _, y := range []float64{1, 0} {
				if o := solve(t, s, walled, -2, y); o.err == nil { // it may have kept clear of the wall, or been led off it by the curvature
					o.near(t, 1e-5, 1)
				} else {
					o.endsWith(t, solver.ErrNoProgress).says(t, "bounds").promptly(t)
				}
			}
			s.Lower = []float64{math.Inf(-1), 0}
			solve(t, s, walled, -2, 1).endsWith(t, nil).near(t, 1e-5, 1)
		}
	})
}

func TestSwappedArguments(t *testing.T) {
	for _, n := range []int{1, 3, 100} {
		for _, f := range []solver.Func{bowl(0, 1, 2), func(grad, _ []float64) float64 { return float64(copy(grad, filled(n, 3))) }} {
			x := filled(n, 1)
			_, err := solver.Minimize(t.Context(), func(x, grad []float64) float64 { return f(grad, x) }, x, solver.Settings{})
			outcome{x: x, err: err}.endsWith(t, solver.ErrSuspectGradient).says(t, "(grad, x)").near(t, 0, 1)
		}
	}
}
