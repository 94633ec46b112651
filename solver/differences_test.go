package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

func bananaValue(x []float64) float64 {
	return 100*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) + (1-x[0])*(1-x[0])
}

// The error of a difference grows with f, so no GradTol suits every f. ScaledGradTol does.
func ExampleDifferences() {
	for _, size := range []float64{1e-30, 1, 1e30} {
		f := func(x []float64) float64 { return size * (math.Cosh(x[0]-1) + math.Cosh(x[0]+x[1]-3)) }
		x := []float64{0, 0}
		_, err := solver.Minimize(context.Background(), solver.Differences(f, nil, nil), x, solver.Settings{ScaledGradTol: 1e-7})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.4f\n", x)
	}
	// Output:
	// [1.0000 2.0000]
	// [1.0000 2.0000]
	// [1.0000 2.0000]
}

func TestDifferencesSucceedAtAnySizeOfF(t *testing.T) {
	upper := []float64{0.5, 9}
	for name, c := range map[string]struct {
		f                  func([]float64) float64
		start, upper, want []float64
	}{
		"a minimum of 0":  {bananaValue, []float64{-1.2, 1}, nil, []float64{1, 1}},
		"a minimum of 10": {func(x []float64) float64 { return 10 + bananaValue(x) }, []float64{0, 0}, nil, []float64{1, 1}},
		"below 0":         {func(x []float64) float64 { return bananaValue(x) - 10 }, []float64{2, 2}, nil, []float64{1, 1}},
		"on a bound":      {bananaValue, []float64{-1.2, 1}, upper, []float64{0.5, 0.25}},
		"with an edge":    {func(x []float64) float64 { return x[0] - math.Log(x[0]) + math.Cosh(x[1]) }, []float64{10, 1}, nil, []float64{1, 0}},
	} {
		for exponent := -100; exponent <= 100; exponent += 4 {
			f := solver.Differences(func(x []float64) float64 { return math.Pow10(exponent) * c.f(x) }, nil, c.upper)
			x := slices.Clone(c.start)
			result, err := solver.Minimize(t.Context(), f, x, solver.Settings{ScaledGradTol: 1e-7, Upper: c.upper})
			if err != nil || math.Hypot(x[0]-c.want[0], x[1]-c.want[1]) > 1e-3 || result.Evaluations > 200 {
				t.Errorf("%s, times 1e%d: %+v, %v at %v", name, exponent, result, err, x)
			}
		}
	}
}

func TestDifferencesReachTheMinimaOfTrueGradients(t *testing.T) {
	p, err := problems.ByName("rosex")
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range []int{2, 10, 60} {
		x, err := p.Start(n)
		if err != nil {
			t.Fatal(err)
		}
		grad := make([]float64, n)
		f := solver.Differences(func(x []float64) float64 { return p.Eval(grad, x) }, nil, nil)
		_, err = solver.Minimize(t.Context(), f, x, solver.Settings{GradTol: 1e-8})
		if p.Eval(grad, x); err != nil || max(slices.Max(grad), -slices.Min(grad)) > 2e-8 {
			t.Errorf("n = %d: %v with a true gradient of %v", n, err, grad)
		}
	}
}

func TestDifferencesFollowTheirBounds(t *testing.T) {
	lower, upper := []float64{0.5, 2}, []float64{1, 2}
	f := solver.Differences(func(x []float64) float64 {
		if x[0] < lower[0] || x[0] > upper[0] || x[1] != 2 {
			t.Errorf("f saw %v", x)
		}
		return bananaValue(x)
	}, lower, upper)
	x, grad := []float64{1, 2}, make([]float64, 2)
	if value := f(grad, x); value != 100 || math.Abs(grad[0]+400) > 1e-6 || grad[1] != 0 || x[0] != 1 || x[1] != 2 {
		t.Errorf("f = %v, grad = %v, x = %v", value, grad, x)
	}
	if allocs := testing.AllocsPerRun(10, func() { f(grad, x) }); allocs != 0 {
		t.Errorf("%v allocations for each call", allocs)
	}
	if upper[0] = 0.9; !math.IsNaN(f(grad, x)) || !math.IsNaN(f(grad[:1], x[:1])) {
		t.Error("a value outside the bounds")
	}
}

func TestDifferencesOfNothing(t *testing.T) {
	if _, err := solver.Minimize(t.Context(), solver.Differences(nil, nil, nil), []float64{1}, solver.Settings{}); !errors.Is(err, solver.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}
