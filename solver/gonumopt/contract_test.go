package gonumopt_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

func TestBoundedFIsNotCalledUnbounded(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, offset := range []float64{0, -1, -1e12} {
			p := scalar(func(x float64) float64 { return offset + (min(x, 1)-2)*(min(x, 1)-2) }, func(x float64) float64 { return 2 * (min(x, 1) - 2) })
			if got, err := minimize(p, at(0), nil, &gonumopt.Method{}); errors.Is(err, optimize.ErrLinesearcherBound) || got.F != offset+1 {
				t.Errorf("offset %v: %v at F = %v", offset, err, got.F)
			}
		}
		for _, size := range []float64{1, 1e15, 1e100} {
			for name, p := range map[string]optimize.Problem{
				"a clipped line": scalar(func(x float64) float64 { return -size * min(x, 1e6) }, constant(-size)),
				"an asymptote":   scalar(func(x float64) float64 { return -size * math.Atan(x) }, func(x float64) float64 { return -size / (1 + x*x) }),
				"a far minimum":  scalar(func(x float64) float64 { return size * x * (x/1e40 - 2) }, func(x float64) float64 { return size * (x/5e39 - 2) }),
			} {
				if _, err := minimize(p, at(0), nil, &gonumopt.Method{}); errors.Is(err, optimize.ErrLinesearcherBound) {
					t.Errorf("%s of size %g: %v", name, size, err)
				}
			}
		}
	})
}

func TestGradNeedNotOverwrite(t *testing.T) {
	inside := func(x float64) float64 { return x - math.Log(x) }
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for name, grad := range map[string]func(grad, x []float64){
			"skips unused variables": func(grad, x []float64) { grad[1] = 1 - 1/x[1] },
			"scales by 0, then adds": func(grad, x []float64) {
				floats.Scale(0, grad)
				grad[1] += (x[1] - 1) / math.Sqrt(x[1]) / math.Sqrt(x[1]) // NaN outside the domain
			},
			"returns early outside the domain": func(grad, x []float64) {
				if x[1] > 0 {
					grad[1] = 1 - 1/x[1]
				}
			},
		} {
			p := optimize.Problem{Func: func(x []float64) float64 { return inside(x[1]) }, Grad: grad}
			got, err := minimize(p, at(7, 100, 0), nil, &gonumopt.Method{})
			if err != nil || got.X[0] != 7 || math.Abs(got.X[1]-1) > 1e-9 || got.X[2] != 0 || got.Gradient[0] != 0 || got.Gradient[2] != 0 {
				t.Errorf("%s: %+v, %v", name, got, err)
			}
		}
	})
}

func TestGradThatWritesNothingIsNoSuccess(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for healthy := range 4 {
			p, calls := rosenbrock, 0
			p.Grad = func(grad, x []float64) {
				if calls++; calls <= healthy {
					rosenbrock.Grad(grad, x)
				}
			}
			if got, err := minimize(p, rosenbrockStart, nil, &gonumopt.Method{}); err == nil || got.Status != optimize.Failure {
				t.Errorf("nothing after %d calls: %v, %v", healthy, got.Status, err)
			}
		}
	})
}

func TestFailedEvaluationIsNoAnswer(t *testing.T) {
	check := func(t *testing.T, minimize minimizer, grad func(grad, x []float64), wrong func(f float64) float64) {
		for failing := 1; failing < 30; failing++ {
			calls := 0
			p := optimize.Problem{Grad: grad}
			p.Func = func(x []float64) float64 {
				if calls++; calls != failing {
					return rosenbrock.Func(x)
				} else if failing > 1 {
					return wrong(rosenbrock.Func(x))
				}
				return 0
			}
			p.Status = func() (optimize.Status, error) {
				if calls == failing {
					return optimize.Failure, errTest
				}
				return optimize.NotTerminated, nil
			}
			got, err := minimize(p, rosenbrockStart, nil, &gonumopt.Method{})
			if !errors.Is(err, errTest) || calls != failing || got.F != rosenbrock.Func(got.X) && (failing > 1 || !math.IsInf(got.F, 1)) {
				t.Errorf("call %d of %d fails: F = %v at %v, %v", failing, calls, got.F, got.X, err)
			}
		}
	}
	for _, wrong := range []float64{0, -1e9, math.NaN(), math.Inf(1)} {
		eachDriver(t, func(t *testing.T, minimize minimizer) { check(t, minimize, rosenbrock.Grad, constant(wrong)) })
	}
	// Only Problem.Status can tell a sum that was broken off from a true one.
	brokenOff := func(f float64) float64 { return 0.9 * f }
	t.Run("plausible", func(t *testing.T) { check(t, gonumopt.Minimize, rosenbrock.Grad, brokenOff) })
	t.Run("differences", func(t *testing.T) { check(t, gonumopt.Minimize, nil, brokenOff) })
}

func TestLimitAtAnExactZero(t *testing.T) {
	square := scalar(func(x float64) float64 { return x * x }, func(x float64) float64 { return 2 * x })
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for limit := 1; limit < 6; limit++ {
			p, seen := watch(square)
			if got, err := minimize(p, at(1), &optimize.Settings{FuncEvaluations: limit}, &gonumopt.Method{}); err != nil || got.F != seen.lowest {
				t.Errorf("%d evaluations: F = %v, %v; the lowest was %v", limit, got.F, err, seen.lowest)
			}
		}
	})
	if got, err := gonumopt.Minimize(square, at(0), &optimize.Settings{FuncEvaluations: 1}, nil); err != nil || got.F != 0 {
		t.Errorf("from the minimum: F = %v, %v", got.F, err)
	}
}

func TestProblemMayUseXAsScratch(t *testing.T) {
	messy := optimize.Problem{Func: rosenbrock.Func, Grad: func(grad, x []float64) { rosenbrock.Grad(grad, x); clear(x) }}
	want, _ := throughGonum(messy, rosenbrockStart, nil, &gonumopt.Method{})
	if got, err := gonumopt.Minimize(messy, rosenbrockStart, nil, nil); err != nil || !sameResult(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	messy = optimize.Problem{Func: func(x []float64) float64 { defer clear(x); return bowl{}.Func(x) }}
	if got, err := gonumopt.Minimize(messy, at(5, 5), nil, nil); err != nil || !floats.EqualApprox(got.X, at(1, 1), 1e-6) {
		t.Errorf("without a Grad: %+v, %v", got, err)
	}
}

// A diary is a Recorder that notes all that it sees.
type diary []string

func (*diary) Init() error { return nil }

func (d *diary) Record(loc *optimize.Location, op optimize.Operation, s *optimize.Stats) error {
	*d = append(*d, fmt.Sprint(op, *loc, s.MajorIterations, s.FuncEvaluations, s.GradEvaluations))
	return nil
}

func TestDriversRecordAlike(t *testing.T) {
	for _, c := range courses {
		for limit := 1; limit <= 12; limit++ {
			for _, settings := range []optimize.Settings{{FuncEvaluations: limit}, {GradEvaluations: limit}, {MajorIterations: limit}} {
				var diaries [2]diary
				for i, minimize := range []minimizer{throughGonum, gonumopt.Minimize} {
					settings.Recorder = &diaries[i]
					if _, err := minimize(c.problem, c.x, &settings, &gonumopt.Method{Settings: c.set}); err != nil {
						t.Fatal(err)
					}
				}
				if !slices.Equal(diaries[0], diaries[1]) {
					t.Fatalf("%s, %+v: gonum's driver recorded\n%.150q\nand ours\n%.150q", c.name, settings, diaries[0], diaries[1])
				}
			}
		}
	}
}

// A limit returns the latest major iteration, so none may be higher than an earlier one.
func TestMajorIterationsDoNotClimb(t *testing.T) {
	for _, c := range gonumCases {
		for _, set := range []solver.Settings{{}, {Memory: -1}} {
			if len(c.x) > 100 {
				continue
			}
			lowest := math.Inf(1)
			record := recorder(func(loc *optimize.Location, op optimize.Operation) error {
				if op == optimize.MajorIteration {
					if lowest = min(lowest, loc.F); loc.F > lowest*(1+1e-13) {
						return fmt.Errorf("F = %v after %v", loc.F, lowest)
					}
				}
				return nil
			})
			settings := &optimize.Settings{Recorder: record, MajorIterations: 500}
			got, err := gonumopt.Minimize(problemOf(c.f), c.x, settings, &gonumopt.Method{Settings: set})
			if got.Status == optimize.Failure && !errors.Is(err, optimize.ErrNoProgress) && !errors.Is(err, solver.ErrSuspectGradient) {
				t.Errorf("%T from %v: %v", c.f, c.x, err)
			}
		}
	}
}
