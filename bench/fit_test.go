package bench_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/cminpack"
	"github.com/hybridcg/hybridcg/solver/expr"
	"github.com/hybridcg/hybridcg/solver/fit"
)

// A timedModel is a curve to fit. Its Go form sets derivative j of row i at jac[i*row+j*column], so that
// one callback serves both layouts.
type timedModel struct {
	name, formula string
	params        []string
	truth, start  []float64
	eval          func(r, jac, x, t, y []float64, row, column int)
}

var timedModels = []timedModel{
	{"decay", "a*exp(-k*t) + c - y", []string{"a", "k", "c"}, []float64{3, 0.7, 1}, []float64{2, 1, 0.5},
		func(r, jac, x, t, y []float64, row, column int) {
			a, k, c := x[0], x[1], x[2]
			for i, t := range t {
				e := math.Exp(-k * t)
				if r[i] = a*e + c - y[i]; jac != nil {
					d := jac[i*row:]
					d[0], d[column], d[2*column] = e, -a*t*e, 1
				}
			}
		}},
	{"peak", "z = (t - mu)/w; a*exp(-z^2/2) + c + s*t - y", []string{"a", "mu", "w", "c", "s"},
		[]float64{5, 4, 0.8, 1, 0.1}, []float64{4, 4.4, 1.2, 0.5, 0},
		func(r, jac, x, t, y []float64, row, column int) {
			a, mu, k, c, s := x[0], x[1], 1/x[2], x[3], x[4]
			for i, t := range t {
				z := (t - mu) * k
				e := math.Exp(-0.5 * z * z)
				if r[i] = a*e + c + s*t - y[i]; jac != nil {
					d, shift := jac[i*row:], a*e*z*k
					d[0], d[column], d[2*column], d[3*column], d[4*column] = e, shift, shift*z, 1, t
				}
			}
		}},
	{"two-peaks", "u = (t - mu)/w; v = (t - nu)/h; a*exp(-u^2/2) + b*exp(-v^2/2) + c + s*t - y",
		[]string{"a", "mu", "w", "b", "nu", "h", "c", "s"}, []float64{5, 3, 0.8, 3, 6.5, 1, 1, 0.1}, []float64{4, 2.7, 1.1, 4, 6.9, 0.8, 0.5, 0},
		func(r, jac, x, t, y []float64, row, column int) {
			a, mu, k, b, nu, l, c, s := x[0], x[1], 1/x[2], x[3], x[4], 1/x[5], x[6], x[7]
			for i, t := range t {
				u, v := (t-mu)*k, (t-nu)*l
				e, f := math.Exp(-0.5*u*u), math.Exp(-0.5*v*v)
				if r[i] = a*e + b*f + c + s*t - y[i]; jac != nil {
					d, first, second := jac[i*row:], a*e*u*k, b*f*v*l
					d[0], d[column], d[2*column], d[3*column] = e, first, first*u, f
					d[4*column], d[5*column], d[6*column], d[7*column] = second, second*v, 1, t
				}
			}
		}},
}

func (m timedModel) draw(rows int) (t, y []float64) {
	t, y = make([]float64, rows), make([]float64, rows)
	noise, rng := make([]float64, rows), rand.New(rand.NewPCG(1, 2))
	for i := range t {
		t[i], noise[i] = 10*float64(i)/float64(rows-1), 0.05*rng.NormFloat64()
	}
	m.eval(y, nil, m.truth, t, noise, 0, 0)
	return t, y
}

// leastTimes runs the contenders in turns, and returns the least nanoseconds that each took.
func leastTimes(b *testing.B, reps int, contenders ...func()) []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, len(contenders))
	for b.Loop() {
		for k, run := range contenders {
			begun := time.Now()
			for range reps {
				run()
			}
			least[k] = min(least[k], float64(time.Since(begun))/float64(reps))
		}
	}
	return least
}

// BenchmarkFit times whole fits by a reused Fitter, with a Go callback and with a formula. Under the tag
// cminpack it also gives their speeds over lmder's with that callback, net of cgo: with tolerances
// of 1e-15, which is as far as a Fitter goes, and of 1.5e-8, which is what MINPACK advises.
func BenchmarkFit(b *testing.B) {
	for _, m := range timedModels {
		for _, rows := range []int{20, 1_000, 10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/rows=%d", m.name, rows), func(b *testing.B) { benchmarkFit(b, m, rows) })
		}
	}
}

func benchmarkFit(b *testing.B, m timedModel, rows int) {
	n, reps := len(m.start), max(400/rows, 1)
	t, y := m.draw(rows)
	formula, err := expr.Compile(m.formula, expr.Spec{Params: m.params, Data: map[string][]float64{"t": t, "y": y}})
	if err != nil {
		b.Fatal(err)
	}
	fitter, err := fit.New(rows, n, fit.Settings{})
	if err != nil {
		b.Fatal(err)
	}
	x, result := make([]float64, n), fit.Result{}
	ours := func(f fit.Func) func() {
		return func() {
			copy(x, m.start)
			if result, err = fitter.LeastSquares(context.Background(), f, x); err != nil {
				b.Fatal(err)
			}
		}
	}
	contenders := []func(){ours(func(r, jac, x []float64) { m.eval(r, jac, x, t, y, n, 1) }), ours(formula.Residuals)}
	var calls [2]int
	if peer, err := cminpack.New(rows, n); err == nil {
		z := make([]float64, n)
		for k, tolerance := range []float64{1e-15, 1.5e-8} {
			contenders = append(contenders, func() {
				copy(z, m.start)
				peer.Tolerance = tolerance
				counts := peer.Minimize(func(r, jac, x []float64) { m.eval(r, jac, x, t, y, 1, rows) }, z)
				if calls[k] = counts.Residuals + counts.Jacobians; math.Abs(z[0]/x[0]-1) > 1e-4 {
					b.Fatalf("lmder ends at %v, and the fit at %v", z, x)
				}
			}, func() { cminpack.Cross(calls[k]) })
		}
	}
	least := leastTimes(b, reps, contenders...)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(result.Evaluations), "evaluations")
	for k, name := range []string{"callback", "formula"} {
		b.ReportMetric(least[k]/float64(rows), name+"-ns/row")
		if cminpack.Available {
			b.ReportMetric((least[2]-least[3])/least[k], name+"-speedup")
			b.ReportMetric((least[4]-least[5])/least[k], name+"-speedup-loose")
		}
	}
}
