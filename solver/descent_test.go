package solver_test

import (
	"context"
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// A descentTurn is what a rule was asked and what it answered, before the solver's safeguard.
type descentTurn struct {
	beta.Terms
	beta float64
}

// share is −g⁺ᵀd⁺/‖g⁺‖², which is 1 for steepest descent.
func (d descentTurn) share() float64 { return 1 - d.beta*d.DG/d.GG }

func descentRule(t *testing.T, name string) beta.Rule {
	t.Helper()
	rule, err := beta.ByName(name)
	if err != nil {
		t.Fatal(err)
	}
	return rule
}

// descentTurns records the named rule's turns on curved problems, as plain CG.
func descentTurns(t *testing.T, name string, s solver.Settings) []descentTurn {
	t.Helper()
	var turns []descentTurn
	rule := descentRule(t, name)
	s.Rule = func(terms beta.Terms) float64 {
		turns = append(turns, descentTurn{terms, rule(terms)})
		return rule(terms)
	}
	s.Memory, s.NoModelSteps, s.MaxIterations, s.GradTol = -1, true, 150, 1e-4
	for _, problem := range []string{"rosex", "woods", "genrose", "exbeale", "singx", "dixmaanl", "tridia", "raydan1", "nonscomp"} {
		p, err := problems.ByName(problem)
		if err != nil {
			t.Fatal(err)
		}
		x, err := p.Start(24)
		if err != nil {
			t.Fatal(err)
		}
		// The properties hold at each turn, whether or not the run converges.
		_, _ = solver.Minimize(context.Background(), p.Eval, x, s)
	}
	if len(turns) < 50 {
		t.Fatalf("%s was asked only %d times", name, len(turns))
	}
	return turns
}

func TestDescentBoundsUnderStrongWolfe(t *testing.T) {
	const off, powell, hz = -1, 0.2, 7.0 / 8
	for _, sigma := range []float64{0.001, 0.1, 0.5, 0.8} {
		cd, ls := 1-sigma, 1-(1+powell)*sigma
		for _, test := range []struct {
			rule           string
			restart, share float64
		}{
			{"HZ", off, hz},
			{"CD", off, cd},
			{"LS", powell, ls},
			{"HCDHZ", off, min(cd, hz)},
			{"hLSHZ", powell, min(ls, hz)},
		} {
			for _, turn := range descentTurns(t, test.rule, solver.Settings{Sigma: sigma, Restart: test.restart}) {
				fired := test.restart == powell && math.Abs(turn.GG-turn.GY) >= powell*turn.GG
				if !fired && !(turn.share() >= test.share-1e-9) {
					t.Fatalf("%s, σ = %g: share of descent %g, want at least %g, at %+v", test.rule, sigma, turn.share(), test.share, turn)
				}
			}
		}
	}
}

func TestDescentOfPRPHRM(t *testing.T) {
	exact, err := solver.Protocol("PRP-HRM")
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range []solver.Settings{exact, {Sigma: 0.9, Restart: -1}} {
		for _, turn := range descentTurns(t, "PRP-HRM", s) {
			if !(turn.beta >= 0) {
				t.Fatalf("β is negative at %+v", turn)
			}
			if s.ExactSearch && !(math.Abs(turn.share()-1) <= 1e-5) {
				t.Fatalf("share of descent %g after an exact search, want 1, at %+v", turn.share(), turn)
			}
		}
	}
}

// A loose search voids the proofs for hSSH1, hSH and hZACD, and a user's rule has none.
func TestDescentIsEnforcedForEveryRule(t *testing.T) {
	var refused int
	for _, name := range beta.Names() {
		for _, turn := range descentTurns(t, name, solver.Settings{Sigma: 0.9, Restart: -1}) {
			if !(turn.PrevDG < 0) {
				t.Fatalf("%s: the solver searched uphill, at %+v", name, turn)
			}
			if turn.share() <= 0 {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("no rule proposed an uphill direction, so the safeguard went untested")
	}
}

// descentQuadratic is ½xᵀAx − Σxᵢ for a positive definite tridiagonal A.
func descentQuadratic(grad, x []float64) (f float64) {
	for i, v := range x {
		ax := (3 + float64(i)) * v
		if i > 0 {
			ax -= x[i-1]
		}
		if i+1 < len(x) {
			ax -= x[i+1]
		}
		grad[i] = ax - 1
		f += v * (ax/2 - 1)
	}
	return f
}

// descentLinearCG returns the iterates of Hestenes and Stiefel's method on descentQuadratic, from 0.
func descentLinearCG(n int) (iterates [][]float64) {
	x, g, d, ad := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	prevGG := math.Inf(1)
	for range n {
		descentQuadratic(g, x)
		var gg, dad float64
		for _, v := range g {
			gg += v * v
		}
		for i := range d {
			d[i] = gg/prevGG*d[i] - g[i]
		}
		descentQuadratic(ad, d) // Ad − 1
		for i := range d {
			dad += d[i] * (ad[i] + 1)
		}
		next := make([]float64, n)
		for i := range x {
			next[i] = x[i] + gg/dad*d[i]
		}
		x, prevGG, iterates = next, gg, append(iterates, next)
	}
	return iterates
}

func TestDescentIsLinearCGOnAQuadratic(t *testing.T) {
	const n = 8
	want := descentLinearCG(n)
	for _, name := range []string{"HS", "FR", "PRP", "CD", "LS", "DY", "HZ", "hLSHZ", "HCDHZ", "hSSH1", "hSH", "hZACD", "PRP-HRM"} {
		s := solver.Settings{Rule: descentRule(t, name), ExactSearch: true, Restart: -1, Memory: -1, NoModelSteps: true}
		linear := name != "PRP-HRM" // which sits on its switch, g⁺ᵀg = 0, and need only converge
		if linear {
			s.MaxIterations = n
			s.Callback = func(p solver.Progress) bool {
				for i, v := range want[p.Iterations-1] {
					if !(math.Abs(p.X[i]-v) <= 1e-8) {
						t.Errorf("%s: iterate %d has x[%d] = %g, but linear CG has %g", name, p.Iterations, i, p.X[i], v)
						return false
					}
				}
				return true
			}
		}
		if _, err := solver.Minimize(context.Background(), descentQuadratic, make([]float64, n), s); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
