package metric

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A walk descends Σ hᵢxᵢ²/2 along −Hg, and keeps every step and change of the gradient.
type walk struct {
	space.Space
	Metric
	h    []float64
	s, y [][]float64
}

func newWalk(n int, plan Plan, curvature func(i float64) float64) *walk {
	w, x := new(walk), make([]float64, n)
	w.Space.Init(&space.Config{N: n, Backend: vec.Active})
	for i := range x {
		w.h = append(w.h, curvature(float64(i+1)))
		x[i] = math.Cos(float64(i)) / math.Sqrt(w.h[i])
	}
	w.Metric.Init(&w.Space, nil, plan)
	w.Metric.Begin(plan, false)
	w.Space.Begin(x, true)
	w.land()
	return w
}

func (w *walk) land() {
	grad, x := w.Arguments(false)
	w.Measure(floats.Dot(floats.MulTo(grad, w.h, x), x) / 2)
	w.Move(0)
}

// step goes most of the way to the line's minimum, and returns the Hg that it followed.
func (w *walk) step(conjugate bool) []float64 {
	z, rest, _ := w.Apply(&beta.Terms{Step: 1}, false)
	gamma, known := w.NewtonStep()
	if !known {
		gamma = 1
	}
	dd, _ := w.Advance(z, rest, 0, 1)
	d := slices.Clone(w.D())
	slope, hd := floats.Dot(d, w.G()), floats.MulTo(slices.Clone(d), d, w.h)
	alpha := -0.9 * slope / floats.Dot(d, hd)
	w.Step(alpha)
	w.land()
	w.Learn(alpha, slope, dd, conjugate)
	w.s, w.y = append(w.s, floats.ScaleTo(slices.Clone(d), alpha, d)), append(w.y, floats.ScaleTo(hd, alpha, hd))
	return floats.ScaleTo(d, -gamma, d)
}

// twoLoops is Nocedal's recursion.
func twoLoops(s, y [][]float64, g []float64) []float64 {
	q, a, last := slices.Clone(g), make([]float64, len(s)), len(s)-1
	for i := last; i >= 0; i-- {
		a[i] = floats.Dot(s[i], q) / floats.Dot(s[i], y[i])
		floats.AddScaled(q, -a[i], y[i])
	}
	floats.Scale(floats.Dot(s[last], y[last])/floats.Dot(y[last], y[last]), q)
	for i := range s {
		floats.AddScaled(q, a[i]-floats.Dot(y[i], q)/floats.Dot(s[i], y[i]), s[i])
	}
	return q
}

func spread(decades float64) func(float64) float64 {
	return func(i float64) float64 { return math.Pow(10, decades/2*math.Sin(i*i)) }
}

func TestMemoryIsTheTwoLoopRecursion(t *testing.T) {
	for n, tolerance := range map[int]float64{3: 1e-9, 4: 1e-9, 5: 1e-9, 8: 1e-9, 9: 1e-9, shortUpTo: 1e-9, shortUpTo + 1: 1e-9, 40: 1e-10, narrowFrom - 1: 1e-10, narrowFrom: 1e-5, 20_000: 1e-5} {
		for _, steps := range []int{1, 2, 5} {
			t.Run(fmt.Sprintf("n=%d/steps=%d", n, steps), func(t *testing.T) {
				w := newWalk(n, Plan{Steps: steps}, spread(2))
				w.step(false)
				for k := 1; k < 12; k++ {
					from := max(0, k-steps)
					want := twoLoops(w.s[from:], w.y[from:], w.G())
					if miss := floats.Distance(w.step(false), want, 2) / floats.Norm(want, 2); !(miss <= tolerance) {
						t.Fatalf("step %d misses by %g", k, miss)
					}
				}
			})
		}
	}
}

func TestDiagonalEvensOutTheCurvatures(t *testing.T) {
	plain, w := newWalk(100, Plan{}, spread(4)), newWalk(100, Plan{Scale: true}, spread(4))
	for range 25 {
		plain.step(false)
		w.step(false)
	}
	if !(w.Current.F < 1e-2*plain.Current.F) {
		t.Errorf("steepest descent reaches %g with the diagonal, and %g without", w.Current.F, plain.Current.F)
	}
	if w.Reset(); !w.Identity() {
		t.Error("Reset left the diagonal in use")
	}
}

func TestDiagonalStaysOutWhereVariablesAreAlike(t *testing.T) {
	w := newWalk(100, Plan{Scale: true}, spread(0.2))
	for k := range 10 {
		if w.step(false); !w.Identity() {
			t.Fatalf("it is in use after step %d", k)
		}
	}
}

func TestWaiting(t *testing.T) {
	for conjugate, want := range map[bool]int{true: longStreak, false: longRun} {
		w, steps := newWalk(100, Plan{Steps: 3, Wait: true}, spread(4)), 0
		for ; !w.UsesMemory() && steps < 100; steps++ {
			if w.allocated {
				t.Fatal("it allocated while it waited")
			}
			w.step(conjugate)
		}
		if steps != want {
			t.Errorf("conjugate %t: waited %d steps, want %d", conjugate, steps, want)
		}
	}
}
