package fit_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver/fit"
)

func TestWeightedLineHasTheTextbookCovariance(t *testing.T) {
	rng := seeded(9)
	d := sample(rng, line, []float64{2, -1}, 700, 10, 20, 0.5)
	var sigma []float64
	var w, wt, wtt, wy, wty float64
	for i, at := range d.t {
		sigma = append(sigma, 0.1+rng.Float64())
		weight := 1 / (sigma[i] * sigma[i])
		w, wt, wtt, wy, wty = w+weight, wt+weight*at, wtt+weight*at*at, wy+weight*d.y[i], wty+weight*at*d.y[i]
	}
	det := w*wtt - wt*wt
	eachForm(t, func(t *testing.T, solve form) {
		for _, relative := range []bool{false, true} {
			x, result := solve.must(t, d, []float64{0, 0}, fit.Settings{Sigma: sigma, RelativeSigma: relative})
			wantClose(t, "x", x, []float64{(wtt*wy - wt*wty) / det, (w*wty - wt*wy) / det}, 1e-9)
			chiSquared, scale := 0.0, 1/det
			for i, at := range d.t {
				chiSquared += math.Pow((d.value(at, x)-d.y[i])/sigma[i], 2)
			}
			if relative {
				scale *= chiSquared / 698
			}
			c := result.Covariance()
			wantClose(t, "the sums", []float64{result.SumSquares, result.Cost, float64(result.DegreesOfFreedom)}, []float64{chiSquared, chiSquared, 698}, 1e-12)
			wantClose(t, "the covariance", []float64{c.At(0, 0), c.At(0, 1), c.At(1, 1)}, []float64{wtt * scale, -wt * scale, w * scale}, 1e-7)
			wantClose(t, "the errors", result.StdErr(), []float64{math.Sqrt(wtt * scale), math.Sqrt(w * scale)}, 1e-7)
		}
	})
}

func TestRedundantParameters(t *testing.T) {
	product := func(d []float64, t float64, x []float64) float64 {
		d[0], d[1], d[2] = x[2]*t, 1, x[0]*t
		return x[0]*x[2]*t + x[1]
	}
	sum := func(d []float64, t float64, x []float64) float64 {
		d[0], d[1], d[2] = t, 1, 1e-6*t
		return (x[0]+1e-6*x[2])*t + x[1]
	}
	eachForm(t, func(t *testing.T, solve form) {
		for seed := range 10 {
			d := sample(seeded(seed), line, []float64{2, 3}, 30, 0, 5, 0.1)
			want, reference := solve.must(t, d, []float64{0, 0}, fit.Settings{})
			for _, d.model = range []model{product, sum} {
				x, result := solve.must(t, d, []float64{1, 0, 1}, fit.Settings{})
				wantStatus(t, result, fit.Undetermined, fit.Determined, fit.Undetermined)
				wantClose(t, "the intercept", x[1:2], want[:1], 1e-7)
				wantClose(t, "the errors", result.StdErr(), []float64{inf, reference.StdErr()[0], inf}, 1e-6)
				if result.DegreesOfFreedom != 28 || strings.Count(result.String(), "undetermined") != 2 {
					t.Error(result)
				}
			}
		}
	})
}

func TestParameterWithNoEffect(t *testing.T) {
	d := sample(seeded(10), line, []float64{2, 3}, 30, 0, 5, 0.1)
	want, reference := form(withJacobian).must(t, d, []float64{0, 0}, fit.Settings{})
	d.model = func(d []float64, t float64, x []float64) float64 { d[2] = 0; return line(d, t, x) }
	eachForm(t, func(t *testing.T, solve form) {
		x := []float64{0, 0, 7}
		result, err := solve(d, x, fit.Settings{})
		wantError(t, err, fit.ErrUndetermined)
		wantClose(t, "x", x, append(want, 7), 1e-8)
		wantClose(t, "the errors", result.StdErr(), append(reference.StdErr(), inf), 1e-7)
	})
}

func TestFewRows(t *testing.T) {
	eachForm(t, func(t *testing.T, solve form) {
		_, result := solve.must(t, data{decay, []float64{1, 2}, []float64{3, 2}}, []float64{1, 1, 0}, fit.Settings{})
		if wantStatus(t, result, fit.Undetermined, fit.Undetermined, fit.Undetermined); result.SumSquares > 1e-28 || result.DegreesOfFreedom != 0 {
			t.Error(result)
		}
		two := data{line, []float64{0, 1}, []float64{3, 2}}
		if _, result = solve.must(t, two, []float64{0, 0}, fit.Settings{}); !math.IsNaN(result.StdErr()[0]) {
			t.Errorf("there is no scatter to give errors:\n%v", result)
		}
		_, result = solve.must(t, two, []float64{0, 0}, fit.Settings{Sigma: []float64{1, 1}})
		wantClose(t, "the errors", result.StdErr(), []float64{1, math.Sqrt2}, 1e-8)
	})
}

var losses = map[fit.Loss]func(z float64) float64{
	fit.Huber: func(z float64) float64 {
		if z > 1 {
			return 2*math.Sqrt(z) - 1
		}
		return z
	},
	fit.SoftL1: func(z float64) float64 { return 2*math.Sqrt(1+z) - 2 },
	fit.Cauchy: math.Log1p,
}

func TestLossesAreMinimised(t *testing.T) {
	truth, sigma := []float64{3, 0.7, 1}, slices.Repeat([]float64{0.02, 0.03}, 40)
	eachForm(t, func(t *testing.T, solve form) {
		for loss, rho := range losses {
			for seed := range 4 {
				d := sample(seeded(seed), decay, truth, 80, 0, 8, 0.02)
				for i := 5; i < 80; i += 11 {
					d.y[i] += math.Pow(30, float64(seed))
				}
				cost := func(x []float64) (sum float64) {
					for i, at := range d.t {
						sum += 4 * rho(math.Pow((d.value(at, x)-d.y[i])/sigma[i]/2, 2))
					}
					return sum
				}
				x, result := solve.must(t, d, []float64{2, 1, 0.5}, fit.Settings{Sigma: sigma, Loss: loss, LossScale: 2})
				wantClose(t, "the cost", []float64{result.Cost}, []float64{cost(x)}, 1e-12)
				wantClose(t, "x", x, truth, 0.03)
				for j, e := range result.StdErr() {
					for _, move := range []float64{-e / 100, e / 100} {
						moved := slices.Clone(x)
						if moved[j] += move; !(cost(moved) > cost(x)) || result.Iterations > 60 {
							t.Errorf("loss %d, seed %d: x[%d] is not at a minimum after %d steps", loss, seed, j, result.Iterations)
						}
					}
				}
			}
		}
	})
}

func TestRobustErrorsMatchTheScatterOfRepeatedFits(t *testing.T) {
	const repeats = 400
	for loss := range losses {
		rng, sumSquares := seeded(11), 0.0
		for range repeats {
			d := sample(rng, line, []float64{2, 3}, 60, 0, 5, 0.1)
			for i := range d.y {
				if rng.IntN(10) == 0 {
					d.y[i] += 20 * rng.NormFloat64()
				}
			}
			x, result := form(withJacobian).must(t, d, []float64{2, 3}, fit.Settings{Loss: loss, LossScale: 0.2})
			sumSquares += math.Pow((x[1]-3)/result.StdErr()[1], 2)
		}
		if spread := math.Sqrt(sumSquares / repeats); spread < 0.88 || spread > 1.15 {
			t.Errorf("loss %d: the slopes scatter by %.2f standard errors", loss, spread)
		}
	}
}

// The rows that the fit passes through must not pass for a tiny scatter.
func TestRobustErrorsAreNotSmallUnderATinyLossScale(t *testing.T) {
	d := sample(seeded(14), line, []float64{2, 3}, 60, 0, 5, 0.1)
	x, plain := form(withJacobian).must(t, d, []float64{0, 0}, fit.Settings{})
	for loss := range losses {
		if _, result := form(withJacobian).must(t, d, x, fit.Settings{Loss: loss, LossScale: 1e-6}); !(result.StdErr()[1] > plain.StdErr()[1]/2) {
			t.Errorf("loss %d:\n%v", loss, result)
		}
	}
}

func TestTableShowsEnoughDigits(t *testing.T) {
	_, result := form(withJacobian).must(t, data{line, []float64{-1, 0, 1}, []float64{1.7e9 + 1.25, 1.7e9 + 1.25, 1.7e9 + 1.25}},
		[]float64{0, 0}, fit.Settings{Sigma: []float64{1, 1, 1}})
	if !strings.Contains(result.String(), "1700000001.25") {
		t.Error(result)
	}
	if text := (fit.Result{}).String(); strings.Contains(text, "parameter") || fit.Status(9).String() != "Status(9)" {
		t.Error(text)
	}
}
