package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// bananaValley is Rosenbrock's function, which is least at (1, 1).
func bananaValley(grad, x []float64) float64 {
	a, b := 1-x[0], x[1]-x[0]*x[0]
	grad[0] = -2*a - 400*x[0]*b
	grad[1] = 200 * b
	return a*a + 100*b*b
}

func ExampleMinimize() {
	// f(x) = (1 − x₀)² + 100(x₁ − x₀²)²
	f := func(grad, x []float64) float64 {
		a, b := 1-x[0], x[1]-x[0]*x[0]
		grad[0] = -2*a - 400*x[0]*b
		grad[1] = 200 * b
		return a*a + 100*b*b
	}
	x := []float64{-1.2, 1}
	result, err := solver.Minimize(context.Background(), f, x, solver.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.3f, f = %.6f, met %v\n", x, result.F, result.Criterion)
	// Output: x = [1.000 1.000], f = 0.000000, met GradTol
}

// Either side of the bounds may be left out, and any bound may be infinite.
func ExampleMinimize_bounds() {
	x := []float64{-1.2, 1}
	settings := solver.Settings{Lower: []float64{-2, 0}, Upper: []float64{0.5, math.Inf(1)}}
	if _, err := solver.Minimize(context.Background(), bananaValley, x, settings); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x₀ = %v exactly, x₁ = %.4f\n", x[0], x[1])
	// Output: x₀ = 0.5 exactly, x₁ = 0.2500
}

// A fit needs no rescaling: here are pascals and seconds. Rounding keeps ‖g‖ far above 1e-6 in these units, and the run succeeds all the same.
func ExampleMinimize_physicalUnits() {
	seconds := []float64{0, 600, 1200, 1800, 2400, 3600, 5400, 7200}
	pascals := []float64{2.012e7, 1.487e7, 1.109e7, 8.13e6, 6.11e6, 3.38e6, 1.46e6, 6.4e5}

	// A tank leaks towards the pressure outside: p(t) = p₀·exp(−t/τ) + pₐ.
	misfit := func(grad, x []float64) (sum float64) {
		clear(grad)
		for i, t := range seconds {
			decay := math.Exp(-t / x[1])
			r := x[0]*decay + x[2] - pascals[i]
			sum += r * r
			grad[0] += 2 * r * decay
			grad[1] += 2 * r * x[0] * decay * t / (x[1] * x[1])
			grad[2] += 2 * r
		}
		return sum
	}
	x := []float64{1e7, 1000, 1e5}
	result, err := solver.Minimize(context.Background(), misfit, x, solver.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("p₀ = %.3g Pa, τ = %.0f s, pₐ = %.2g Pa, met %v\n", x[0], x[1], x[2], result.Criterion)
	// Output: p₀ = 2e+07 Pa, τ = 1983 s, pₐ = 1.3e+05 Pa, met precision
}

// An objective reports an error of its own by cancelling the context with it.
func ExampleMinimize_objectiveError() {
	errOffline := errors.New("the simulator went offline")
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)

	calls := 0
	f := func(grad, x []float64) float64 {
		if calls++; calls == 5 {
			cancel(errOffline)
			return math.NaN()
		}
		return bananaValley(grad, x)
	}
	x := []float64{-1.2, 1}
	result, err := solver.Minimize(ctx, f, x, solver.Settings{})
	fmt.Println(err)
	fmt.Println("evaluations:", result.Evaluations)
	fmt.Println("x still matches the result:", bananaValley(make([]float64, 2), x) == result.F)
	// Output:
	// the simulator went offline
	// evaluations: 5
	// x still matches the result: true
}

// A Solver follows a moving minimum without allocating. Each run starts from the last answer.
func ExampleSolver() {
	s, err := solver.New(2, solver.Settings{WarmStart: true})
	if err != nil {
		log.Fatal(err)
	}
	var target float64
	f := func(grad, x []float64) float64 {
		a, b := x[0]-target, x[1]-x[0]*x[0]
		grad[0], grad[1] = 2*a-4*x[0]*b, 2*b
		return a*a + b*b
	}
	x := make([]float64, 2)
	for _, target = range []float64{1, 1.1, 1.2} {
		if _, err := s.Minimize(context.Background(), f, x); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.2f\n", x)
	}
	// Output:
	// [1.00 1.00]
	// [1.10 1.21]
	// [1.20 1.44]
}

// Stepping spreads one run over many frames, and keeps its direction between them.
func ExampleSolver_Step() {
	s, err := solver.New(2, solver.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	x := []float64{-1.2, 1}
	if err := s.Start(context.Background(), bananaValley, x); err != nil {
		log.Fatal(err)
	}
	var path [][2]float64
	for s.Step() {
		path = append(path, [2]float64(x)) // between steps, x is the best point so far
	}
	_, err = s.Result()
	fmt.Printf("x = %.3f, error %v, several frames: %t\n", x, err, len(path) > 1)
	// Output: x = [1.000 1.000], error <nil>, several frames: true
}

// A rule of your own is one function. The solver restarts whenever its β would not descend.
func ExampleSettings_ownRule() {
	// Dai and Liao's rule, (g⁺ᵀy − t·α·dᵀg⁺)/dᵀy, with t = 0.1.
	daiLiao := func(t beta.Terms) float64 { return (t.GY - 0.1*t.Step*t.DG) / (t.DG - t.PrevDG) }

	x := []float64{-1.2, 1}
	if _, err := solver.Minimize(context.Background(), bananaValley, x, solver.Settings{Rule: daiLiao}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", x)
	// Output: [1.000 1.000]
}

// This puts a hybrid and its two parents through the test of the hybrid's paper.
func ExampleProtocol() {
	settings, err := solver.Protocol("hLSHZ")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("σ =", settings.Sigma)
	for _, name := range []string{"hLSHZ", "LS", "HZ"} {
		if settings.Rule, err = beta.ByName(name); err != nil {
			log.Fatal(err)
		}
		x := []float64{-1.2, 1}
		if _, err := solver.Minimize(context.Background(), bananaValley, x, settings); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-5s %.3f\n", name, x)
	}
	// Output:
	// σ = 0.001
	// hLSHZ [1.000 1.000]
	// LS    [1.000 1.000]
	// HZ    [1.000 1.000]
}

// An estimate of the Hessian's diagonal evens out variables of very different stiffness.
func ExampleDiagonal() {
	stiffness := []float64{1, 1e2, 1e4, 1e6}
	f := func(grad, x []float64) (sum float64) {
		for i, k := range stiffness {
			grad[i] = k * math.Sinh(x[i]-1)
			sum += k * (math.Cosh(x[i]-1) - 1)
		}
		return sum
	}
	preconditioner, err := solver.Diagonal(stiffness)
	if err != nil {
		log.Fatal(err)
	}
	x := make([]float64, 4)
	if _, err := solver.Minimize(context.Background(), f, x, solver.Settings{Preconditioner: preconditioner}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", x)
	// Output: [1.000 1.000 1.000 1.000]
}

func ExampleCheckGradient() {
	f := func(grad, x []float64) float64 {
		grad[0] = 2 * x[0]
		grad[1] = 2 * x[1] * x[1] // should be 3x₁²
		return x[0]*x[0] + x[1]*x[1]*x[1]
	}
	check, err := solver.CheckGradient(f, []float64{1, 2})
	if errors.Is(err, solver.ErrSuspectGradient) {
		fmt.Printf("grad[%d] is %.3f, but should be near %.3f\n", check.Index, check.Gradient, check.Estimate)
	}
	// Output: grad[1] is 8.000, but should be near 12.000
}
