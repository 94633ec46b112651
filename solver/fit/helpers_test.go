package fit_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver/fit"
)

var (
	background = context.Background()
	inf        = math.Inf(1)
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 24)) }

// A model returns its value at t, and sets its derivatives.
type model func(d []float64, t float64, x []float64) float64

func line(d []float64, t float64, x []float64) float64 {
	d[0], d[1] = 1, t
	return x[0] + x[1]*t
}

func decay(d []float64, t float64, x []float64) float64 {
	e := math.Exp(-x[1] * t)
	d[0], d[1], d[2] = e, -x[0]*t*e, 1
	return x[0]*e + x[2]
}

// peak has a height, a centre, a width and a floor.
func peak(d []float64, t float64, x []float64) float64 {
	z := (t - x[1]) / x[2]
	e := math.Exp(-z * z / 2)
	d[0], d[1], d[2], d[3] = e, x[0]*e*z/x[2], x[0]*e*z*z/x[2], 1
	return x[0]*e + x[3]
}

type data struct {
	model model
	t, y  []float64
}

// sample draws rows from first to last, with normal noise.
func sample(rng *rand.Rand, m model, truth []float64, rows int, first, last, noise float64) data {
	d := data{model: m}
	for i := range rows {
		t := first + (last-first)*float64(i)/float64(rows-1)
		d.t, d.y = append(d.t, t), append(d.y, d.value(t, truth)+noise*rng.NormFloat64())
	}
	return d
}

func (d data) value(t float64, x []float64) float64 { return d.model(make([]float64, len(x)), t, x) }

func (d data) residuals(r, jac, x []float64) {
	if jac == nil {
		jac = make([]float64, len(r)*len(x))
	}
	for i, t := range d.t {
		r[i] = d.model(jac[i*len(x):], t, x) - d.y[i]
	}
}

// A form is one of the ways to fit data.
type form func(d data, x []float64, s fit.Settings) (fit.Result, error)

func withJacobian(d data, x []float64, s fit.Settings) (fit.Result, error) {
	return fit.LeastSquares(background, d.residuals, len(d.t), x, s)
}

func asCurve(d data, x []float64, s fit.Settings) (fit.Result, error) {
	return fit.Curve(background, d.value, d.t, d.y, x, s)
}

func asResiduals(d data, x []float64, s fit.Settings) (fit.Result, error) {
	return fit.Residuals(background, func(r, x []float64) { d.residuals(r, nil, x) }, len(d.t), x, s)
}

func eachForm(t *testing.T, test func(t *testing.T, solve form)) {
	t.Run("LeastSquares", func(t *testing.T) { test(t, withJacobian) })
	t.Run("Curve", func(t *testing.T) { test(t, asCurve) })
	t.Run("Residuals", func(t *testing.T) { test(t, asResiduals) })
}

// must fits from a copy of the start.
func (solve form) must(t *testing.T, d data, start []float64, s fit.Settings) ([]float64, fit.Result) {
	t.Helper()
	x := slices.Clone(start)
	result, err := solve(d, x, s)
	if err != nil {
		t.Fatalf("from %v: %v\n%v", start, err, result)
	}
	return x, result
}

func wantClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(g, w float64) bool { return g == w || math.Abs(g-w) <= tolerance*math.Abs(w) }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// wantWithin compares in units of the standard errors.
func wantWithin(t *testing.T, got, want, errs []float64, tolerance float64) {
	t.Helper()
	for j := range want {
		if !(math.Abs(got[j]-want[j]) <= tolerance*errs[j]) {
			t.Errorf("x[%d] is %v, want %v within %g × %g", j, got[j], want[j], tolerance, errs[j])
		}
	}
}

func wantError(t *testing.T, err, kind error) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got the error %v, want %v", err, kind)
	}
}

func wantStatus(t *testing.T, result fit.Result, want ...fit.Status) {
	t.Helper()
	if got := result.Status(); !slices.Equal(got, want) {
		t.Fatalf("the statuses are %v, want %v\n%v", got, want, result)
	}
}
