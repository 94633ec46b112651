package check_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/check"
)

// chain is Σ exp(xᵢ) + xᵢxᵢ₊₁/10. It multiplies the slope of one variable by factor.
func chain(faulty int, factor float64) func(grad, x []float64) float64 {
	return func(grad, x []float64) (f float64) {
		for i, v := range x {
			grad[i] = math.Exp(v)
			if f += grad[i]; i > 0 {
				f += v * x[i-1] / 10
				grad[i], grad[i-1] = grad[i]+x[i-1]/10, grad[i-1]+v/10
			}
		}
		grad[faulty] *= factor
		return f
	}
}

func passes(c check.Component) bool { return c.Error <= c.Tolerance }

func TestWorstIsTheFaultyComponent(t *testing.T) {
	for _, n := range []int{1, 200, 201, 3000} {
		x, calls := slices.Repeat([]float64{0.7}, n), 0
		if worst := check.At(chain(0, 1), x, box.Box{}).Worst(); !passes(worst) {
			t.Errorf("n = %d: false alarm %+v", n, worst)
		}
		c := check.At(func(grad, x []float64) float64 { calls++; return chain(n/3, 1.001)(grad, x) }, x, box.Box{})
		worst := c.Worst()
		if passes(worst) || worst.Index != n/3 || math.Abs(worst.Gradient/worst.Estimate-1.001) > 1e-5 {
			t.Errorf("n = %d: got %+v", n, worst)
		}
		if c.Evaluations != calls || n > 200 && calls > 150 {
			t.Errorf("n = %d: counted %d of %d calls", n, c.Evaluations, calls)
		}
	}
}

func TestIsolatedPointHasNoEstimate(t *testing.T) {
	for _, n := range []int{3, 300} {
		c := check.At(func(grad, x []float64) float64 {
			clear(grad)
			return math.Sqrt(slices.Min(x) - slices.Max(x))
		}, make([]float64, n), box.Box{})
		if worst := c.Worst(); c.Value != 0 || !math.IsNaN(worst.Estimate) {
			t.Errorf("n = %d: got %+v", n, worst)
		}
	}
}

func TestRandomBoxes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 9))
	rooms := []float64{0, 0, 1e-16, 1e-13, 1e-9, 1e-4, 1, math.Inf(1)}
	for trial := range 200 {
		n := []int{4, 400}[trial%2]
		x, b := make([]float64, n), box.Box{Lower: make([]float64, n), Upper: make([]float64, n)}
		for i := range x {
			x[i] = float64(random.IntN(3)) * random.Float64()
			b.Lower[i], b.Upper[i] = x[i]-rooms[random.IntN(len(rooms))], x[i]+rooms[random.IntN(len(rooms))]
		}
		faulty := random.IntN(n)
		b.Upper[faulty] = max(b.Upper[faulty], x[faulty]+1e-4) // room enough for f to show the fault
		for _, factor := range []float64{1, 1.1} {
			worst := check.At(func(grad, x []float64) float64 {
				if !b.Contains(x) {
					t.Fatalf("trial %d: a probe left the box", trial)
				}
				return chain(faulty, factor)(grad, x)
			}, x, b).Worst()
			if passes(worst) != (factor == 1) || factor != 1 && worst.Index != faulty {
				t.Errorf("trial %d, grad[%d] times %v: got %+v", trial, faulty, factor, worst)
			}
		}
	}
}

func TestSwapped(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(grad, x []float64) float64
		want bool
	}{
		"right":              {chain(0, 1), false},
		"swapped":            {func(x, grad []float64) float64 { return chain(0, 1)(grad, x) }, true},
		"swapped and linear": {func(x, grad []float64) float64 { grad[0], grad[1] = 3, 4; return 3*x[0] + 4*x[1] }, true},
		"outside the domain": {func(_, _ []float64) float64 { return math.NaN() }, false},
		"x as scratch":       {func(grad, x []float64) float64 { defer clear(x); return chain(0, 1)(grad, x) }, false},
	} {
		if got := check.At(c.f, []float64{1, 2}, box.Box{}).Swapped(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
