package fit_test

import (
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/fit"
)

// normal is the likelihood of a mean and a deviation, for count points that have the given ones.
func normal(count, mean, deviation float64) solver.Func {
	return func(grad, x []float64) float64 {
		z, s := (x[0]-mean)/x[1], deviation/x[1]
		grad[0], grad[1] = count*z/x[1], count*(1-z*z-s*s)/x[1]
		return count * (math.Log(x[1]) + (z*z+s*s)/2)
	}
}

func TestCovarianceInAnyUnits(t *testing.T) {
	for _, count := range []float64{0.01, 3, 1e5} {
		for _, x := range [][]float64{{0, 1}, {0, 1e12}, {0, 1e-12}, {656e-9, 1e-12}, {1.7e9, 10}, {1e-30, 1}, {-1e100, 1e99}} {
			exact := normal(count, x[0], x[1])
			unused, lower := make([]float64, 2), []float64{-inf, x[1] * (1 - 1e-9)}
			for _, c := range []struct {
				f         solver.Func
				lower     []float64
				tolerance float64
			}{{exact, nil, 1e-6}, {exact, lower, 1e-4}, {solver.Differences(func(x []float64) float64 { return exact(unused, x) }, nil, nil), nil, 1e-2}} {
				covariance, err := fit.Covariance(c.f, x, c.lower, nil)
				if err != nil {
					t.Errorf("%g points at %v, to %g: %v", count, x, c.tolerance, err)
					continue
				}
				variance := x[1] * x[1] / count
				wantClose(t, "the covariance", []float64{covariance.At(0, 0), covariance.At(1, 1), variance + covariance.At(0, 1)},
					[]float64{variance, variance / 2, variance}, c.tolerance)
			}
		}
	}
}

// halfChiSquared is the likelihood of data with a σ of 1.
func halfChiSquared(d data) solver.Func {
	return func(grad, x []float64) (f float64) {
		clear(grad)
		slopes := make([]float64, len(x))
		for i, t := range d.t {
			r := d.model(slopes, t, x) - d.y[i]
			f += r * r / 2
			for j, slope := range slopes {
				grad[j] += r * slope
			}
		}
		return f
	}
}

func TestCovarianceOfCorrelatedAndRedundantParameters(t *testing.T) {
	d := sample(seeded(13), line, []float64{-1999, 1}, 20, 2000, 2019, 1)
	sigma := make([]float64, 20)
	for i := range sigma {
		sigma[i] = 1
	}
	x, result := form(withJacobian).must(t, d, []float64{0, 0}, fit.Settings{Sigma: sigma})
	got, err := fit.Covariance(halfChiSquared(d), x, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	want := result.Covariance()
	wantClose(t, "the covariance", got.RawSymmetric().Data, want.RawSymmetric().Data, 1e-4)

	d.model = func(d []float64, t float64, x []float64) float64 {
		d[0], d[1], d[2], d[3] = 1, x[2]*t, x[1]*t, 0
		return x[0] + x[1]*x[2]*t
	}
	got, err = fit.Covariance(halfChiSquared(d), []float64{x[0], x[1] / 3, 3, 5}, nil, nil)
	wantError(t, err, fit.ErrUndetermined)
	wantClose(t, "the variances", []float64{got.At(0, 0), got.At(1, 1), got.At(2, 2), got.At(3, 3)}, []float64{want.At(0, 0), inf, inf, inf}, 1e-3)
}

func TestCovarianceOnBounds(t *testing.T) {
	f, x := normal(8, 0, 1), []float64{0, 2}
	atBound, err := fit.Covariance(f, x, []float64{-inf, 2}, nil)
	if err != nil || math.Abs(atBound.At(0, 0)-0.5) > 1e-9 || !math.IsNaN(atBound.At(1, 1)) {
		t.Errorf("%v, %v", atBound, err)
	}
	fixed, err := fit.Covariance(f, x, []float64{-inf, 2}, []float64{inf, 2})
	if err != nil || math.Abs(fixed.At(0, 0)-0.5) > 1e-9 || fixed.At(1, 1) != 0 {
		t.Errorf("%v, %v", fixed, err)
	}
}

func TestCovarianceRefuses(t *testing.T) {
	f := normal(100, 0, 1)
	for name, c := range map[string]struct {
		f        solver.Func
		x, lower []float64
		want     error
	}{
		"no function":        {nil, []float64{0, 1}, nil, solver.ErrInvalid},
		"outside the bounds": {f, []float64{0, 1}, []float64{1, 1}, solver.ErrInvalid},
		"outside the domain": {f, []float64{0, -1}, nil, solver.ErrNonFiniteStart},
		"off the minimum":    {f, []float64{0.2, 1}, nil, solver.ErrInvalid},
		"a maximum":          {normal(-100, 0, 1), []float64{0, 1}, nil, solver.ErrInvalid},
		"a saddle": {func(grad, x []float64) float64 {
			grad[0], grad[1] = x[0]+2*x[1], x[1]+2*x[0]
			return (x[0]*x[0]+x[1]*x[1])/2 + 2*x[0]*x[1]
		}, []float64{0, 0}, nil, solver.ErrInvalid},
		"no gradient": {func(_, _ []float64) float64 { return 0 }, []float64{0}, nil, solver.ErrSuspectGradient},
	} {
		t.Run(name, func(t *testing.T) {
			covariance, err := fit.Covariance(c.f, c.x, c.lower, nil)
			if wantError(t, err, c.want); covariance != nil {
				t.Error(covariance)
			}
		})
	}
}
