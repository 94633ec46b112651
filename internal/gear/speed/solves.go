package speed

import (
	"context"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// A Solve is the cost of solving the extended Rosenbrock problem once.
type Solve struct {
	Total, Objective        float64 // nanoseconds
	Iterations, Evaluations int
}

// OwnPerIteration is the time of an iteration, the objective's aside.
func (s Solve) OwnPerIteration() float64 { return (s.Total - s.Objective) / float64(s.Iterations) }

// A Solver solves that problem reps times, and returns the mean cost.
type Solver func(reps int) (Solve, error)

// Solvers names the methods for NewSolver.
var Solvers = []string{"hybridcg", "hybridcg-nomemory", "gonum-cg", "gonum-lbfgs"}

// NewSolver returns one of the Solvers for an even n. All stop at ‖g‖∞ ≤ 1e-6.
func NewSolver(name string, n int) (Solver, error) {
	problem, err := problems.ByName("rosex")
	if err != nil {
		return nil, err
	}
	start, err := problem.Start(n)
	if err != nil {
		return nil, err
	}
	switch name {
	case "hybridcg":
		return ours(problem.Eval, start, solver.Settings{})
	case "hybridcg-nomemory":
		return ours(problem.Eval, start, solver.Settings{Memory: -1})
	case "gonum-cg":
		return gonums(problem.Eval, start, &optimize.CG{GradStopThreshold: defaults.GradTol}), nil
	case "gonum-lbfgs": // Moré and Thuente's search is faster here than the default
		return gonums(problem.Eval, start, &optimize.LBFGS{GradStopThreshold: defaults.GradTol, Linesearcher: &optimize.MoreThuente{}}), nil
	}
	return nil, fmt.Errorf("speed: unknown solver %q", name)
}

func ours(f solver.Func, start []float64, settings solver.Settings) (Solver, error) {
	s, err := solver.New(len(start), settings)
	x, objective := make([]float64, len(start)), newMeter(f, start)
	metered := objective.wrap(f)
	return func(reps int) (Solve, error) {
		return average(reps, []*meter{objective}, func() (int, int, error) {
			copy(x, start)
			r, err := s.Minimize(context.Background(), metered, x)
			return r.Iterations, r.Evaluations, err
		})
	}, err
}

// gonums gives gonum a value that computes no gradient, as its interface invites.
func gonums(f solver.Func, start []float64, method optimize.Method) Solver {
	value, gradient := newMeter(rosenbrockValue, start), newMeter(f, start)
	meteredValue, meteredGradient := value.wrap(rosenbrockValue), gradient.wrap(f)
	problem := optimize.Problem{
		Func: func(x []float64) float64 { return meteredValue(nil, x) },
		Grad: func(grad, x []float64) { meteredGradient(grad, x) },
	}
	return func(reps int) (Solve, error) {
		return average(reps, []*meter{value, gradient}, func() (int, int, error) {
			r, err := optimize.Minimize(problem, start, &optimize.Settings{Converger: optimize.NeverTerminate{}}, method)
			if err != nil {
				return 0, 0, err
			}
			return r.MajorIterations - 1, r.FuncEvaluations, nil // gonum counts the start
		})
	}
}

func rosenbrockValue(_, x []float64) (f float64) {
	for ; len(x) >= 2; x = x[2:] {
		valley, slope := x[1]-x[0]*x[0], 1-x[0]
		f += 100*valley*valley + slope*slope
	}
	return f
}

func average(reps int, meters []*meter, solve func() (iterations, evaluations int, err error)) (s Solve, err error) {
	for _, m := range meters {
		m.reset()
	}
	begun := time.Now()
	for i := 0; i < reps && err == nil; i++ {
		s.Iterations, s.Evaluations, err = solve()
	}
	s.Total = float64(time.Since(begun)) / float64(reps)
	for _, m := range meters {
		s.Objective += m.spent / float64(reps)
	}
	return s, err
}

// A meter adds up the nanoseconds spent in an objective. Reading the clock would
// swamp a short call, so each of those counts for what it takes in a tight loop.
type meter struct {
	spent, perCall float64
	tight          Loop // nil if the calls are long enough to time
}

func newMeter(f solver.Func, x []float64) *meter {
	if len(x) >= 1e4 {
		return new(meter)
	}
	grad := make([]float64, len(x))
	return &meter{perCall: math.Inf(1), tight: func(reps int) {
		for range reps {
			sink = f(grad, x)
		}
	}}
}

// reset starts a new count, and refines the time of a call.
func (m *meter) reset() {
	const reps = 64
	m.spent = 0
	for i := 0; i < 3 && m.tight != nil; i++ {
		m.perCall = min(m.perCall, float64(elapsed(m.tight, reps))/reps)
	}
}

func (m *meter) wrap(f solver.Func) solver.Func {
	if m.tight != nil {
		return func(grad, x []float64) float64 {
			m.spent += m.perCall
			return f(grad, x)
		}
	}
	return func(grad, x []float64) float64 {
		begun := time.Now()
		value := f(grad, x)
		m.spent += float64(time.Since(begun))
		return value
	}
}
