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

func ExampleDifferences() {
	f := func(x []float64) float64 { return math.Cosh(x[0]-1) + math.Cosh(x[0]+x[1]-3) }
	x := []float64{0, 0}
	if _, err := solver.Minimize(context.Background(), solver.Differences(f, nil, nil), x, solver.Settings{}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", x)
	// Output: [1.0000 2.0000]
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
