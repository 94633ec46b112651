package bench

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// bowl is ½‖x‖² in four variables, so that the gradient is x.
func bowl(name string) problems.Case {
	return problems.Case{
		Name: name, N: 4, Start: "1",
		X0: func() []float64 { return []float64{1, 1, 1, 1} },
		Eval: func(grad, x []float64) (f float64) {
			for i, v := range x {
				grad[i], f = v, f+v*v/2
			}
			return f
		},
	}
}

func rosenbrock(t *testing.T) problems.Case {
	t.Helper()
	p, err := problems.ByName("rosex")
	if err != nil {
		t.Fatal(err)
	}
	return problems.Case{Name: p.Name, N: 2, Eval: p.Eval, X0: func() []float64 { return []float64{-1.2, 1} }}
}

// jumpTo evaluates twice, sets every variable to v, and reports 7 iterations and err.
func jumpTo(v float64, err error) Method {
	return Method{Name: "jump", Minimize: func(_ context.Context, f solver.Func, x []float64, _ solver.Settings) (int, error) {
		f(make([]float64, len(x)), x)
		f(make([]float64, len(x)), x)
		copy(x, slices.Repeat([]float64{v}, len(x)))
		return 7, err
	}}
}

func runOnce(t *testing.T, c problems.Case, m Method, protocol solver.Settings) Run {
	t.Helper()
	results, err := Experiment{Cases: []problems.Case{c}, Methods: []Method{m}, Protocol: protocol}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

func TestOnlyTheReturnedPointDecides(t *testing.T) {
	for name, c := range map[string]struct {
		method   Method
		protocol solver.Settings
		solved   bool
	}{
		"false success":    {jumpTo(1, nil), solver.Settings{}, false},
		"false failure":    {jumpTo(0, solver.ErrNoProgress), solver.Settings{}, true},
		"NaN":              {jumpTo(math.NaN(), nil), solver.Settings{}, false},
		"within ∞-norm":    {jumpTo(9e-7, nil), solver.Settings{}, true},
		"beyond 2-norm":    {jumpTo(9e-7, nil), solver.Settings{Norm: solver.Norm2}, false},
		"looser tolerance": {jumpTo(0.1, nil), solver.Settings{GradTol: 0.1}, true},
	} {
		if run := runOnce(t, bowl("bowl"), c.method, c.protocol); run.Solved != c.solved || run.Evaluations != 2 || run.Iterations != 7 {
			t.Errorf("%s: got %+v, want solved = %t after 2 evaluations and 7 iterations", name, run, c.solved)
		}
	}
}

func TestBoundsReachTheMethodsAndTheVerdict(t *testing.T) {
	c := bowl("boxed")
	c.Lower = slices.Repeat([]float64{0.5}, c.N)
	for _, m := range []Method{WithSettings("default", solver.Settings{}), WithRule("steepest", func(beta.Terms) float64 { return 0 }), jumpTo(0.5, nil)} {
		if run := runOnce(t, c, m, solver.Settings{}); !run.Solved || run.F != 0.5 {
			t.Errorf("got %+v, want the corner", run)
		}
	}
	for _, norm := range []solver.Norm{solver.NormInf, solver.Norm2} {
		for _, v := range []float64{0, 0.5 - 1e-9, 0.6} {
			if run := runOnce(t, c, jumpTo(v, nil), solver.Settings{Norm: norm}); run.Solved {
				t.Errorf("x = %g counts as solved: %+v", v, run)
			}
		}
	}
}

func TestInfiniteValueIsNotSolved(t *testing.T) {
	c := bowl("pit")
	c.Eval = func(grad, _ []float64) float64 { clear(grad); return math.Inf(-1) }
	if run := runOnce(t, c, jumpTo(0, nil), solver.Settings{}); run.Solved {
		t.Errorf("got %+v", run)
	}
}

func TestEveryKindOfMethodKeepsToTheProtocol(t *testing.T) {
	prp, _ := beta.ByName("PRP+")
	for _, m := range []Method{WithRule("PRP+", prp), WithSettings("own", solver.Settings{GradTol: 1, MaxIterations: 1}), GonumCG(), GonumLBFGS()} {
		if run := runOnce(t, rosenbrock(t), m, solver.Settings{Norm: solver.Norm2}); !run.Solved {
			t.Errorf("no limit: %+v", run)
		}
		if run := runOnce(t, rosenbrock(t), m, solver.Settings{MaxIterations: 3}); run.Solved || run.Iterations != 3 || run.F >= 24 {
			t.Errorf("3 iterations: %+v", run)
		}
		if run := runOnce(t, rosenbrock(t), m, solver.Settings{MaxEvaluations: 9}); run.Solved || run.Evaluations != 9 {
			t.Errorf("9 evaluations: %+v", run)
		}
		if run := runOnce(t, bowl("bowl"), m, solver.Settings{GradTol: 1}); !run.Solved || run.Iterations != 0 || run.Evaluations != 1 {
			t.Errorf("solved at the start: %+v", run)
		}
	}
}

func TestCancellingKeepsTheFinishedRows(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var csv strings.Builder
	results, err := Experiment{
		Cases: []problems.Case{bowl("a, b"), bowl("c")}, Methods: []Method{jumpTo(0.5, nil)},
		CSV: &csv, Progress: func(Run) { cancel() },
	}.Run(ctx)
	if !errors.Is(err, context.Canceled) || len(results) != 1 {
		t.Fatalf("got %v and %v, want one run and the cancellation", results, err)
	}
	const start = "problem,n,start,method,solved,iterations,evaluations,seconds,f,grad_norm\n\"a, b\",4,1,jump,false,7,2,"
	if got := csv.String(); !strings.HasPrefix(got, start) || !strings.HasSuffix(got, ",0.5,0.5\n") || strings.Count(got, "\n") != 2 {
		t.Errorf("the CSV is\n%s", got)
	}
}

func TestFailedWriteEndsTheExperiment(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "runs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	_, err = Experiment{
		Cases: []problems.Case{bowl("a"), bowl("b")}, Methods: []Method{jumpTo(0, nil)},
		CSV: file, Progress: func(Run) { _ = file.Close() },
	}.Run(t.Context())
	if !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v, want the writer's error", err)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Experiment){
		"0 cases":             func(e *Experiment) { e.Cases = nil },
		"0 methods":           func(e *Experiment) { e.Methods = nil },
		"Cases[0] needs":      func(e *Experiment) { e.Cases[0].Eval = nil },
		"Cases[1] repeats":    func(e *Experiment) { e.Cases = append(e.Cases, e.Cases[0]) },
		"returns 4 values":    func(e *Experiment) { e.Cases[0].N = 5 },
		"Methods[0] needs":    func(e *Experiment) { e.Methods[0].Minimize = nil },
		"Methods[1] repeats":  func(e *Experiment) { e.Methods = append(e.Methods, e.Methods[0]) },
		"N elements":          func(e *Experiment) { e.Cases[0].Upper = []float64{1} },
		"belong to the Cases": func(e *Experiment) { e.Protocol.Lower = []float64{0} },
		"takes no bounds":     func(e *Experiment) { e.Cases[0].Lower, e.Methods[0] = make([]float64, 4), GonumCG() },
		"GradTol":             func(e *Experiment) { e.Protocol.GradTol = -1 },
		"Sigma":               func(e *Experiment) { e.Methods[0] = WithSettings("bad", solver.Settings{Sigma: 2}) },
	} {
		e := Experiment{Cases: []problems.Case{bowl("bowl")}, Methods: []Method{jumpTo(0, nil)}}
		spoil(&e)
		if _, err := e.Run(t.Context()); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
