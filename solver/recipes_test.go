package solver_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/hybridcg/hybridcg/solver"
)

// An L1 penalty λΣ|wᵢ| has a kink at 0. With w = u − v and u, v ≥ 0 it becomes
// λΣ(uᵢ + vᵢ), which is smooth, and the bounds make the small weights exactly 0.
func ExampleMinimize_l1Penalty() {
	ctx := context.Background()
	y := []float64{3, -0.2, 0.4, -2}
	n, lambda := len(y), 0.5
	loss := func(grad, w []float64) (f float64) {
		for i := range w {
			grad[i] = w[i] - y[i]
			f += grad[i] * grad[i] / 2
		}
		return f
	}

	w := make([]float64, n)
	split := func(grad, x []float64) float64 { // x holds u and then v
		for i := range w {
			w[i] = x[i] - x[n+i]
		}
		f := loss(grad[:n], w)
		for i, g := range grad[:n] {
			f += lambda * (x[i] + x[n+i])
			grad[i], grad[n+i] = lambda+g, lambda-g
		}
		return f
	}
	x := make([]float64, 2*n)
	if _, err := solver.Minimize(ctx, split, x, solver.Settings{Lower: make([]float64, 2*n)}); err != nil {
		log.Fatal(err)
	}
	for i := range w {
		w[i] = x[i] - x[n+i] // the last call of split need not have been at the answer
	}
	fmt.Printf("%.3f, exact zeros: %t\n", w, w[1] == 0 && w[2] == 0)
	// Output: [2.500 0.000 0.000 -1.500], exact zeros: true
}

// The method of multipliers meets a constraint c(x) = 0 by minimising the augmented
// Lagrangian f + λc + ½ρc² several times. This finds the point of the unit circle that is nearest to (3, 4).
func ExampleMinimize_equalityConstraint() {
	ctx := context.Background()
	f := func(grad, x []float64) float64 {
		grad[0], grad[1] = 2*(x[0]-3), 2*(x[1]-4)
		return (x[0]-3)*(x[0]-3) + (x[1]-4)*(x[1]-4)
	}
	constraint := func(grad, x []float64) float64 {
		grad[0], grad[1] = 2*x[0], 2*x[1]
		return x[0]*x[0] + x[1]*x[1] - 1
	}
	x := []float64{1, 0}

	lambda, rho, normal := 0.0, 1.0, make([]float64, len(x))
	lagrangian := func(grad, x []float64) float64 {
		value, c := f(grad, x), constraint(normal, x)
		for i := range grad {
			grad[i] += (lambda + rho*c) * normal[i]
		}
		return value + lambda*c + rho*c*c/2
	}
	violation := math.Inf(1)
	for round := 0; round < 30 && violation > 1e-6; round++ {
		if _, err := solver.Minimize(ctx, lagrangian, x, solver.Settings{}); err != nil {
			log.Fatal(err)
		}
		c := constraint(normal, x)
		lambda += rho * c
		if math.Abs(c) > violation/4 {
			rho *= 10
		}
		violation = math.Abs(c)
	}
	fmt.Printf("x = %.4f, λ = %.3f, met: %t\n", x, lambda, violation <= 1e-6)
	// Output: x = [0.6000 0.8000], λ = 4.000, met: true
}

// A run finds a local minimum. For a lower one, start from several points and keep the best answer.
func ExampleSolver_severalStarts() {
	ctx := context.Background()
	f := func(grad, x []float64) (sum float64) { // Styblinski and Tang's function has two wells in each variable
		for i, v := range x {
			grad[i] = 2*v*v*v - 16*v + 2.5
			sum += (v*v*v*v - 16*v*v + 5*v) / 2
		}
		return sum
	}
	n := 2

	s, err := solver.New(n, solver.Settings{}) // no WarmStart: the runs are unrelated
	if err != nil {
		log.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	x, best, least := make([]float64, n), make([]float64, n), math.Inf(1)
	for range 20 {
		for i := range x {
			x[i] = 10*rng.Float64() - 5
		}
		if result, err := s.Minimize(ctx, f, x); err == nil && result.F < least {
			least = result.F
			copy(best, x)
		}
	}
	fmt.Printf("f = %.3f at %.3f\n", least, best)
	// Output: f = -78.332 at [-2.904 -2.904]
}

// A callback ends the run once f is low enough.
func ExampleMinimize_targetValue() {
	ctx, f, x, target := context.Background(), bananaValley, []float64{-1.2, 1}, 0.01

	settings := solver.Settings{
		NoModelSteps: true, // so that p.F is never an estimate
		Callback:     func(p solver.Progress) bool { return p.F > target },
	}
	result, err := solver.Minimize(ctx, f, x, settings)
	if err != nil && !errors.Is(err, solver.ErrStopped) {
		log.Fatal(err)
	}
	reached := result.F <= target // false if the run found a minimum above the target
	fmt.Println(reached, err)
	// Output: true solver: stopped by the callback
}
