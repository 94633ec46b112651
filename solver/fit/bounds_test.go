package fit_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/squares"
	"github.com/hybridcg/hybridcg/solver/fit"
)

// At the answer each parameter is level, or the gradient presses it against a bound.
func TestRandomBoxes(t *testing.T) {
	rng, count := seeded(7), 6
	if testing.Short() {
		count = 1
	}
	all, solved := slices.Concat(squares.Family(rng, count), squares.Suites(8)), 0
	for k, p := range all {
		n := len(p.Start)
		p = p.In(squares.RandomUnits(rng, n, 9, 0))
		s := fit.Settings{Lower: make([]float64, n), Upper: make([]float64, n), MaxIterations: 500}
		for j, x := range p.Start {
			reach := func() float64 { return [...]float64{0, 0.1 * math.Abs(x), 0.5 * math.Abs(x), inf}[rng.IntN(4)] }
			s.Lower[j], s.Upper[j] = x-reach(), x+reach()
		}
		guarded := func(r, jac, x []float64) {
			for j, v := range x {
				if !(s.Lower[j] <= v && v <= s.Upper[j]) {
					t.Fatalf("%s: x[%d] = %v is outside the box", p.Name, j, v)
				}
			}
			p.Eval(r, jac, x)
		}
		x, first := p.Start, p.Cost(p.Start)
		var err error
		if k%2 == 0 {
			_, err = fit.LeastSquares(background, guarded, p.Rows, x, s)
		} else {
			_, err = bare(p.Rows, x, s, func(r, x []float64) { guarded(r, nil, x) })
		}
		if err != nil {
			t.Log(p.Name, err)
			continue
		}
		solved++
		for j, v := range x {
			for _, move := range []float64{-1e-2, -1e-4, -1e-6, 1e-6, 1e-4, 1e-2} {
				cost := p.Cost(x)
				x[j] = min(max(v*(1+move), s.Lower[j]), s.Upper[j])
				if moved := p.Cost(x); moved < cost*(1-1e-8)-1e-24*first {
					t.Errorf("%s: x[%d] can lower the cost from %g to %g", p.Name, j, cost, moved)
				}
				x[j] = v
			}
		}
	}
	if solved < len(all)*95/100 {
		t.Errorf("only %d of %d fits succeeded", solved, len(all))
	}
}

func TestBoundAndFixedParameters(t *testing.T) {
	d := sample(seeded(8), decay, []float64{3, 0.7, 1}, 50, 0, 8, 0.02)
	eachForm(t, func(t *testing.T, solve form) {
		fixed, reference := solve.must(t, d, []float64{1, 1, 0}, fit.Settings{Lower: []float64{0, 0, 0.9}, Upper: []float64{inf, inf, 0.9}})
		wantStatus(t, reference, fit.Determined, fit.Determined, fit.Fixed)
		x, result := solve.must(t, d, []float64{1, 1, 0}, fit.Settings{Upper: []float64{inf, inf, 0.9}})
		wantStatus(t, result, fit.Determined, fit.Determined, fit.AtBound)
		wantClose(t, "x", x, fixed, 1e-7)
		errs, covariance := result.StdErr(), result.Covariance()
		wantClose(t, "the errors", reference.StdErr(), []float64{errs[0], errs[1], 0}, 1e-6)
		if x[2] != 0.9 || !math.IsNaN(errs[2]) || !math.IsNaN(covariance.At(0, 2)) || reference.Covariance().At(0, 2) != 0 || result.DegreesOfFreedom != 48 {
			t.Errorf("%v\n%v", result, covariance)
		}
	})
}

func TestEveryParameterFixed(t *testing.T) {
	eachForm(t, func(t *testing.T, solve form) {
		box := []float64{1, 2}
		x, result := solve.must(t, data{line, []float64{0, 1}, []float64{0, 0}}, []float64{0, 0}, fit.Settings{Lower: box, Upper: box})
		if wantStatus(t, result, fit.Fixed, fit.Fixed); !slices.Equal(x, box) || math.Abs(result.SumSquares-10) > 1e-14 {
			t.Error(result)
		}
	})
}
