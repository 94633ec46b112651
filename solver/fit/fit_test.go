package fit_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/gear/squares"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/fit"
)

func TestSuitesReachTheirMinimaInAnyUnits(t *testing.T) {
	rng := seeded(1)
	for _, p := range squares.Suites(8) {
		own := slices.Clone(p.Start)
		if _, err := fit.LeastSquares(background, p.Eval, p.Rows, own, fit.Settings{}); err != nil {
			t.Errorf("%s: %v", p.Name, err)
		}
		least := p.Cost(own)
		if known, err := problems.ByName(strings.Split(p.Name, "/")[0]); err == nil {
			if f, ok := known.Minimum(len(own)); ok && least > f*(1+1e-6)+1e-20 {
				t.Errorf("%s: the cost is %g, and the minimum %g", p.Name, least, f)
			}
		}
		for _, c := range []struct{ decades, shift float64 }{{9, 0}, {9, 1e5}, {70, 0}} {
			units := squares.RandomUnits(rng, len(own), c.decades, c.shift)
			q := p.In(units)
			_, err := fit.LeastSquares(background, q.Eval, q.Rows, q.Start, fit.Settings{})
			if cost := q.Cost(q.Start) / units.Residual / units.Residual; err != nil || cost > least*(1+1e-6)+1e-14 {
				t.Errorf("%s in %v: the cost is %g, want %g; %v", p.Name, c, cost, least, err)
			}
		}
	}
}

// Whatever a fit calls a minimum, the solver cannot improve on.
func TestSuccessIsNeverFalse(t *testing.T) {
	rng, count := seeded(2), 8
	if testing.Short() {
		count = 1
	}
	all, solved := slices.Concat(squares.Family(rng, count), squares.MGH(1, 10)), 0
	for _, p := range all {
		n := len(p.Start)
		q := p.In(squares.RandomUnits(rng, n, 0, 100))
		result, err := fit.LeastSquares(background, q.Eval, q.Rows, q.Start, fit.Settings{MaxIterations: 500})
		if err != nil {
			continue
		}
		solved++
		r, jac := make([]float64, q.Rows), make([]float64, q.Rows*n)
		better, _ := solver.Minimize(background, func(grad, x []float64) (f float64) {
			q.Eval(r, jac, x)
			clear(grad)
			for i, e := range r {
				f += e * e
				for j := range grad {
					grad[j] += 2 * e * jac[i*n+j]
				}
			}
			return f
		}, q.Start, solver.Settings{GradTol: 1e-300, MaxEvaluations: 100})
		if better.F < result.Cost*(1-1e-7)-1e-16 {
			t.Errorf("%s: success at %g, from where the solver reaches %g", p.Name, result.Cost, better.F)
		}
	}
	if solved < len(all)*9/10 {
		t.Errorf("only %d of %d fits succeeded", solved, len(all))
	}
}

func TestPeakInAnyUnitsAndFarFromTheOrigin(t *testing.T) {
	plain := sample(seeded(3), peak, []float64{5, 0.3, 1, 1}, 100, -8, 8, 0.1)
	start := []float64{4, 0, 1.5, 0}
	want, reference := form(withJacobian).must(t, plain, start, fit.Settings{})
	eachForm(t, func(t *testing.T, solve form) {
		for _, c := range []struct{ origin, width, height, floor float64 }{
			{0, 1, 1, 0}, {656e-9, 0.35e-9, 1e4, 0}, {1.7e9, 10, 1, 0}, {0, 1e30, 1e-30, 0}, {0, 1e-30, 1e30, 0}, {0, 1, 1e200, 2}, {0, 1, 1e-200, 2},
		} {
			d, units := data{model: peak}, []float64{c.height, c.width, c.width, c.height}
			for i, at := range plain.t {
				d.t, d.y = append(d.t, c.origin+c.width*at), append(d.y, c.height*plain.y[i])
			}
			x, result := solve.must(t, d, []float64{4 * c.height, c.origin, 1.5 * c.width, c.height * c.floor}, fit.Settings{})
			errs := result.StdErr()
			x[1] -= c.origin
			for j, unit := range units {
				x[j], errs[j] = x[j]/unit, errs[j]/unit
			}
			wantWithin(t, x, want, errs, 1e-4)
			wantClose(t, "the errors", errs, reference.StdErr(), 1e-5)
		}
	})
}

func TestLineThroughYears(t *testing.T) {
	eachForm(t, func(t *testing.T, solve form) {
		x, _ := solve.must(t, data{line, []float64{2000, 2001, 2002}, []float64{1, 2, 3}}, []float64{0, 0}, fit.Settings{})
		wantClose(t, "the line", x, []float64{-1999, 1}, 1e-11)
	})
}

// bare fits residuals by differences.
func bare(rows int, x []float64, s fit.Settings, f func(r, x []float64)) (fit.Result, error) {
	return fit.Residuals(background, f, rows, x, s)
}

func TestSmallHardCases(t *testing.T) {
	zeros := []float64{0, 0}
	for _, c := range []struct {
		name               string
		rows               int
		start, lower, want []float64
		f                  func(r, x []float64)
	}{
		{"tiny beside a bound", 1, []float64{3e-12}, zeros[:1], []float64{1e-12}, func(r, x []float64) { r[0] = x[0] - 1e-12 }},
		{"unlike units", 2, []float64{2e9, 2e-12}, zeros, []float64{1e9, math.Sqrt2 * 1e-12}, func(r, x []float64) {
			r[0], r[1] = x[0]/1e9-1, x[1]/1e-12*x[1]/1e-12-2
		}},
		{"a huge parameter that is right already", 2, []float64{1e20, 0}, nil, []float64{1e20, 1}, func(r, x []float64) { r[0], r[1] = x[0]-1e20, x[1]-1 }},
		{"a start at a maximum", 1, []float64{0}, zeros[:1], []float64{2}, func(r, x []float64) { r[0] = x[0]*x[0] - 4 }},
		{"a far start", 1, []float64{100}, nil, []float64{1}, func(r, x []float64) { r[0] = math.Exp(x[0]) - math.E }},
		{"a start that is nearly 0", 1, []float64{1e-200}, nil, []float64{3}, func(r, x []float64) { r[0] = x[0] - 3 }},
		{"an infinite slope on the bound", 2, []float64{4, 0}, zeros, []float64{1e-6, 1}, func(r, x []float64) {
			r[0], r[1] = math.Log(x[0]*1e6), x[1]-1
		}},
		{"a resistor and a capacitor", 52, []float64{5e8, 2e-12}, nil, []float64{1e9, 1e-12}, func(r, x []float64) {
			for i := range 26 {
				w := 2i * math.Pi * complex(math.Pow(10, float64(i)/5), 0)
				z := complex(x[0], 0)/(1+w*complex(x[0]*x[1], 0)) - 1e9/(1+w*1e-3)
				r[2*i], r[2*i+1] = real(z), imag(z)
			}
		}},
	} {
		x := slices.Clone(c.start)
		if _, err := bare(c.rows, x, fit.Settings{Lower: c.lower}, c.f); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
		wantClose(t, c.name, x, c.want, 1e-12)
	}
}

// From a symmetric start every step is symmetric, and the stationary point on that line is a saddle.
func TestLeavesASaddle(t *testing.T) {
	circle := func(r, jac, x []float64) {
		r[0], r[1], r[2] = x[0]*x[0]+x[1]*x[1]-1, (x[0]-1)/10, (x[1]-1)/10
		copy(jac, []float64{2 * x[0], 2 * x[1], 0.1, 0, 0, 0.1})
	}
	x := []float64{-1, -1}
	if _, err := fit.LeastSquares(background, circle, 3, x, fit.Settings{}); err != nil || !(x[0] > 0.7 && x[1] > 0.7) {
		t.Errorf("ended at %v with %v", x, err)
	}
	twoDecays := func(d []float64, t float64, x []float64) float64 {
		d[0], d[1] = -t*math.Exp(-x[0]*t), -t*math.Exp(-x[1]*t)
		return math.Exp(-x[0]*t) + math.Exp(-x[1]*t)
	}
	eachForm(t, func(t *testing.T, solve form) {
		x, _ := solve.must(t, sample(seeded(4), twoDecays, []float64{1, 3}, 20, 0, 4, 0), []float64{2, 2}, fit.Settings{})
		slices.Sort(x)
		wantClose(t, "the rates", x, []float64{1, 3}, 1e-10)
	})
}

func TestMinimumWhereTheJacobianVanishes(t *testing.T) {
	x := []float64{3}
	result, err := fit.LeastSquares(background, func(r, jac, x []float64) {
		r[0] = (x[0]-1)*(x[0]-1) + 1
		copy(jac, []float64{2 * (x[0] - 1)})
	}, 1, x, fit.Settings{})
	if err != nil || math.Abs(x[0]-1) > 1e-7 || result.Evaluations > 40 {
		t.Errorf("ended at %v with %v, after %d evaluations", x, err, result.Evaluations)
	}
}

func TestRestartAtTheAnswerIsQuick(t *testing.T) {
	d := sample(seeded(5), peak, []float64{5, 4000, 1, 1}, 100, 3992, 4008, 0.1)
	x, _ := form(withJacobian).must(t, d, []float64{4, 4000.5, 1.5, 0}, fit.Settings{})
	if _, again := form(withJacobian).must(t, d, x, fit.Settings{}); again.Evaluations > 3 {
		t.Errorf("%d evaluations", again.Evaluations)
	}
}

func TestCoarseModels(t *testing.T) {
	for seed := range 10 {
		d := sample(seeded(seed), decay, []float64{3, 0.7, 1}, 50, 0, 8, 0.02)
		want, reference := form(withJacobian).must(t, d, []float64{1, 1, 0}, fit.Settings{})
		for name, coarsen := range map[string]func(float64) float64{
			"float32":      func(v float64) float64 { return float64(float32(v)) },
			"cancellation": func(v float64) float64 { return v + 1e7 - 1e7 },
			"jitter":       func(v float64) float64 { return v + 1e-9*math.Sin(v*1e16) },
		} {
			coarse := data{func(d []float64, t float64, x []float64) float64 { return coarsen(decay(d, t, x)) }, d.t, d.y}
			t.Run(name, func(t *testing.T) {
				eachForm(t, func(t *testing.T, solve form) {
					x, result := solve.must(t, coarse, []float64{1, 1, 0}, fit.Settings{})
					wantWithin(t, x, want, reference.StdErr(), 0.02)
					wantClose(t, "the errors", result.StdErr(), reference.StdErr(), 1e-2)
				})
			})
		}
	}
}

// A fit may find the peak, or some other bump in the data. Anything else is an error.
func TestPeakThatTheDataCannotSee(t *testing.T) {
	seeds := 4
	if testing.Short() {
		seeds = 1
	}
	eachForm(t, func(t *testing.T, solve form) {
		for seed := range seeds {
			floor, s := float64(seed%2), fit.Settings{MaxIterations: 500}
			if floor == 0 {
				s.Lower, s.Upper = []float64{-inf, -inf, -inf, 0}, []float64{inf, inf, inf, 0}
			}
			d := sample(seeded(seed), peak, []float64{5, 0.3, 1, floor}, 100, -8, 8, 0.1)
			for _, centre := range []float64{12, 14, 18, 20, 30, 45, 60, 1e3, -17, -25, -1e6} {
				x := []float64{4, centre, 1, floor}
				result, err := solve(d, x, s)
				if err == nil && (math.Abs(x[1]) > 8.5 || slices.Contains(result.Status(), fit.Undetermined)) {
					t.Errorf("seed %d, from %g:\n%v", seed, centre, result)
				}
				if errs := result.StdErr(); err != nil && errs[0] < math.Abs(x[0]) {
					t.Errorf("seed %d, from %g, the height has a small error:\n%v", seed, centre, result)
				}
			}
		}
		_, err := solve(sample(seeded(0), peak, []float64{5, 0, 1, 1}, 20, -8, 8, 0.1), []float64{4, 1e3, 1e-3, 0}, fit.Settings{})
		wantError(t, err, fit.ErrUndetermined)
	})
}

// The second descent shows as a rise of the cost. Stopping it there must keep the answer of the first.
func TestSecondDescentRescuesStrayedFits(t *testing.T) {
	rescued := 0
	for seed := range 20 {
		d, start := sample(seeded(seed), peak, []float64{5, 0.3, 1, 1}, 100, -8, 8, 0.1), []float64{4, 16 + float64(seed)/4, 1, 1}
		least := inf
		var s fit.Settings
		s.Callback = func(p fit.Progress) bool { least = min(least, p.Cost); return p.Cost <= least*(1+1e-8) }
		x := slices.Clone(start)
		first, err := withJacobian(d, x, s)
		if !errors.Is(err, solver.ErrStopped) {
			continue
		}
		r := make([]float64, 100)
		d.residuals(r, nil, x)
		wantClose(t, "the cost", []float64{first.Cost, floats.Dot(r, r)}, []float64{least, least}, 1e-8)
		s.Callback = nil
		second, err := withJacobian(d, start, s)
		if second.Cost > first.Cost {
			t.Errorf("seed %d: the cost has risen from %g to %g", seed, first.Cost, second.Cost)
		}
		if err == nil && second.Cost < 0.99*first.Cost {
			rescued++
		}
	}
	if rescued == 0 {
		t.Error("no fit was rescued")
	}
}

// The rate's origin is far away, so its size does not restrain the steps.
func TestStepsKeepOffAPlateau(t *testing.T) {
	saturation := func(d []float64, t float64, x []float64) float64 {
		e := math.Exp(-(x[1] - 1e4) * t)
		d[0], d[1] = 1-e, x[0]*t*e
		return x[0] * (1 - e)
	}
	for seed := range 10 {
		d := sample(seeded(seed), saturation, []float64{200, 1e4 + 0.5}, 10, 1, 10, 5)
		form(withJacobian).must(t, d, []float64{1 + float64(seed), 1e4 + 1}, fit.Settings{Callback: func(p fit.Progress) bool { return p.X[1] < 1e4+20 }})
	}
}

func TestNoMinimum(t *testing.T) {
	// A saturation curve reaches a straight line only in the limit.
	saturation := func(d []float64, t float64, x []float64) float64 {
		d[0], d[1] = t/(x[1]+t), -x[0]*t/(x[1]+t)/(x[1]+t)
		return x[0] * d[0]
	}
	eachForm(t, func(t *testing.T, solve form) {
		d := data{saturation, []float64{1, 2, 3, 4, 5}, []float64{1, 2.1, 3.3, 4.6, 6}}
		result, err := solve(d, []float64{5, 5}, fit.Settings{Lower: []float64{0, 0}})
		if !errors.Is(err, fit.ErrUndetermined) && !errors.Is(err, solver.ErrNoProgress) {
			t.Errorf("%v\n%v", err, result)
		}
	})
}

func TestWallIsNamed(t *testing.T) {
	for _, wall := range []float64{math.NaN(), inf, 1e5, 10} {
		walled := func(d []float64, t float64, x []float64) float64 {
			if x[0] > 1 {
				clear(d[:2])
				return wall
			}
			return line(d, t, x)
		}
		eachForm(t, func(t *testing.T, solve form) {
			x := []float64{0, 1}
			_, err := solve(data{walled, []float64{-1, 0, 1}, []float64{0, 2, 4}}, x, fit.Settings{})
			if wantError(t, err, solver.ErrNoProgress); !strings.Contains(err.Error(), "bounds") || math.Abs(x[0]-1) > 1e-6 {
				t.Errorf("%v at %v", err, x)
			}
		})
	}
}

func TestWrongJacobian(t *testing.T) {
	for seed := range 5 {
		right := sample(seeded(seed), decay, []float64{3, 0.7, 1}, 50, 0, 8, 0.02)
		for j := range 3 {
			for _, factor := range []float64{-1, 0, 0.5, 1.02, 2, 100} {
				wrong := data{func(d []float64, t float64, x []float64) float64 {
					y := decay(d, t, x)
					d[j] *= factor
					return y
				}, right.t, right.y}
				names := []string{"height", "rate", "floor"}
				_, err := withJacobian(wrong, []float64{2, 1, 0.5}, fit.Settings{Names: names})
				if !errors.Is(err, solver.ErrSuspectGradient) || !strings.Contains(err.Error(), names[j]) {
					t.Errorf("seed %d, column %d times %g: %v", seed, j, factor, err)
				}
			}
		}
	}
}
