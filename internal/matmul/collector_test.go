package matmul

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// The garbage collector waits for each assembly call to return.
func TestCallsAreShort(t *testing.T) {
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		callsAreShort[float64](t)
		callsAreShort[float32](t)
	})
}

func callsAreShort[T vec.Float](t *testing.T) {
	const limit = 3 << 20 // multiply-adds
	height, _ := tileShape[T]()
	for _, k := range []int{1, 16, depth} {
		for _, m := range []int{1, 1000, math.MaxInt32} {
			for _, n := range []int{1, 100, blockCols[T](m, 1<<30, k)} {
				if rows := rowsPerCall(m, n, k, height); rows < 1 || int64(rows)*int64(n*(k+updateCost)) > limit {
					t.Errorf("%d×%d×%d goes %d rows at a time", m, n, k, rows)
				}
			}
		}
	}
}

// peek reads an element that a tile may be writing.
//
//go:noinline
func peek(x []float32, i int) float32 { return x[i] }

// A whole collection fits between the first store and the last of a product with one
// block of B. A busy machine may take some attempts to show it.
func TestCollectorDoesNotWaitForAProduct(t *testing.T) {
	if testing.Short() || race.Enabled {
		t.Skip("needs a long product, and reads C while it is written")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const m, n = 100_000, 48
	ones, c := slices.Repeat([]float32{1}, m+depth*n), make([]float32, m*n)
	a := RowMajor(ones, m, depth, 1) // its rows overlap, to save memory
	p := Product[float32]{1, 0, a, RowMajor(ones, depth, n, n), RowMajor(c, m, n, n)}
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		for range 100 {
			c[0], c[m*n-1] = 0, 0
			done := make(chan struct{})
			go func() {
				p.alone()
				close(done)
			}()
			for peek(c, 0) == 0 {
				runtime.Gosched()
			}
			runtime.GC()
			unfinished := peek(c, m*n-1) == 0
			<-done
			if unfinished {
				return
			}
		}
		t.Error("every collection ended after the product")
	})
}
