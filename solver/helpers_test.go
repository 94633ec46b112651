package solver_test

import (
	"cmp"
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
	noise   float64 // how much lower than the result a point may have been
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
	start := project(w.start, s.Lower, s.Upper)
	usable := func(a answer) bool { return allFinite(a.f, a.norm(s)) && a.finiteWhereFree(s) }
	if len(w.answers) == 0 || !usable(w.answers[0]) {
		if err == nil || !slices.EqualFunc(x, w.start, sameBits) {
			t.Fatalf("an unusable start %v gave x = %v and error %v", w.start, x, err)
		}
		return
	}
	first := w.answers[0]
	if !slices.Equal(first.x, start) {
		t.Fatalf("the first call was at %v, want %v", first.x, start)
	}
	if !slices.ContainsFunc(w.answers, func(a answer) bool {
		return slices.Equal(a.x, x) && a.f == r.F && usable(a) && nearly(r.GradNorm, a.norm(s)) && a.hasScaled(r.ScaledGradNorm, first.f, s)
	}) {
		t.Fatalf("x = %v with %+v (%v) was never evaluated", x, r, err)
	}
	if r.F > first.f+1e-12*math.Abs(first.f) {
		t.Fatalf("f rose from %v to %v (%v)", first.f, r.F, err)
	}
	tolerance := cmp.Or(s.GradTol, 1e-6)
	for _, a := range w.answers {
		if !slices.Equal(a.x, project(a.x, s.Lower, s.Upper)) {
			t.Fatalf("a call was at %v, outside %v and %v", a.x, s.Lower, s.Upper)
		}
		if usable(a) && a.f < r.F-w.noise-1e-12*math.Abs(r.F) {
			t.Fatalf("ended with f = %v (%v), but had seen %v", r.F, err, a.f)
		}
	}
	if r.Criterion == solver.GradTolMet && r.GradNorm > tolerance ||
		r.Criterion == solver.RelGradTolMet && r.GradNorm > s.RelGradTol*first.norm(s)*(1+1e-12)+1e-320 ||
		r.Criterion == solver.ScaledGradTolMet && r.ScaledGradNorm > s.ScaledGradTol*(1+1e-12) {
		t.Fatalf("false success: %+v", r)
	}
}

func nearly(got, want float64) bool { return got == want || math.Abs(got-want) <= 1e-12*want+1e-320 }

// project returns the nearest point to x within the bounds.
func project(x, lower, upper []float64) []float64 {
	x = slices.Clone(x)
	for i := range lower {
		x[i] = max(x[i], lower[i])
	}
	for i := range upper {
		x[i] = min(x[i], upper[i])
	}
	return x
}

// projected is x − P(x − g).
func (a answer) projected(s solver.Settings) []float64 {
	g := slices.Clone(a.grad)
	for i := range s.Lower {
		g[i] = min(g[i], a.x[i]-s.Lower[i])
	}
	for i := range s.Upper {
		g[i] = max(g[i], a.x[i]-s.Upper[i])
	}
	return g
}

func (a answer) norm(s solver.Settings) float64 { return gradNorm(a.projected(s), s.Norm) }

// finiteWhereFree allows an infinite gradient only where a bound holds the variable against it.
func (a answer) finiteWhereFree(s solver.Settings) bool {
	for i, g := range a.projected(s) {
		if g != 0 && !allFinite(a.grad[i]) {
			return false
		}
	}
	return true
}

// hasScaled compares the scaled gradient, unless its products leave the range of float64.
func (a answer) hasScaled(got, startF float64, s solver.Settings) bool {
	var leverage float64
	for i, g := range a.projected(s) {
		if g != 0 {
			leverage = max(leverage, math.Abs(a.grad[i]*a.x[i]))
		}
	}
	if leverage < 1e-250 || leverage > 1e250 {
		return !math.IsNaN(got) || leverage > 1e250
	}
	return nearly(got, leverage/max(math.Abs(a.f), startF-a.f))
}

type outcome struct {
	solver.Result
	x       []float64
	err     error
	answers []answer
}

// solve minimises f from start, and checks the promises.
func solve(t testing.TB, s solver.Settings, f solver.Func, start ...float64) outcome {
	t.Helper()
	return solveNoisy(t, s, f, 0, start...)
}

// solveNoisy is solve for an f whose values may differ by the given noise.
func solveNoisy(t testing.TB, s solver.Settings, f solver.Func, noise float64, start ...float64) outcome {
	t.Helper()
	w, x := newWitness(t, f, start), slices.Clone(start)
	w.noise = noise
	r, err := solver.Minimize(context.Background(), w.eval, x, s)
	w.verify(s, x, r, err)
	return outcome{r, x, err, w.answers}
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
	return o.within(t, 400)
}

func (o outcome) within(t testing.TB, evaluations int) outcome {
	t.Helper()
	if o.Evaluations > evaluations {
		t.Fatalf("took %d evaluations (%v), want at most %d", o.Evaluations, o.err, evaluations)
	}
	return o
}

// reaches checks f to a relative error.
func (o outcome) reaches(t testing.TB, f, share float64) outcome {
	t.Helper()
	if !(math.Abs(o.F-f) <= share*math.Abs(f)) {
		t.Fatalf("f = %v, want %v (%+v, %v)", o.F, f, o.Result, o.err)
	}
	return o
}

// farthest is the largest |xᵢ| that the objective was handed.
func (o outcome) farthest() (most float64) {
	for _, a := range o.answers {
		most = max(most, gradNorm(a.x, solver.NormInf))
	}
	return most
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

// sameResult is ==, but for an Excess that is NaN in both.
func sameResult(a, b solver.Result) bool {
	same := sameBits(a.Excess, b.Excess)
	a.Excess, b.Excess = 0, 0
	return same && a == b
}
