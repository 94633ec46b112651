package speed

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/internal/defaults"
	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
	"github.com/hybridcg/hybridcg/solver"
)

// A Method is one way to solve a workload.
type Method struct {
	Name    string
	Missing string // why it cannot run here, or empty
	prepare func(Workload) (prepared, error)
}

// prepared is a method with its storage, which serves solve after solve.
type prepared struct {
	solve    func(x []float64) (iterations, evaluations int)
	crossing func(evaluations int) // goes through cgo as a solve does, and no more; nil in Go
}

// The methods in Go. Moré and Thuente's search makes gonum's LBFGS faster than its default does.
var (
	Default    = Ours("hybridcg", solver.Settings{})
	NoMemory   = Ours("hybridcg-nomemory", solver.Settings{Memory: -1})
	GonumCG    = gonums("gonum-cg", func() optimize.Method { return &optimize.CG{GradStopThreshold: defaults.GradTol} })
	GonumLBFGS = gonums("gonum-lbfgs", func() optimize.Method {
		return &optimize.LBFGS{GradStopThreshold: defaults.GradTol, Linesearcher: &optimize.MoreThuente{}}
	})
)

// Verified is the default with no GradTol set, so that it measures the curvature before it ends.
var Verified = reused("hybridcg-verified", solver.Settings{})

// Ours is a reused solver.Solver that ends at the peers' tolerance.
func Ours(name string, settings solver.Settings) Method {
	settings.GradTol = defaults.GradTol
	return reused(name, settings)
}

func reused(name string, settings solver.Settings) Method {
	return Method{Name: name, prepare: func(w Workload) (prepared, error) {
		settings := settings
		settings.MaxIterations = w.Iterations
		settings.Lower, settings.Upper = w.Lower, w.Upper
		s, err := solver.New(w.N, settings)
		return prepared{solve: func(x []float64) (int, int) {
			r, _ := s.Minimize(context.Background(), w.Eval, x) // x is judged instead
			return r.Iterations, r.Evaluations
		}}, err
	}}
}

// gonums gives gonum a value that computes no gradient, as its interface invites.
func gonums(name string, newMethod func() optimize.Method) Method {
	return Method{Name: name, prepare: func(w Workload) (prepared, error) {
		if w.value == nil {
			return prepared{}, errors.New("speed: gonum needs a workload with a separate value")
		}
		problem := optimize.Problem{
			Func: func(x []float64) float64 { return w.value(nil, x) },
			Grad: func(grad, x []float64) { w.Eval(grad, x) },
		}
		method, settings := newMethod(), &optimize.Settings{Converger: optimize.NeverTerminate{}, MajorIterations: w.Iterations + 1}
		return prepared{solve: func(x []float64) (int, int) {
			r, _ := optimize.Minimize(problem, x, settings, method) // x is judged instead
			if r == nil {
				return 0, 0
			}
			copy(x, r.X)
			return r.MajorIterations - 1, r.FuncEvaluations // gonum counts the start
		}}, nil
	}}
}

// C is one of the C libraries, with a number of steps of memory.
func C(code lbfgs.Code, memory int) Method {
	method := lbfgs.Method{Code: code, Memory: memory}
	return Method{Name: method.String(), Missing: lbfgs.Missing(), prepare: func(w Workload) (prepared, error) {
		s, err := lbfgs.New(method, w.Case)
		if err != nil {
			return prepared{}, err
		}
		s.MaxIterations = w.Iterations
		return prepared{crossing: s.Cross, solve: func(x []float64) (int, int) {
			counts := s.Minimize(w.Eval, x)
			return counts.Iterations, counts.Evaluations
		}}, nil
	}}
}
