package solver_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// spread returns ½ Σ hᵢ(xᵢ − 1)² and its h, which runs from 1 to the condition number.
func spread(n int, condition float64) (solver.Func, []float64) {
	h := floats.LogSpan(make([]float64, n), 1, condition)
	return separable(func(i int, x float64) (float64, float64) { return h[i] * (x - 1) * (x - 1) / 2, h[i] * (x - 1) }), h
}

func TestQuadraticCostsOneEvaluationPerIteration(t *testing.T) {
	f, _ := spread(300, 1e3)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.NoModelSteps, s.ExactSearch, s.Scaling = false, false, solver.ScalingOff
		o := solve(t, s, f, filled(300, 0)...).endsWith(t, nil).near(t, 1e-6, 1)
		if o.Iterations < 100 || float64(o.Evaluations) > 1.05*float64(o.Iterations) {
			t.Errorf("%+v", o.Result)
		}
	})
}

func TestModelStepsAreAccurate(t *testing.T) {
	f, start := catalogued(t, "raydan1", 300)
	grad, inferred := make([]float64, 300), 0
	solve(t, solver.Settings{Norm: solver.Norm2, Callback: func(p solver.Progress) bool {
		if !p.Evaluated {
			inferred++
			if f(grad, p.X); math.Abs(floats.Norm(grad, 2)/p.GradNorm-1) > 0.1 {
				t.Errorf("iteration %d: inferred ‖g‖ = %g, true %g", p.Iterations, p.GradNorm, floats.Norm(grad, 2))
			}
		}
		return true
	}}, f, start...).endsWith(t, nil)
	if inferred == 0 {
		t.Error("there was no model step")
	}
}

func TestDiagonalCuresConditioning(t *testing.T) {
	f, h := spread(200, 1e10)
	for _, factor := range []float64{1, 1e-3, 7} { // only the shape matters
		diagonal, err := solver.Diagonal(floats.ScaleTo(make([]float64, 200), factor, h))
		if err != nil {
			t.Fatal(err)
		}
		forVariants(t, func(t *testing.T, s solver.Settings) {
			s.Preconditioner, s.GradTol = diagonal, 1e-4
			if o := solve(t, s, f, filled(200, 0)...).endsWith(t, nil).near(t, 1e-9, 1); o.Iterations > 4 {
				t.Errorf("took %d iterations", o.Iterations)
			}
		})
	}
}

// Preconditioning by M = diag(h) is the plain iteration in the variables √h·x.
func TestPreconditionedTerms(t *testing.T) {
	f, start := catalogued(t, "genrose", 9)
	_, h := spread(9, 50)
	root := make([]float64, 9)
	for i := range h {
		root[i] = math.Sqrt(h[i])
	}
	transformed := func(grad, u []float64) float64 {
		value := f(grad, floats.DivTo(make([]float64, 9), u, root))
		floats.Div(grad, root)
		return value
	}
	record := func(f solver.Func, start []float64, m solver.Preconditioner) (terms []float64) {
		s, _ := solver.Protocol("HCDHZ")
		rule := s.Rule
		s.Preconditioner, s.MaxIterations, s.Restart = m, 7, -1
		s.Rule = func(t beta.Terms) float64 {
			terms = append(terms, t.GG, t.GY, t.YY, t.DG, t.PrevGG, t.PrevDG, t.DD, t.Step)
			return rule(t)
		}
		solve(t, s, f, start...)
		return terms
	}
	diagonal, _ := solver.Diagonal(h)
	got, want := record(f, start, diagonal), record(transformed, floats.MulTo(make([]float64, 9), start, root), nil)
	if len(want) != 6*8 || !floats.EqualApprox(got, want, 1e-7) {
		t.Errorf("got  %.8g\nwant %.8g", got, want)
	}
}

// The direction must be −Hg, with H built from the last m steps by the dense BFGS formula.
func TestMemoryIsLBFGS(t *testing.T) {
	const n, m = 6, 3
	f, start := catalogued(t, "genrose", n)
	xs, gs := [][]float64{start}, [][]float64{make([]float64, n)}
	f(gs[0], start)
	solve(t, solver.Settings{Memory: m, NoModelSteps: true, MaxIterations: 10, Rule: func(beta.Terms) float64 { return 0 },
		Callback: func(p solver.Progress) bool {
			xs, gs = append(xs, slices.Clone(p.X)), append(gs, make([]float64, n))
			f(gs[p.Iterations], p.X)
			return true
		}}, f, start...).endsWith(t, solver.ErrIterationLimit)

	diff := func(v [][]float64, k int) []float64 { return floats.SubTo(make([]float64, n), v[k], v[k-1]) }
	// H⁺v = (I − ρsyᵀ) H (I − ρysᵀ) v + ρssᵀv
	var apply func(oldest, k int, v []float64) []float64
	apply = func(oldest, k int, v []float64) []float64 {
		if k < oldest {
			s, y := diff(xs, min(oldest+m-1, len(xs)-2)), diff(gs, min(oldest+m-1, len(xs)-2))
			return floats.ScaleTo(make([]float64, n), floats.Dot(s, y)/floats.Dot(y, y), v)
		}
		s, y := diff(xs, k), diff(gs, k)
		rho := 1 / floats.Dot(s, y)
		inner := apply(oldest, k-1, floats.AddScaledTo(make([]float64, n), v, -rho*floats.Dot(s, v), y))
		return floats.AddScaledTo(inner, inner, rho*(floats.Dot(s, v)-floats.Dot(y, inner)), s)
	}
	for k := m; k < len(xs)-1; k++ {
		hg, step := apply(k-m+1, k, gs[k]), diff(xs, k+1)
		if cosine := -floats.Dot(hg, step) / floats.Norm(hg, 2) / floats.Norm(step, 2); cosine < 1-1e-12 {
			t.Errorf("step %d makes a cosine of %v with −Hg", k+1, cosine)
		}
	}
}

func TestBadPreconditioner(t *testing.T) {
	short, _ := solver.Diagonal([]float64{1, 2})
	for name, m := range map[string]solver.Preconditioner{
		"negative":     func(z, g []float64) { floats.ScaleTo(z, -1, g) },
		"zero":         func(z, _ []float64) { clear(z) },
		"not finite":   func(z, g []float64) { floats.ScaleTo(z, math.Inf(1), g) },
		"not written":  func(_, _ []float64) {},
		"wrong length": short,
	} {
		for _, memory := range []int{0, 3} {
			t.Run(name, func(t *testing.T) {
				solve(t, solver.Settings{Preconditioner: m, Memory: memory}, bowl(0, 1, 1), 2, 3, 4).endsWith(t, solver.ErrInvalid).near(t, 0, 2, 3, 4)
			})
		}
	}
	for _, h := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if _, err := solver.Diagonal([]float64{1, h}); !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("Diagonal of %v: got %v", h, err)
		}
	}
}
