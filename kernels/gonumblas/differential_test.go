package gonumblas_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

func convert[T vec.Float](x []float64) []T {
	y := make([]T, len(x))
	for i := range x {
		y[i] = T(x[i])
	}
	return y
}

func agree(got, want, tolerance float64) bool {
	return vectest.Bits(got) == vectest.Bits(want) || !math.IsInf(want, 0) && math.Abs(got-want) <= tolerance*(1+math.Abs(want))
}

// The tolerances allow for the rounding of sums of some thousand terms near 1.
func TestBehavesAsGonum(t *testing.T) {
	vectest.Each(t, vectest.Fused, func(t *testing.T, b vec.Backend) {
		draws := uint64(1800)
		if testing.Short() || !b.SIMD() {
			draws = 100
		}
		behavesAs(t, "D", double(ours), double(theirs), draws, 1e-11)
		behavesAs(t, "S", single(ours), single(theirs), draws, 2e-3)

		gonumblas.TakeSmall(t)
		behavesAs(t, "small/D", double(ours), double(theirs), draws/4, 1e-11)
		behavesAs(t, "small/S", single(ours), single(theirs), draws/4, 2e-3)
	})
}

func behavesAs[T vec.Float](t *testing.T, prefix string, ours, theirs *routines[T], draws uint64, tolerance float64) {
	for name, drawCall := range calls[T]() {
		t.Run(prefix+name, func(t *testing.T) {
			for seed := range draws {
				d := &draw{Rand: rand.New(rand.NewPCG(seed, 0)), tiny: seed%3 == 0}
				run, args := drawCall(d)
				got := convert[T](d.memory())
				want := slices.Clone(got)
				gotPanic, wantPanic := vectest.Panic(func() { run(ours, got) }), vectest.Panic(func() { run(theirs, want) })
				if gotPanic != wantPanic {
					t.Fatalf("seed %d, arguments %s: panics with %q, want %q", seed, args, gotPanic, wantPanic)
				}
				for i := range got {
					if got[i] != want[i] && !agree(float64(got[i]), float64(want[i]), tolerance) {
						t.Fatalf("seed %d, arguments %s: memory has %v at %d of %d, want %v", seed, args, got[i], i, len(got), want[i])
					}
				}
			}
		})
	}
}
