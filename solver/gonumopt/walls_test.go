package gonumopt_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

// A wrapper moves the point of each task that its Method sends.
type wrapper struct {
	optimize.Method
	move   func(x []float64)
	copies bool // it passes on a Location of its own
}

func (w wrapper) Run(operation chan<- optimize.Task, result <-chan optimize.Task, tasks []optimize.Task) {
	inner := make(chan optimize.Task)
	go w.Method.Run(inner, result, tasks)
	for task := range inner {
		if w.copies {
			task.Location = &optimize.Location{X: slices.Clone(task.X), F: task.F, Gradient: slices.Clone(task.Gradient)}
		}
		w.move(task.X)
		operation <- task
	}
	close(operation)
}

func (w wrapper) Status() (optimize.Status, error) { return w.Method.(optimize.Statuser).Status() } //nolint:misspell // gonum's name

func each(move func(float64) float64) func([]float64) {
	return func(x []float64) {
		for i, v := range x {
			x[i] = move(v)
		}
	}
}

func clip(lower, upper float64) func([]float64) {
	return each(func(v float64) float64 { return min(max(v, lower), upper) })
}

func TestWrappersThatMovePoints(t *testing.T) {
	slide := scalar(func(x float64) float64 { return math.Exp(-x) }, func(x float64) float64 { return -math.Exp(-x) })
	for name, move := range map[string]func([]float64){
		"a wall in the way": clip(-2, 0.5),
		"a wall behind":     clip(1.5, 9),
		"a roomy box":       clip(-1.3, 1.01),
		"a ball":            func(x []float64) { floats.Scale(min(1, 0.8/floats.Norm(x, 2)), x) },
		"a grid":            each(func(v float64) float64 { return math.Round(v*1000) / 1000 }),
	} {
		for _, c := range []struct {
			p optimize.Problem
			x []float64
		}{{problemOf(bowl{}), at(0)}, {problemOf(bowl{3}), at(-30)}, {slide, at(0)}, {problemOf(bowl{}), ramp(40)}, {rosenbrock, rosenbrockStart}} {
			settings := &optimize.Settings{FuncEvaluations: 20000}
			theirs, _ := optimize.Minimize(c.p, c.x, settings, wrapper{&optimize.LBFGS{}, move, false})
			got, err := optimize.Minimize(c.p, c.x, settings, wrapper{&gonumopt.Method{}, move, false})
			t.Logf("%s, n = %d: F = %.8g in %d evaluations, %v; LBFGS %.8g in %d", name, len(c.x), got.F, got.FuncEvaluations, got.Status, theirs.F, theirs.FuncEvaluations)
			falseSuccess := got.Status == optimize.GradientThreshold && floats.Norm(got.Gradient, math.Inf(1)) > 1e-12
			if got.FuncEvaluations > 2000 || errors.Is(err, optimize.ErrLinesearcherBound) || falseSuccess || got.F > c.p.Func(got.X)+1e-12 {
				t.Errorf("%s, n = %d: %v, %v after %d evaluations", name, len(c.x), got.Status, err, got.FuncEvaluations)
			}
		}
	}
}

func TestClippedRunReachesTheMinimumOfTheBox(t *testing.T) {
	for _, copies := range []bool{false, true} {
		got, err := optimize.Minimize(rosenbrock, at(-1.2, 1), nil, wrapper{&gonumopt.Method{}, clip(-2, 0.5), copies})
		if !errors.Is(err, optimize.ErrNoProgress) || !floats.EqualApprox(got.X, at(0.5, 0.25), 1e-7) {
			t.Errorf("%+v, %v", got, err)
		}
	}
}

func TestWrapperThatRoundsIsNoWall(t *testing.T) {
	single := each(func(v float64) float64 { return float64(float32(v)) })
	if got, err := optimize.Minimize(rosenbrock, rosenbrockStart, nil, wrapper{&gonumopt.Method{}, single, false}); got.F > 1e-9 {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestLimitsSpanAClippedRun(t *testing.T) {
	for limit := 1; limit < 12; limit++ {
		iterations := 0
		count := func(p solver.Progress) bool { iterations = p.Iterations; return true }
		for _, set := range []solver.Settings{{MaxEvaluations: limit}, {MaxIterations: limit, Callback: count}} {
			got, err := optimize.Minimize(rosenbrock, rosenbrockStart, nil, wrapper{&gonumopt.Method{Settings: set}, clip(-2, 0.5), false})
			if used := map[optimize.Status]int{optimize.FunctionEvaluationLimit: got.FuncEvaluations, optimize.IterationLimit: iterations}; err != nil || used[got.Status] != limit {
				t.Errorf("limit %d: %v, %v after %v", limit, got.Status, err, used)
			}
		}
	}
}
