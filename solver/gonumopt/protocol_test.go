package gonumopt_test

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

var errTest = errors.New("the test's own error")

// courses are runs of every kind of iteration.
var courses = []struct {
	name    string
	problem optimize.Problem
	x       []float64
	set     solver.Settings
}{
	{"line searches", rosenbrock, rosenbrockStart, solver.Settings{Memory: -1}},
	{"memory", rosenbrock, rosenbrockStart, solver.Settings{}},
	{"model steps", problemOf(bowl{}), repeat(200, 0), solver.Settings{Memory: -1}},
}

func TestMajorIterationsWereEvaluated(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		inferred := 0
		for _, c := range courses {
			p, seen := watch(c.problem)
			var ops []optimize.Operation
			var previous []float64
			record := recorder(func(loc *optimize.Location, op optimize.Operation) error {
				if ops = append(ops, op); op == optimize.MajorIteration {
					checkLocation(t, c.problem, loc)
					if !seen.saw(loc.X) || slices.Equal(loc.X, previous) {
						t.Errorf("%s: operation %d reports a point that is not a new evaluation", c.name, len(ops))
					}
					previous = slices.Clone(loc.X)
				}
				return nil
			})
			method := &gonumopt.Method{Settings: c.set}
			method.Settings.Callback = func(p solver.Progress) bool {
				if !p.Evaluated {
					inferred++
				}
				return true
			}
			got, err := minimize(p, c.x, &optimize.Settings{Recorder: record, Concurrent: 4}, method)
			if err != nil || got.Status != optimize.GradientThreshold || got.FuncEvaluations != len(seen.points) {
				t.Errorf("%s: %v, %v, %+v after %d calls", c.name, got.Status, err, got.Stats, len(seen.points))
			}
			opening := []optimize.Operation{optimize.InitIteration, optimize.FuncEvaluation | optimize.GradEvaluation, optimize.MajorIteration}
			if !slices.Equal(ops[:3], opening) || ops[len(ops)-1] != optimize.PostIteration {
				t.Errorf("%s: recorded %v first and %v last", c.name, ops[:3], ops[len(ops)-1])
			}
		}
		if inferred == 0 {
			t.Error("no run took a model step")
		}
	})
}

func TestLimitsLeaveTheBestPoint(t *testing.T) {
	funcs := func(s optimize.Stats) int { return s.FuncEvaluations }
	limits := []struct {
		status optimize.Status
		impose func(k int, p *optimize.Problem, s *optimize.Settings, m *solver.Settings)
		count  func(optimize.Stats) int
	}{
		{optimize.FunctionEvaluationLimit, func(k int, _ *optimize.Problem, s *optimize.Settings, _ *solver.Settings) { s.FuncEvaluations = k }, funcs},
		{optimize.GradientEvaluationLimit, func(k int, _ *optimize.Problem, s *optimize.Settings, _ *solver.Settings) { s.GradEvaluations = k }, funcs},
		{optimize.FunctionEvaluationLimit, func(k int, _ *optimize.Problem, _ *optimize.Settings, m *solver.Settings) { m.MaxEvaluations = k }, funcs},
		{
			optimize.IterationLimit, func(k int, _ *optimize.Problem, s *optimize.Settings, _ *solver.Settings) { s.MajorIterations = k },
			func(s optimize.Stats) int { return s.MajorIterations },
		},
		{optimize.Success, func(k int, p *optimize.Problem, _ *optimize.Settings, _ *solver.Settings) {
			p.Status = func() (optimize.Status, error) { // called once before the run
				if k--; k < 0 {
					return optimize.Success, nil
				}
				return optimize.NotTerminated, nil
			}
		}, funcs},
	}
	for _, c := range courses {
		for _, limit := range limits {
			for k := 1; k <= 20; k++ {
				var results []*optimize.Result
				for _, minimize := range []minimizer{throughGonum, gonumopt.Minimize} {
					p, seen := watch(c.problem)
					settings, method := &optimize.Settings{}, &gonumopt.Method{Settings: c.set}
					limit.impose(k, &p, settings, &method.Settings)
					got, err := minimize(p, c.x, settings, method)
					lowest := seen.lowest
					if err != nil || got.Status != limit.status || limit.count(got.Stats) != k || got.F != lowest {
						t.Fatalf("%s, %v at %d: %v, %v, %+v, F = %v; the lowest was %v", c.name, limit.status, k, got.Status, err, got.Stats, got.F, lowest)
					}
					checkLocation(t, c.problem, &got.Location)
					results = append(results, got)
				}
				if !sameResult(results[0], results[1]) {
					t.Fatalf("%s, %v at %d: the drivers differ: %+v and %+v", c.name, limit.status, k, results[0].Stats, results[1].Stats)
				}
			}
		}
	}
}

func TestRuntimeLimit(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		slow := rosenbrock
		slow.Func = func(x []float64) float64 { time.Sleep(20 * time.Millisecond); return rosenbrock.Func(x) }
		got, err := minimize(slow, rosenbrockStart, &optimize.Settings{Runtime: time.Millisecond}, &gonumopt.Method{})
		if err != nil || got.Status != optimize.RuntimeLimit || got.Runtime < time.Millisecond || !slices.Equal(got.X, rosenbrockStart) {
			t.Errorf("%+v, %v", got, err)
		}
	})
}

func TestErrorsOfStatusAndRecorderEndTheRun(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for k := range 12 {
			calls := 0
			fail := func() error {
				if calls++; calls > k {
					return errTest
				}
				return nil
			}
			record := recorder(func(*optimize.Location, optimize.Operation) error { return fail() })
			got, err := minimize(rosenbrock, rosenbrockStart, &optimize.Settings{Recorder: record}, &gonumopt.Method{})
			if !errors.Is(err, errTest) || calls != k+1 || (got == nil) != (k == 0) || k > 0 && got.Status != optimize.Failure {
				t.Errorf("Recorder fails after %d calls: %+v, %v after %d", k, got, err, calls)
			}

			calls = 0
			p := rosenbrock
			p.Status = func() (optimize.Status, error) { return optimize.NotTerminated, fail() }
			got, err = minimize(p, rosenbrockStart, nil, &gonumopt.Method{})
			if !errors.Is(err, errTest) || (got == nil) != (k == 0) || k > 0 && got.FuncEvaluations != k {
				t.Errorf("Status fails after %d calls: %+v, %v", k, got, err)
			}
		}
	})
}

func TestInitValuesSaveEvaluations(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		want, _ := minimize(rosenbrock, rosenbrockStart, nil, &gonumopt.Method{})
		given := &optimize.Location{F: rosenbrock.Func(rosenbrockStart)}
		check := func() {
			got, err := minimize(rosenbrock, rosenbrockStart, &optimize.Settings{InitValues: given}, &gonumopt.Method{})
			if err != nil || !sameResult(got, want) {
				t.Errorf("given %+v: %+v, %v; want %+v", given, got, err, want)
			}
		}
		want.FuncEvaluations--
		check()
		given.Gradient = make([]float64, len(rosenbrockStart))
		rosenbrock.Grad(given.Gradient, rosenbrockStart)
		want.GradEvaluations--
		check()
	})
}

func TestConvergenceTestsWorkAcrossModelSteps(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		method := &gonumopt.Method{Settings: solver.Settings{Memory: -1}}
		impatient := &optimize.Settings{Converger: &optimize.FunctionConverge{Absolute: 1e-9, Iterations: 1}}
		got, err := minimize(problemOf(bowl{}), repeat(200, 0), impatient, method)
		if err != nil || got.Status != optimize.FunctionConvergence || got.F > 1e-6 {
			t.Errorf("FunctionConverge: %v, %v at F = %g", got.Status, err, got.F)
		}

		for _, floor := range []float64{0, 1e12} { // f cannot resolve the end of the second run
			p := problemOf(bowl{floor})
			full, _ := minimize(p, repeat(200, 0), &optimize.Settings{Converger: optimize.NeverTerminate{}}, method)
			got, err := minimize(p, repeat(200, 0), &optimize.Settings{GradientThreshold: 1e-5}, method)
			if err != nil || got.Status != optimize.GradientThreshold || got.FuncEvaluations >= full.FuncEvaluations || math.Abs(got.X[0]-1) > 1e-5 {
				t.Errorf("GradientThreshold above %g: %v, %v after %d of %d evaluations", floor, got.Status, err, got.FuncEvaluations, full.FuncEvaluations)
			}
		}
	})
}

func TestUses(t *testing.T) {
	for _, has := range []optimize.Available{{}, {Hess: true}, {Grad: true}, {Grad: true, Hess: true}} {
		got, err := new(gonumopt.Method).Uses(has)
		if want, wantErr := new(optimize.CG).Uses(has); got != want || !errors.Is(err, wantErr) {
			t.Errorf("Uses(%+v) = %+v, %v; want %+v, %v", has, got, err, want, wantErr)
		}
	}
}

func TestReuseLeavesNothingBehind(t *testing.T) {
	before := runtime.NumGoroutine()
	method := &gonumopt.Method{}
	want, _ := optimize.Minimize(rosenbrock, rosenbrockStart, nil, method)
	if _, err := optimize.Minimize(rosenbrock, at(math.NaN(), 1), nil, method); err == nil {
		t.Error("a NaN start succeeded")
	}
	_, _ = optimize.Minimize(rosenbrock, rosenbrockStart, &optimize.Settings{FuncEvaluations: 5}, method)
	if status, err := method.Status(); status != optimize.NotTerminated || err != nil {
		t.Errorf("Status after the driver ended the run: %v, %v", status, err)
	}
	if got, err := optimize.Minimize(rosenbrock, rosenbrockStart, nil, method); err != nil || !sameResult(got, want) {
		t.Errorf("a later run: %+v, %v; want %+v", got, err, want)
	}
	if s := method.Settings; s.GradTol != 0 || s.MaxIterations != 0 || s.Callback != nil {
		t.Errorf("Settings changed to %+v", s)
	}
	for deadline := time.Now().Add(10 * time.Second); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d goroutines, up from %d", runtime.NumGoroutine(), before)
		}
	}
}
