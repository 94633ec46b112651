package problems_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

// forEachObjective runs check on the synthetic problems and on every valid size
// up to 12 of the others, which covers the overlap of first and last terms.
func forEachObjective(t *testing.T, check func(t *testing.T, c problems.Case)) {
	cases := syntheticCases(t)
	for _, p := range problems.All() {
		for n := 1; n <= 12; n++ {
			if x, err := p.Start(n); err == nil {
				cases = append(cases, problems.Case{Name: p.Name, N: n, Eval: p.Eval, X0: func() []float64 { return slices.Clone(x) }})
			}
		}
	}
	for _, c := range cases {
		t.Run(fmt.Sprintf("%s/%d", c.Name, c.N), func(t *testing.T) { check(t, c) })
	}
}

// nearStart breaks the symmetry of the start, which would hide swapped indices.
func nearStart(c problems.Case) []float64 {
	x, rng := c.X0(), rand.New(rand.NewPCG(1, 2))
	for i, a := range x {
		if a == 0 {
			a = 0.1
		}
		x[i] += a * 0.02 * (1 + rng.Float64())
	}
	return x
}

func TestGradientMatchesDifferences(t *testing.T) {
	const sampled = 40
	forEachObjective(t, func(t *testing.T, c problems.Case) {
		x, g, scratch := nearStart(c), poisoned(c.N), make([]float64, c.N)
		f := c.Eval(g, x)
		inner := rand.New(rand.NewPCG(3, 4)).Perm(c.N)[:min(sampled, c.N)]
		for _, i := range append(inner, 0, c.N-1) {
			centre := x[i]
			h := 2e-5 * math.Abs(centre)
			rise := func(step float64) float64 {
				x[i] = centre + step
				above := c.Eval(scratch, x)
				x[i] = centre - step
				below := c.Eval(scratch, x)
				x[i] = centre
				return above - below
			}
			want := (8*rise(h) - rise(2*h)) / (12 * h)
			rounding := 2e-14 * math.Abs(f) / h
			if !(math.Abs(g[i]-want) <= 1e-7*math.Abs(want)+rounding) {
				t.Errorf("g[%d] = %g, differences give %g", i, g[i], want)
			}
		}
	})
}

func TestEvalOverwritesGradAndKeepsX(t *testing.T) {
	forEachObjective(t, func(t *testing.T, c problems.Case) {
		x, clean, dirty := nearStart(c), make([]float64, c.N), poisoned(c.N)
		if c.Eval(clean, x) != c.Eval(dirty, x) || !slices.Equal(clean, dirty) {
			t.Error("the result depends on what grad held")
		}
		if !slices.Equal(x, nearStart(c)) {
			t.Error("x changed")
		}
	})
}

func TestEvalDoesNotAllocate(t *testing.T) {
	forEachObjective(t, func(t *testing.T, c problems.Case) {
		x, g := c.X0(), make([]float64, c.N)
		if allocs := testing.AllocsPerRun(5, func() { c.Eval(g, x) }); allocs != 0 {
			t.Errorf("%v allocations", allocs)
		}
	})
}

// The goroutines also race to build a synthetic problem's data.
func TestEvalFromSeveralGoroutines(t *testing.T) {
	forEachObjective(t, func(t *testing.T, c problems.Case) {
		const workers = 4
		result := func(worker int) []float64 {
			x, g := nearStart(c), make([]float64, c.N)
			x[0] += 0.01 * float64(worker)
			f := c.Eval(g, x)
			return append(g, f)
		}
		var results [workers][]float64
		var wg sync.WaitGroup
		for worker := range workers {
			wg.Add(1)
			go func() {
				defer wg.Done()
				results[worker] = result(worker)
			}()
		}
		wg.Wait()
		for worker, got := range results {
			if !slices.Equal(got, result(worker)) {
				t.Errorf("goroutine %d differs from a call made alone", worker)
			}
		}
	})
}

func TestMismatchedLengthsGiveNaN(t *testing.T) {
	forEachObjective(t, func(t *testing.T, c problems.Case) {
		for _, lengths := range [][2]int{{0, 0}, {c.N - 1, c.N}, {c.N + 1, c.N}, {c.N, c.N - 1}} {
			if f := c.Eval(make([]float64, lengths[0]), make([]float64, lengths[1])); !math.IsNaN(f) {
				t.Errorf("lengths %v: f = %g, want NaN", lengths, f)
			}
		}
	})
}

func BenchmarkEval(b *testing.B) {
	cases := syntheticCases(b)
	for _, p := range problems.All() {
		x := startOf(b, p, p.DefaultSize())
		cases = append(cases, problems.Case{Name: p.Name, N: len(x), Eval: p.Eval, X0: func() []float64 { return x }})
	}
	for _, c := range cases {
		b.Run(fmt.Sprintf("%s/%d", c.Name, c.N), func(b *testing.B) {
			x, g := c.X0(), make([]float64, c.N)
			for b.Loop() {
				c.Eval(g, x)
			}
		})
	}
}
