package kernels_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels"
)

func TestNaNReachesGMax(t *testing.T) {
	vectest.Each(t, vectest.All, func(t *testing.T, _ vec.Backend) {
		check := func(n, at int) {
			g, other := vectest.Random(1, n), vectest.Random(2, n)
			g[0], g[n-1] = math.Inf(1), math.Inf(-1)
			g[at] = math.NaN()
			if got := kernels.Measure(g, other, other).GMax; !math.IsNaN(got) {
				t.Errorf("n = %d, NaN at %d: GMax = %v", n, at, got)
			}
			if got := kernels.Measure(other, g, g).GMax; !(got <= 1) {
				t.Errorf("n = %d, NaN at %d of gPrev and d: GMax = %v", n, at, got)
			}
		}
		for _, n := range []int{1, 2, 7, 127} {
			for at := range n {
				check(n, at)
			}
		}
		for _, at := range []int{0, vec.Block - 1, vec.Block, 2 * vec.Block} {
			check(2*vec.Block+1, at)
		}
	})
}

func TestGMaxOutlivesTheSquares(t *testing.T) {
	vectest.Each(t, vectest.All, func(t *testing.T, _ vec.Backend) {
		for _, size := range []float64{5e-324, 1e-200, 1e200, math.Inf(1)} {
			g := []float64{0, size / 2, -size}
			if got := kernels.Measure(g, g, g).GMax; got != size {
				t.Errorf("GMax of %v is %v", g, got)
			}
		}
	})
}

func TestAdvanceWithZeroBetaForgetsD(t *testing.T) {
	vectest.Each(t, vectest.All, func(t *testing.T, _ vec.Backend) {
		for _, n := range []int{1, 127, vec.Block + 1} {
			x, g, xNew := vectest.Random(1, n), vectest.Random(2, n), make([]float64, n)
			for _, held := range vectest.Specials {
				d := slices.Repeat([]float64{held}, n)
				dd, dg := kernels.Advance(xNew, d, x, g, 0, 2)
				if !(dd > 0) || dg != -dd {
					t.Errorf("n = %d, d held %v: ‖d‖² = %v, dᵀg = %v", n, held, dd, dg)
				}
				for i := range n {
					if d[i] != -g[i] || xNew[i] != x[i]-2*g[i] {
						t.Fatalf("n = %d, d held %v: d = %v, xNew = %v for x = %v, g = %v", n, held, d[i], xNew[i], x[i], g[i])
					}
				}
			}
		}
	})
}

func TestEmptySlices(t *testing.T) {
	vectest.Each(t, vectest.All, func(t *testing.T, _ vec.Backend) {
		kernels.Step(nil, nil, []float64{}, 1)
		kernels.Axpy(1, nil, nil)
		dd, dg := kernels.Advance(nil, nil, nil, nil, 1, 1)
		if sums, dot := kernels.Measure(nil, nil, nil), kernels.Dot(nil, nil); sums != (kernels.Sums{}) || dot != 0 || dd != 0 || dg != 0 {
			t.Errorf("got %v, %v, %v and %v, want zeros", sums, dot, dd, dg)
		}
	})
}

func TestLengthMismatchNamesBothLengths(t *testing.T) {
	three, five := make([]float64, 3), make([]float64, 5)
	for name, call := range map[string]func(){
		"Measure":        func() { kernels.Measure(three, three, five) },
		"Advance":        func() { kernels.Advance(five, three, three, three, 1, 1) },
		"Advance, β = 0": func() { kernels.Advance(three, five, three, three, 0, 1) },
		"Step":           func() { kernels.Step(three, five, three, 1) },
		"Dot":            func() { kernels.Dot(five, three) },
		"Axpy":           func() { kernels.Axpy(1, three, five) },
	} {
		if text := vectest.Panic(call); !strings.Contains(text, "= 3") || !strings.Contains(text, "= 5") {
			t.Errorf("%s panics with %q", name, text)
		}
	}
}

func TestNothingEscapes(t *testing.T) {
	if race.Enabled {
		t.Skip("the race detector moves what it watches to the heap")
	}
	allocs := testing.AllocsPerRun(10, func() {
		var a, b, c, d [40]float64
		kernels.Measure(a[:], b[:], c[:])
		kernels.Advance(a[:], b[:], c[:], d[:], 1, 1)
		kernels.Step(a[:], b[:], c[:], 1)
		kernels.Dot(a[:], b[:])
		kernels.Axpy(1, a[:], b[:])
		kernels.Exp(a[:], b[:])
		b[0] = 1e22
		kernels.Sin(a[:], b[:])
	})
	if allocs != 0 {
		t.Errorf("%v arrays moved to the heap", allocs)
	}
}

func TestActiveName(t *testing.T) {
	names := map[vec.Backend]string{vec.Unfused: "go", vec.Go: "go", vec.NEON: "neon", vec.AVX2: "avx2", vec.AVX512: "avx512"}
	vectest.Each(t, vectest.All, func(t *testing.T, b vec.Backend) {
		if got := kernels.Active().String(); got != names[b] {
			t.Errorf("got %q, want %q", got, names[b])
		}
	})
}
