package gonumopt_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

func constant(v float64) func(float64) float64 { return func(float64) float64 { return v } }

func TestBadStartGivesGonumsError(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, c := range [][2]float64{{nan, 1}, {inf, 1}, {nan, nan}, {1, nan}, {1, -inf}, {-inf, 1}} {
			p := scalar(constant(c[0]), constant(c[1]))
			want, wantErr := optimize.Minimize(p, at(3), nil, &optimize.CG{})
			got, err := minimize(p, at(3), nil, &gonumopt.Method{})
			if got.Status != want.Status || fmt.Sprintf("%T %[1]v", err) != fmt.Sprintf("%T %[1]v", wantErr) || got.X[0] != 3 {
				t.Errorf("f, g = %v: %v, %v at %v; want %v, %v", c, got.Status, err, got.X, want.Status, wantErr)
			}
		}
	})
}

func TestEndings(t *testing.T) {
	square := func(x float64) float64 { return x * x }
	raised := problemOf(bowl{1})
	cliff := func(x float64) float64 {
		if x < -2 {
			return math.Inf(-1)
		}
		return x
	}
	cases := []struct {
		name    string
		problem optimize.Problem
		x       []float64
		set     solver.Settings
		status  optimize.Status
		errs    []error
	}{
		{"start at the minimum", raised, at(1, 1), solver.Settings{}, optimize.GradientThreshold, nil},
		{"RelGradTol", rosenbrock, rosenbrockStart, solver.Settings{RelGradTol: 0.1}, optimize.GradientThreshold, nil},
		{"FuncTol", raised, repeat(50, 0), solver.Settings{FuncTol: 1e-3}, optimize.FunctionConvergence, nil},
		{"StepTol", raised, repeat(50, 0), solver.Settings{StepTol: 1e-3}, optimize.StepConvergence, nil},
		{"MaxIterations", rosenbrock, rosenbrockStart, solver.Settings{MaxIterations: 3}, optimize.IterationLimit, nil},
		{"−Inf", scalar(cliff, constant(1)), at(0), solver.Settings{}, optimize.FunctionNegativeInfinity, nil},
		{
			"Callback", rosenbrock, rosenbrockStart, solver.Settings{Callback: func(solver.Progress) bool { return false }},
			optimize.Failure, []error{solver.ErrStopped},
		},
		{
			"rounding", problemOf(functions.BrownAndDennis{}), at(25, 5, -5, -1), solver.Settings{GradTol: 1e-300},
			optimize.Failure, []error{optimize.ErrNoProgress},
		},
		{
			"unbounded", scalar(func(x float64) float64 { return x }, constant(1)), at(0), solver.Settings{},
			optimize.Failure, []error{optimize.ErrLinesearcherBound, solver.ErrUnbounded},
		},
		{
			"wrong gradient", scalar(square, func(x float64) float64 { return -2 * x }), at(1), solver.Settings{},
			optimize.Failure, []error{optimize.ErrLinesearcherFailure, solver.ErrSuspectGradient},
		},
	}
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, c := range cases {
			got, err := minimize(c.problem, c.x, &optimize.Settings{Converger: optimize.NeverTerminate{}}, &gonumopt.Method{Settings: c.set})
			missing := slices.ContainsFunc(c.errs, func(want error) bool { return !errors.Is(err, want) })
			if got.Status != c.status || missing || c.errs == nil && err != nil || got.F > c.problem.Func(c.x) {
				t.Errorf("%s: %v, %v at F = %v; want %v, %v", c.name, got.Status, err, got.F, c.status, c.errs)
			}
			checkLocation(t, c.problem, &got.Location)
		}
	})
}

func TestSkippedGradientIsNoSuccess(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		p := optimize.Problem{Func: bowl{}.Func, Grad: func(grad, _ []float64) { grad[0] = 0 }}
		_, err := minimize(p, at(1, 5), nil, &gonumopt.Method{})
		if where := (optimize.ErrGrad{}); !errors.As(err, &where) || where.Index != 1 || !errors.Is(err, solver.ErrSuspectGradient) {
			t.Errorf("got %v", err)
		}
	})
}

func TestInvalidSettingsFail(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, set := range []solver.Settings{{GradTol: -1}, {Combine: func(_, _ []float64) {}}} {
			got, err := minimize(rosenbrock, rosenbrockStart, nil, &gonumopt.Method{Settings: set})
			if got.Status != optimize.Failure || !errors.Is(err, solver.ErrInvalid) || got.FuncEvaluations != 0 {
				t.Errorf("%+v, %v", got, err)
			}
		}
	})
}

func TestTrialsOutsideTheDomain(t *testing.T) {
	p := scalar(func(x float64) float64 { return x - math.Log(x) }, func(x float64) float64 { return 1 - 1/x })
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		if got, err := minimize(p, at(10), nil, &gonumopt.Method{}); err != nil || math.Abs(got.X[0]-1) > 1e-11 {
			t.Errorf("%+v, %v", got, err)
		}
	})
}

func TestLowerPointWithBadGradientIsNoAnswer(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, bad := range []float64{math.NaN(), math.Inf(1)} {
			p := scalar(func(x float64) float64 { return x }, func(x float64) float64 {
				if x < -0.3 {
					return bad
				}
				return 1
			})
			got, _ := minimize(p, at(0), &optimize.Settings{GradientThreshold: 1e-6}, &gonumopt.Method{})
			if got.Status != optimize.Failure || got.Gradient[0] != 1 {
				t.Errorf("gradient %v below −0.3: %+v", bad, got)
			}
		}
	})
}
