package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
)

// GonumCG returns gonum's optimize.CG, named "gonum-CG", with its default variant
// and line search, which solve the most cases. See [GonumLBFGS] for how it is run.
func GonumCG() Method {
	return gonumMethod("gonum-CG", func() optimize.Method {
		return &optimize.CG{GradStopThreshold: math.NaN()}
	})
}

// GonumLBFGS returns gonum's optimize.LBFGS, named "gonum-LBFGS", with Moré and
// Thuente's line search, which needs fewer evaluations than its default, bisection.
//
// The experiment's stopping test replaces gonum's, whose test on f ends slow runs
// early. Asking for the value and then the gradient at one point counts as one
// evaluation. A panic in the method, or a line search that does not end, fails
// the run at its last iterate. A case with bounds ends the experiment with an error.
func GonumLBFGS() Method {
	return gonumMethod("gonum-LBFGS", func() optimize.Method {
		return &optimize.LBFGS{GradStopThreshold: math.NaN(), Linesearcher: &optimize.MoreThuente{}}
	})
}

func gonumMethod(name string, newMethod func() optimize.Method) Method {
	return Method{Name: name, Minimize: func(ctx context.Context, f solver.Func, x []float64, protocol solver.Settings) (int, error) {
		if hasBounds(protocol) {
			return 0, fmt.Errorf("gonum takes no bounds (%w)", solver.ErrInvalid)
		}
		run := &gonumRun{ctx: ctx, f: f, protocol: protocol, iterations: -1, grad: make([]float64, len(x))}
		result, err := optimize.Minimize(
			optimize.Problem{Func: run.value, Grad: run.gradient, Status: run.status},
			x, &optimize.Settings{Converger: run}, &guarded{Method: newMethod()})
		if run.iterations > 0 {
			copy(x, result.X)
		}
		return max(run.iterations, 0), err
	}}
}

// maxRequests bounds one line search. Gonum's can circle for ever on a NaN.
const maxRequests = 1000

var errEndlessSearch = errors.New("bench: gonum's line search does not end")

// A gonumRun presents an objective to gonum, and is its optimize.Converger.
type gonumRun struct {
	ctx      context.Context
	f        solver.Func
	protocol solver.Settings

	x, grad []float64 // of the last evaluation
	fx      float64

	iterations  int // from −1, because gonum reports the start as an iteration
	evaluations int
	requests    int // for a value or a gradient, since the last iteration
	exhausted   bool
}

func (r *gonumRun) value(x []float64) float64 {
	r.requests++
	switch {
	case slices.Equal(x, r.x):
	case r.protocol.MaxEvaluations > 0 && r.evaluations == r.protocol.MaxEvaluations:
		r.exhausted = true // status ends the run before gonum uses the stale answer
	default:
		r.evaluations++
		r.x, r.fx = append(r.x[:0], x...), r.f(r.grad, x)
	}
	return r.fx
}

func (r *gonumRun) gradient(grad, x []float64) {
	r.value(x)
	copy(grad, r.grad)
}

// status runs after every request.
func (r *gonumRun) status() (optimize.Status, error) {
	switch {
	case r.ctx.Err() != nil:
		return optimize.Failure, context.Cause(r.ctx)
	case r.exhausted:
		return optimize.Failure, solver.ErrEvaluationLimit
	case r.requests > maxRequests:
		return optimize.Failure, errEndlessSearch
	}
	return optimize.NotTerminated, nil
}

func (*gonumRun) Init(int) {}

// Converged runs after every iteration.
func (r *gonumRun) Converged(at *optimize.Location) optimize.Status {
	r.iterations++
	r.requests = 0
	switch {
	case norm(at.Gradient, r.protocol.Norm) <= r.protocol.GradTol:
		return optimize.GradientThreshold
	case r.iterations >= r.protocol.MaxIterations:
		return optimize.IterationLimit
	}
	return optimize.NotTerminated
}

// guarded turns a method's panic into an error. Gonum runs the method on a
// goroutine of its own, where no caller could recover.
type guarded struct {
	optimize.Method
	panicked error
}

func (g *guarded) Run(operations chan<- optimize.Task, results <-chan optimize.Task, tasks []optimize.Task) {
	defer func() {
		if reason := recover(); reason != nil {
			g.panicked = fmt.Errorf("bench: gonum panicked: %v", reason)
			operations <- optimize.Task{Op: optimize.MethodDone, Location: tasks[0].Location}
			for open := true; open; {
				_, open = <-results
			}
			close(operations)
		}
	}()
	g.Method.Run(operations, results, tasks)
}

func (g *guarded) Status() (optimize.Status, error) {
	if method, ok := g.Method.(optimize.Statuser); ok && g.panicked == nil { //nolint:misspell // gonum's name
		return method.Status()
	}
	return optimize.Failure, g.panicked
}
