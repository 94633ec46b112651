package solver_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

var sixHybrids = beta.Names()[:6]

type variant struct {
	name string
	solver.Settings
}

// variants are the default with and without memory, and each hybrid on the
// default search and under its paper's protocol.
func variants(t testing.TB) []variant {
	all := []variant{{"default", solver.Settings{}}, {"no-memory", solver.Settings{Memory: -1}}}
	for _, name := range sixHybrids {
		protocol, err := solver.Protocol(name)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, variant{name, solver.Settings{Rule: protocol.Rule}}, variant{name + "-protocol", protocol})
	}
	return all
}

func forVariants(t *testing.T, test func(*testing.T, solver.Settings)) {
	t.Helper()
	for _, v := range variants(t) {
		t.Run(v.name, func(t *testing.T) { test(t, v.Settings) })
	}
}

// A witness wraps an objective and records what it was asked and what it answered.
type witness struct {
	t       testing.TB
	f       solver.Func
	start   []float64
	answers []answer
}

type answer struct {
	x, grad []float64
	f       float64
}

func newWitness(t testing.TB, f solver.Func, start []float64) *witness {
	return &witness{t: t, f: f, start: slices.Clone(start)}
}

func (w *witness) eval(grad, x []float64) float64 {
	if !allFinite(x...) {
		w.t.Fatalf("call %d was handed x = %v", len(w.answers)+1, x)
	}
	f := w.f(grad, x)
	w.answers = append(w.answers, answer{slices.Clone(x), slices.Clone(grad), f})
	return f
}

// verify holds a finished run to the promises in the package's documentation.
func (w *witness) verify(s solver.Settings, x []float64, r solver.Result, err error) {
	t := w.t
	t.Helper()
	if r.Evaluations != len(w.answers) || s.MaxEvaluations > 0 && r.Evaluations > s.MaxEvaluations {
		t.Fatalf("reported %d evaluations, made %d, allowed %d", r.Evaluations, len(w.answers), s.MaxEvaluations)
	}
	if (err == nil) != (r.Criterion != solver.NotConverged) {
		t.Fatalf("criterion %v with error %v", r.Criterion, err)
	}
	usable := func(a answer) bool { return allFinite(a.f, gradNorm(a.grad, s.Norm)) }
	if len(w.answers) == 0 || !usable(w.answers[0]) {
		if err == nil || !slices.EqualFunc(x, w.start, sameBits) {
			t.Fatalf("an unusable start %v gave x = %v and error %v", w.start, x, err)
		}
		return
	}

	if !slices.ContainsFunc(w.answers, func(a answer) bool {
		norm := gradNorm(a.grad, s.Norm)
		return slices.Equal(a.x, x) && a.f == r.F && usable(a) && math.Abs(norm-r.GradNorm) <= 1e-12*norm+1e-320
	}) {
		t.Fatalf("x = %v with %+v (%v) was never evaluated", x, r, err)
	}
	first := w.answers[0]
	if r.F > first.f+1e-12*math.Abs(first.f) {
		t.Fatalf("f rose from %v to %v (%v)", first.f, r.F, err)
	}
	for _, a := range w.answers {
		if err != nil && usable(a) && a.f < r.F {
			t.Fatalf("ended with f = %v (%v), but had seen %v", r.F, err, a.f)
		}
	}
	tolerance := s.GradTol
	if tolerance == 0 {
		tolerance = 1e-6
	}
	if r.Criterion == solver.GradTolMet && r.GradNorm > tolerance ||
		r.Criterion == solver.RelGradTolMet && r.GradNorm > s.RelGradTol*gradNorm(first.grad, s.Norm)*(1+1e-12)+1e-320 {
		t.Fatalf("false success: %+v", r)
	}
}

type outcome struct {
	solver.Result
	x   []float64
	err error
}

// solve minimises f from start, and checks the promises.
func solve(t testing.TB, s solver.Settings, f solver.Func, start ...float64) outcome {
	t.Helper()
	w, x := newWitness(t, f, start), slices.Clone(start)
	r, err := solver.Minimize(context.Background(), w.eval, x, s)
	w.verify(s, x, r, err)
	return outcome{r, x, err}
}

// endsWith checks the ending: nil, or one of several errors.
func (o outcome) endsWith(t testing.TB, endings ...error) outcome {
	t.Helper()
	if !slices.ContainsFunc(endings, func(e error) bool { return errors.Is(o.err, e) }) {
		t.Fatalf("ended with %v at %v (%+v), want one of %v", o.err, o.x, o.Result, endings)
	}
	return o
}

func (o outcome) near(t testing.TB, distance float64, want ...float64) outcome {
	t.Helper()
	for i, v := range o.x {
		if !(math.Abs(v-want[i%len(want)]) <= distance) {
			t.Fatalf("x = %v, want within %g of %v (%+v, %v)", o.x, distance, want, o.Result, o.err)
		}
	}
	return o
}

func (o outcome) promptly(t testing.TB) outcome {
	t.Helper()
	if o.Evaluations > 400 {
		t.Fatalf("took %d evaluations (%v)", o.Evaluations, o.err)
	}
	return o
}

// separable returns the objective Σ term(i, xᵢ).
func separable(term func(i int, x float64) (f, slope float64)) solver.Func {
	return func(grad, x []float64) (sum float64) {
		for i := range x {
			f, slope := term(i, x[i])
			sum, grad[i] = sum+f, slope
		}
		return sum
	}
}

// bowl is offset + c·Σ (i+1)(xᵢ − centre)².
func bowl(offset, c, centre float64) solver.Func {
	sum := separable(func(i int, x float64) (float64, float64) {
		weight := c * float64(i+1)
		return weight * (x - centre) * (x - centre), 2 * weight * (x - centre)
	})
	return func(grad, x []float64) float64 { return offset + sum(grad, x) }
}

func catalogued(t testing.TB, name string, n int) (solver.Func, []float64) {
	t.Helper()
	p, err := problems.ByName(name)
	if err != nil {
		t.Fatal(err)
	}
	x, err := p.Start(n)
	if err != nil {
		t.Fatal(err)
	}
	return p.Eval, x
}

func filled(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

func gradNorm(g []float64, norm solver.Norm) (size float64) {
	for _, v := range g {
		if norm == solver.Norm2 {
			size = math.Hypot(size, v)
		} else {
			size = max(size, math.Abs(v))
		}
	}
	return size
}

func allFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }
