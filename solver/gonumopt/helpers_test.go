package gonumopt_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

type minimizer func(optimize.Problem, []float64, *optimize.Settings, *gonumopt.Method) (*optimize.Result, error)

func throughGonum(p optimize.Problem, x []float64, s *optimize.Settings, m *gonumopt.Method) (*optimize.Result, error) {
	return optimize.Minimize(p, x, s, m)
}

// eachDriver runs test through optimize.Minimize and through gonumopt.Minimize.
func eachDriver(t *testing.T, test func(*testing.T, minimizer)) {
	t.Run("gonum", func(t *testing.T) { test(t, throughGonum) })
	t.Run("direct", func(t *testing.T) { test(t, gonumopt.Minimize) })
}

type function interface {
	Func(x []float64) float64
	Grad(grad, x []float64)
}

func problemOf(f function) optimize.Problem { return optimize.Problem{Func: f.Func, Grad: f.Grad} }

var (
	rosenbrock      = problemOf(functions.ExtendedRosenbrock{})
	rosenbrockStart = []float64{-1.2, 1, -1.2, 1}
)

// bowl is floor + Σ i·(xᵢ − 1)², on which nearly every iteration is a model step.
type bowl struct{ floor float64 }

func (b bowl) Func(x []float64) float64 {
	f := b.floor
	for i, v := range x {
		f += float64(i+1) * (v - 1) * (v - 1)
	}
	return f
}

func (bowl) Grad(grad, x []float64) {
	for i, v := range x {
		grad[i] = 2 * float64(i+1) * (v - 1)
	}
}

func scalar(f, g func(float64) float64) optimize.Problem {
	return optimize.Problem{
		Func: func(x []float64) float64 { return f(x[0]) },
		Grad: func(grad, x []float64) { grad[0] = g(x[0]) },
	}
}

func repeat(n int, v ...float64) []float64 { return slices.Repeat(v, n) }

// A witness remembers where a problem was evaluated.
type witness struct {
	points [][]float64
	lowest float64
}

func watch(p optimize.Problem) (optimize.Problem, *witness) {
	w, f := &witness{lowest: math.Inf(1)}, p.Func
	p.Func = func(x []float64) float64 {
		v := f(x)
		w.points, w.lowest = append(w.points, slices.Clone(x)), min(w.lowest, v)
		return v
	}
	return p, w
}

func (w *witness) saw(x []float64) bool {
	return slices.ContainsFunc(w.points, func(p []float64) bool { return slices.Equal(p, x) })
}

// checkLocation fails unless F and Gradient are exactly the problem's at X.
func checkLocation(t *testing.T, p optimize.Problem, loc *optimize.Location) {
	t.Helper()
	grad := make([]float64, len(loc.X))
	p.Grad(grad, loc.X)
	if f := p.Func(loc.X); f != loc.F || !slices.Equal(grad, loc.Gradient) {
		t.Errorf("F = %v and Gradient do not belong to X, where f = %v", loc.F, f)
	}
}

type recorder func(*optimize.Location, optimize.Operation) error

func (recorder) Init() error { return nil }

func (r recorder) Record(loc *optimize.Location, op optimize.Operation, _ *optimize.Stats) error {
	return r(loc, op)
}

func sameResult(a, b *optimize.Result) bool {
	statsA, statsB := a.Stats, b.Stats
	statsA.Runtime, statsB.Runtime = 0, 0
	return a.F == b.F && slices.Equal(a.X, b.X) && slices.Equal(a.Gradient, b.Gradient) && statsA == statsB && a.Status == b.Status
}
