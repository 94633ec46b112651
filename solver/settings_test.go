package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

func TestInvalidSettingsNameTheirField(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for field, all := range map[string][]solver.Settings{
		"GradTol":        {{GradTol: -1}, {GradTol: nan}, {GradTol: inf}},
		"RelGradTol":     {{RelGradTol: -1}, {RelGradTol: nan}},
		"FuncTol":        {{FuncTol: -1}, {FuncTol: nan}},
		"StepTol":        {{StepTol: -1}, {StepTol: inf}},
		"MaxStep":        {{MaxStep: -1}, {MaxStep: nan}},
		"MaxIterations":  {{MaxIterations: -1}},
		"MaxEvaluations": {{MaxEvaluations: -1}},
		"Workers":        {{Workers: -1}},
		"Memory":         {{Memory: math.MaxInt}, {Memory: math.MaxInt / 4}},
		"Sigma":          {{Sigma: -0.1}, {Sigma: 1}, {Sigma: nan}, {Sigma: 0.1, ExactSearch: true}},
		"Armijo":         {{Armijo: -1}, {Armijo: 0.5}, {Armijo: nan}, {Armijo: 0.2, Sigma: 0.1}},
		"Restart":        {{Restart: nan}},
		"Norm":           {{Norm: 2}, {Norm: -1}},
		"FirstTrial":     {{FirstTrial: 9}, {FirstTrial: -1}},
		"NextTrial":      {{NextTrial: 9}, {NextTrial: -1}},
	} {
		for _, s := range all {
			if _, err := solver.New(3, s); !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), "Settings."+field+" ") {
				t.Errorf("%s: got %v for %+v", field, err, s)
			}
		}
	}
}

func TestInvalidArguments(t *testing.T) {
	ctx, f := context.Background(), bowl(0, 1, 0)
	check := func(says string, err error) {
		t.Helper()
		if !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want ErrInvalid with %q", err, says)
		}
	}
	for n, says := range map[int]string{0: "empty", -1: "empty", math.MaxInt: "allocate", min(math.MaxInt/2, 1<<40): "allocate"} {
		_, err := solver.New(n, solver.Settings{})
		check(says, err)
	}
	_, err := solver.Minimize(ctx, f, nil, solver.Settings{})
	check("empty", err)
	_, err = new(solver.Solver).Minimize(ctx, f, []float64{1})
	check("New", err)
	_, err = new(solver.Solver).Result()
	check("Start", err)

	s, x := newSolver(t, 2, solver.Settings{}), []float64{1, 2}
	_, err = s.Result()
	check("Start", err)
	check("objective is nil", s.Start(ctx, nil, x))
	check("context is nil", s.Start(nil, f, x)) //nolint:staticcheck // the mistake under test
	check("length 1", s.Start(ctx, f, x[:1]))
	if s.Step() || !slices.Equal(x, []float64{1, 2}) {
		t.Errorf("a refused run went on, to x = %v", x)
	}

	_, err = s.Minimize(ctx, func(grad, x []float64) float64 {
		_, err := s.Minimize(ctx, f, []float64{3, 4})
		check("already running", err)
		return f(grad, x)
	}, x)
	if err != nil {
		t.Errorf("a refused nested solve spoilt the outer one: %v", err)
	}
}

func TestProtocols(t *testing.T) {
	f, start := catalogued(t, "rosex", 2)
	g := make([]float64, 2)
	f(g, start)
	length := math.Hypot(g[0], g[1])
	for name, alpha := range map[string]float64{
		"hlshz": 1 / length, "HCDHZ": 1 / length / length, "hSSH1": 1 / length, "HSH": 1 / length, "hZACD": 1, "prp-hrm": 1 / length,
	} {
		s, err := solver.Protocol(name)
		if err != nil {
			t.Fatal(err)
		}
		w := newWitness(t, f, start)
		if o := solve(t, s, w.eval, start...).endsWith(t, nil); o.ModelSteps != 0 || o.Memory != 0 {
			t.Errorf("%s: %+v", name, o.Result)
		}
		if got := (start[0] - w.answers[1].x[0]) / g[0]; math.Abs(got-alpha) > 1e-9*alpha {
			t.Errorf("%s: the first trial is at %g, want %g", name, got, alpha)
		}
	}
	if _, err := solver.Protocol("FR"); err == nil || !strings.Contains(err.Error(), "PRP-HRM") {
		t.Errorf("got %v, want the valid names", err)
	}
}

func TestEveryRuleSolves(t *testing.T) {
	f, start := catalogued(t, "rosex", 100)
	unit, err := solver.Diagonal(filled(100, 3))
	if err != nil {
		t.Fatal(err)
	}
	rules := map[string]beta.Rule{}
	for _, name := range beta.Names() {
		rules[name], _ = beta.ByName(name)
	}
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) {
			for _, s := range []solver.Settings{{}, {NoModelSteps: true}, {Memory: 5}, {Preconditioner: unit}, {Memory: 5, Preconditioner: unit}} {
				s.Rule = rule
				if o := solve(t, s, f, start...).endsWith(t, nil).near(t, 1e-4, 1); o.Memory != s.Memory {
					t.Errorf("used memory %d, want %d", o.Memory, s.Memory)
				}
			}
		})
	}
}

func TestWildRuleIsSafe(t *testing.T) {
	for _, b := range []float64{math.NaN(), math.Inf(1), 1e308, -1e308, -1e3} {
		s := solver.Settings{Rule: func(beta.Terms) float64 { return b }, Restart: -1, MaxIterations: 500}
		solve(t, s, bowl(0, 1, 1), 0, 0, 0).endsWith(t, nil, solver.ErrIterationLimit, solver.ErrNoProgress)
	}
}
