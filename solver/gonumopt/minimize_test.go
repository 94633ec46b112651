package gonumopt_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

func TestMinimizeWithoutGradient(t *testing.T) {
	for name, c := range map[string]struct {
		f       func([]float64) float64
		x, want []float64
	}{
		"Rosenbrock":     {rosenbrock.Func, at(-1.2, 1), at(1, 1)},
		"Beale":          {functions.Beale{}.Func, at(1, 1), at(3, 0.5)},
		"BrownAndDennis": {functions.BrownAndDennis{}.Func, at(25, 5, -5, -1), at(-11.59444, 13.20363, -0.4034395, 0.2367788)},
		"bowl":           {bowl{}.Func, repeat(120, 0), repeat(120, 1)},
		"domain":         {func(x []float64) float64 { return x[0] - math.Log(x[0]) }, at(10), at(1)},
		"huge variable":  {func(x []float64) float64 { return (x[0] - 3e12) * (x[0] - 3e12) / 1e12 }, at(1e12), at(3e12)},
	} {
		p, seen := watch(optimize.Problem{Func: c.f})
		got, err := gonumopt.Minimize(p, c.x, nil, nil)
		if err != nil || !floats.EqualApprox(got.X, c.want, 1e-5) || got.F != c.f(got.X) {
			t.Errorf("%s: %v, %v at %v", name, got.Status, err, got.X)
		}
		if got.FuncEvaluations != len(seen.points) || got.GradEvaluations != 0 {
			t.Errorf("%s: %+v after %d calls", name, got.Stats, len(seen.points))
		}
	}
}

func TestDifferencesLostInRoundingAreNoSuccess(t *testing.T) {
	p := optimize.Problem{Func: func(x []float64) float64 { return 1e12 + (x[0]-1)*(x[0]-1) }}
	if got, err := gonumopt.Minimize(p, at(0), nil, nil); !errors.Is(err, optimize.ErrNoProgress) || got.Status != optimize.Failure {
		t.Errorf("%v, %v at %v", got.Status, err, got.X)
	}
}

func TestDifferencesKeepToTheLimit(t *testing.T) {
	const perPoint = 1 + 2*4
	for limit := perPoint; limit < 40; limit++ {
		got, err := gonumopt.Minimize(optimize.Problem{Func: rosenbrock.Func}, rosenbrockStart, &optimize.Settings{FuncEvaluations: limit}, nil)
		if err != nil || got.Status != optimize.FunctionEvaluationLimit || got.FuncEvaluations != limit-limit%perPoint {
			t.Errorf("limit %d: %v, %v after %d calls", limit, got.Status, err, got.FuncEvaluations)
		}
	}
}

func TestMinimizeRefusesBadArguments(t *testing.T) {
	for name, c := range map[string]struct {
		problem optimize.Problem
		x       []float64
		given   *optimize.Location
	}{
		"no Func":        {optimize.Problem{}, at(1), nil},
		"no variables":   {rosenbrock, nil, nil},
		"a second start": {rosenbrock, at(1, 2), &optimize.Location{X: at(1, 2)}},
		"short gradient": {rosenbrock, at(1, 2), &optimize.Location{Gradient: at(1)}},
	} {
		if got, err := gonumopt.Minimize(c.problem, c.x, &optimize.Settings{InitValues: c.given}, nil); got != nil || !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "the third call" {
			t.Errorf("recovered %v", got)
		}
	}()
	p, calls := rosenbrock, 0
	p.Func = func(x []float64) float64 {
		if calls++; calls == 3 {
			panic("the third call")
		}
		return rosenbrock.Func(x)
	}
	_, _ = gonumopt.Minimize(p, rosenbrockStart, nil, nil)
}
