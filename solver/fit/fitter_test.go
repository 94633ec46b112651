package fit_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/fit"
)

var decayStart = []float64{1, 2, 0}

func decayData() data { return sample(seeded(12), decay, []float64{3, 0.7, 1}, 10, 0, 8, 0.02) }

func TestBadInputKeepsX(t *testing.T) {
	nan, ones := math.NaN(), slices.Repeat([]float64{1}, 10)
	with := func(v []float64, i int, e float64) []float64 { v = slices.Clone(v); v[i] = e; return v }
	check := func(t *testing.T, solve form, d data, s fit.Settings, words string) {
		t.Helper()
		x := slices.Clone(decayStart)
		result, err := solve(d, x, s)
		if !errors.Is(err, solver.ErrInvalid) && !errors.Is(err, solver.ErrNonFiniteStart) || !strings.Contains(err.Error(), words) {
			t.Errorf("got the error %v, want one about %q", err, words)
		}
		if !slices.Equal(x, decayStart) || !math.IsNaN(result.SumSquares) || result.StdErr() != nil || result.Covariance() != nil {
			t.Errorf("%s: x is %v, and the result %v", words, x, result)
		}
	}
	eachForm(t, func(t *testing.T, solve form) {
		d := decayData()
		for words, s := range map[string]fit.Settings{
			"0 in row 3": {Sigma: with(ones, 3, 0)}, "-1 in row 4": {Sigma: with(ones, 4, -1)}, "NaN in row 5": {Sigma: with(ones, 5, nan)},
			"Inf in row 6": {Sigma: with(ones, 6, inf)}, "Sigma has length 9": {Sigma: ones[1:]}, "Names": {Names: []string{"a"}},
			"2 lower": {Lower: ones[:2]}, "lower[1]": {Lower: ones[:3], Upper: []float64{1, 0, 1}}, "MaxIterations": {MaxIterations: -1},
			"Settings.Loss ": {Loss: 9}, "set LossScale": {Loss: fit.Huber}, "LossScale is NaN": {LossScale: nan},
		} {
			check(t, solve, d, s, words)
		}
		check(t, solve, data{decay, d.t, with(d.y, 7, nan)}, fit.Settings{Lower: []float64{5, 0, 0}}, "row 7")
		check(t, solve, data{decay, with(d.t, 2, nan), d.y}, fit.Settings{Loss: fit.Cauchy, LossScale: 1}, "row 2")
		check(t, solve, data{model: decay}, fit.Settings{}, "0 rows")
		_, err := solve(d, []float64{1, nan, 0}, fit.Settings{})
		wantError(t, err, solver.ErrNonFiniteStart)
		_, err = solve(d, nil, fit.Settings{})
		wantError(t, err, solver.ErrInvalid)
	})
	d := decayData()
	check(t, asCurve, data{decay, d.t[1:], d.y}, fit.Settings{}, "t has length 9")
	for _, c := range []struct {
		words string
		rows  int
		f     fit.Func
	}{{"nil", 10, nil}, {"not set", 10, func(_, _, _ []float64) {}}, {"bytes", math.MaxInt, d.residuals}} {
		check(t, func(_ data, x []float64, s fit.Settings) (fit.Result, error) {
			return fit.LeastSquares(background, c.f, c.rows, x, s)
		}, d, fit.Settings{}, c.words)
	}
	_, err := new(fit.Fitter).LeastSquares(background, d.residuals, slices.Clone(decayStart))
	wantError(t, err, solver.ErrInvalid)
	_, err = fit.LeastSquares(background, func(r, _, x []float64) { d.residuals(r, nil, x) }, 10, slices.Clone(decayStart), fit.Settings{})
	wantError(t, err, solver.ErrSuspectGradient)
}

// wantDescribed checks a run that was cut short.
func wantDescribed(t *testing.T, d data, x []float64, result fit.Result) {
	t.Helper()
	cost := func(x []float64) (sum float64) {
		for i, at := range d.t {
			sum += math.Pow(d.value(at, x)-d.y[i], 2)
		}
		return sum
	}
	if math.IsNaN(result.Cost) && slices.Equal(x, decayStart) {
		return
	}
	wantClose(t, "the cost", []float64{result.Cost}, []float64{cost(x)}, 1e-12)
	if wantStatus(t, result, fit.NotConverged, fit.NotConverged, fit.NotConverged); cost(x) > cost(decayStart) || !math.IsNaN(result.StdErr()[0]) {
		t.Error(result)
	}
}

func TestEveryLimit(t *testing.T) {
	d := decayData()
	eachForm(t, func(t *testing.T, solve form) {
		_, whole := solve.must(t, d, decayStart, fit.Settings{})
		solve.must(t, d, decayStart, fit.Settings{MaxIterations: whole.Iterations, MaxEvaluations: whole.Evaluations})
		for limit := 1; limit < whole.Evaluations; limit++ {
			x, calls := slices.Clone(decayStart), 0
			counted := data{func(d []float64, t float64, x []float64) float64 { calls++; return decay(d, t, x) }, d.t, d.y}
			result, err := solve(counted, x, fit.Settings{MaxEvaluations: limit})
			if wantError(t, err, solver.ErrEvaluationLimit); result.Evaluations != limit || calls != 10*limit {
				t.Errorf("%d evaluations and %d calls under a limit of %d", result.Evaluations, calls, limit)
			}
			wantDescribed(t, d, x, result)
		}
		for limit := 1; limit < whole.Iterations; limit++ {
			x, y := slices.Clone(decayStart), slices.Clone(decayStart)
			result, err := solve(d, x, fit.Settings{MaxIterations: limit})
			wantError(t, err, solver.ErrIterationLimit)
			wantDescribed(t, d, x, result)
			_, err = solve(d, y, fit.Settings{Callback: func(p fit.Progress) bool {
				return p.Iterations < limit || p.Cost != result.Cost || !slices.Equal(p.X, x)
			}})
			wantError(t, err, solver.ErrStopped)
			wantClose(t, "x", y, x, 0)
		}
	})
}

func TestContext(t *testing.T) {
	d, cause := decayData(), errors.New("the instrument is off")
	for calls := 1; calls < 7; calls++ {
		ctx, cancel := context.WithCancelCause(background)
		x, left := slices.Clone(decayStart), calls
		result, err := fit.LeastSquares(ctx, func(r, jac, x []float64) {
			d.residuals(r, jac, x)
			if left--; left == 0 {
				cancel(cause)
				r[0] = math.NaN()
			}
		}, 10, x, fit.Settings{})
		if wantError(t, err, cause); result.Evaluations != calls {
			t.Errorf("%d evaluations, want %d", result.Evaluations, calls)
		}
		wantDescribed(t, d, x, result)
		cancel(nil)
	}
	ctx, cancel := context.WithDeadline(background, time.Now())
	defer cancel()
	_, err := fit.Curve(ctx, d.value, d.t, d.y, slices.Clone(decayStart), fit.Settings{})
	wantError(t, err, context.DeadlineExceeded)
}

func TestFitterSurvivesAPanicAndForgetsEarlierRuns(t *testing.T) {
	d := decayData()
	want, reference := form(asCurve).must(t, d, decayStart, fit.Settings{})
	fitter, err := fit.New(10, 3, fit.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	earlier, _ := fitter.LeastSquares(background, d.residuals, []float64{100, 0.01, 5})
	x, calls := slices.Clone(decayStart), 0
	func() {
		defer func() {
			if recover() == nil || slices.Equal(x, decayStart) {
				t.Errorf("no panic, or x is still %v", x)
			}
		}()
		_, _ = fitter.LeastSquares(background, func(r, jac, x []float64) {
			_, err := fitter.LeastSquares(background, d.residuals, x)
			wantError(t, err, solver.ErrInvalid)
			if calls++; calls == 5 {
				panic("in the model")
			}
			d.residuals(r, jac, x)
		}, x)
	}()
	copy(x, decayStart)
	result, err := fitter.Curve(background, d.value, d.t, d.y, x)
	if err != nil || !slices.Equal(x, want) || result.Evaluations != reference.Evaluations || earlier.StdErr() != nil {
		t.Errorf("%v\n%v\nwant\n%v", err, result, reference)
	}
}

func TestFitterAllocatesNothing(t *testing.T) {
	if race.Enabled {
		t.Skip("the race detector allocates")
	}
	d, x, slopes := decayData(), make([]float64, 3), make([]float64, 3)
	ctx, cancel := context.WithTimeout(background, time.Hour)
	defer cancel()
	residuals := d.residuals
	value := func(t float64, x []float64) float64 { return decay(slopes, t, x) }
	redundant := func(r, x []float64) { // has its curvature measured
		for i, t := range d.t {
			r[i] = x[0]*x[1]*t + x[2] - d.y[i]
		}
	}
	for _, s := range []fit.Settings{{}, {Sigma: slices.Repeat([]float64{0.02}, 10), Loss: fit.SoftL1, Upper: []float64{inf, inf, 0.9}}} {
		fitter, err := fit.New(10, 3, s)
		if err != nil {
			t.Fatal(err)
		}
		for k, run := range []func() (fit.Result, error){
			func() (fit.Result, error) { return fitter.LeastSquares(ctx, residuals, x) },
			func() (fit.Result, error) { return fitter.Curve(ctx, value, d.t, d.y, x) },
			func() (fit.Result, error) { return fitter.Residuals(ctx, redundant, x) },
		} {
			if allocations := testing.AllocsPerRun(3, func() { copy(x, decayStart); _, err = run() }); allocations > 0 || err != nil {
				t.Errorf("form %d: %v allocations, %v", k, allocations, err)
			}
		}
	}
}

// A model that returns anything at all cannot break the promises.
func TestHostileModels(t *testing.T) {
	values := []float64{0, 1, -1, 1e308, -1e308, 1e-308, 5e-324, 1e150, inf, math.NaN()}
	for seed := range 600 {
		rng, d := seeded(seed), decayData()
		rate := 1 + rng.IntN(200)
		spoil := func(v float64) float64 {
			if rng.IntN(rate) == 0 {
				return values[rng.IntN(len(values))]
			}
			return v
		}
		s := fit.Settings{MaxIterations: 50, Loss: fit.Loss(seed % 4), LossScale: 1}
		if seed%5 == 0 {
			s.Lower = []float64{0, 0, -inf}
		}
		wantValid := func(x []float64) {
			if math.IsNaN(0*x[0]+0*x[1]+0*x[2]) || s.Lower != nil && min(x[0], x[1]) < 0 {
				t.Fatalf("seed %d: x is %v", seed, x)
			}
		}
		d.model = func(d []float64, t float64, x []float64) float64 {
			wantValid(x)
			y := decay(d, t, x)
			d[seed%3] = spoil(d[seed%3])
			return spoil(y)
		}
		x := []float64{math.Abs(values[seed%7]), 2, 0}
		result, _ := []form{withJacobian, asCurve, asResiduals}[seed%3](d, x, s)
		wantValid(x)
		if _ = result.String(); result.Evaluations > 100_000 {
			t.Errorf("seed %d: %d evaluations", seed, result.Evaluations)
		}
	}
}
