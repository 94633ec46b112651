package bench

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
)

var looseProtocol = solver.Settings{GradTol: 1e-6, MaxIterations: 1000}

func TestGonumEvaluatesEachPointOnce(t *testing.T) {
	for _, m := range []Method{GonumCG(), GonumLBFGS()} {
		c := rosenbrock(t)
		var last []float64
		_, err := m.Minimize(t.Context(), func(grad, x []float64) float64 {
			if slices.Equal(x, last) {
				t.Errorf("%s evaluates %v twice", m.Name, x)
			}
			last = slices.Clone(x)
			return c.Eval(grad, x)
		}, c.X0(), looseProtocol)
		if err != nil {
			t.Errorf("%s: %v", m.Name, err)
		}
	}
}

func TestGonumKeepsTheStartWhenAllElseIsNaN(t *testing.T) {
	c := bowl("island")
	inside := c.Eval
	c.Eval = func(grad, x []float64) float64 {
		if f := inside(grad, x); x[0] == 1 {
			return f
		}
		grad[0] = math.NaN()
		return math.NaN()
	}
	for _, m := range []Method{GonumCG(), GonumLBFGS()} {
		if run := runOnce(t, c, m, solver.Settings{}); run.Solved || run.F != 2 || run.Evaluations > 2*maxRequests {
			t.Errorf("got %+v", run)
		}
	}
}

func TestGonumStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c, calls := rosenbrock(t), 0
	_, err := GonumLBFGS().Minimize(ctx, func(grad, x []float64) float64 {
		if calls++; calls == 5 {
			cancel()
		}
		return c.Eval(grad, x)
	}, c.X0(), looseProtocol)
	if !errors.Is(err, context.Canceled) || calls != 5 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

// endlessSearch asks for the same step for ever.
type endlessSearch struct{}

func (endlessSearch) Init(_, _, _ float64) optimize.Operation { return optimize.FuncEvaluation }

func (endlessSearch) Iterate(_, _ float64) (optimize.Operation, float64, error) {
	return optimize.FuncEvaluation, 1, nil
}

func TestGonumFaultsBecomeErrors(t *testing.T) {
	for want, search := range map[string]optimize.Linesearcher{
		"panicked":     &optimize.MoreThuente{CurvatureFactor: 2},
		"does not end": endlessSearch{},
	} {
		m := gonumMethod("faulty", func() optimize.Method { return &optimize.LBFGS{Linesearcher: search} })
		c := rosenbrock(t)
		if _, err := m.Minimize(t.Context(), c.Eval, c.X0(), looseProtocol); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
