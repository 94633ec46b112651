package gonumblas_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/race"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

func filled(n int, x float64) []float64 { return slices.Repeat([]float64{x}, n) }

func TestDnrm2AtEveryScale(t *testing.T) {
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		for _, n := range []int{1, 2, 7, 8, 300} {
			unit := vectest.Random(1, n)
			for exponent := -1074; exponent <= 1023; exponent += 3 {
				x := make([]float64, n)
				for i := range x {
					x[i] = math.Ldexp(unit[i], exponent)
				}
				got, want := ours.Dnrm2(n, x, 1), theirs.Dnrm2(n, x, 1)
				if got != want && !(math.Abs(got-want) <= 1e-14*min(got, want)+math.SmallestNonzeroFloat64) {
					t.Fatalf("n = %d, scale 2^%d: got %v, want %v", n, exponent, got, want)
				}
			}
		}
	})
}

func TestDnrm2Extremes(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		for _, c := range []struct{ first, last, want float64 }{
			{inf, inf, inf}, {-inf, 1, inf}, {inf, nan, nan}, {nan, 1e200, nan}, {0, 0, 0},
			{1e200, 1e200, math.Sqrt2 * 1e200}, {1e-200, 1e-200, math.Sqrt2 * 1e-200}, {1e-200, -1e200, 1e200},
			{math.MaxFloat64, 1, math.MaxFloat64}, {math.MaxFloat64, math.MaxFloat64, inf}, {0, 5e-324, 5e-324},
		} {
			for _, n := range []int{2, 100, vec.Block + 1} {
				x := make([]float64, n)
				x[0], x[n-1] = c.first, c.last
				if got := ours.Dnrm2(n, x, 1); vectest.Bits(got) != vectest.Bits(c.want) && !(math.Abs(got/c.want-1) < 1e-15) {
					t.Errorf("n = %d, %+v: got %v", n, c, got)
				}
			}
		}
	})
}

func TestIdamaxTakesTheFirstOfEquals(t *testing.T) {
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		for _, n := range []int{39, 40, 64, 65, 97, 600, 2100} {
			for _, background := range []float64{0, 1, math.NaN()} {
				x := filled(n, background)
				x[0] = 0
				if got, want := ours.Idamax(n, x, 1), theirs.Idamax(n, x, 1); got != want {
					t.Errorf("n = %d, all %v: got %d, want %d", n, background, got, want)
				}
				for at := n - 1; at >= 0; at-- { // every later element ties
					x[at] = float64(2 - at%2*4)
					if got := ours.Idamax(n, x, 1); got != at {
						t.Fatalf("n = %d, among %v: got %d, want %d", n, background, got, at)
					}
				}
			}
		}
	})
}

func TestZeroScalarsHideNaN(t *testing.T) {
	const n = 40
	nan := math.NaN()
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		check := func(name string, got []float64, want float64, call func(out []float64)) {
			if call(got); !slices.Equal(got, filled(len(got), want)) {
				t.Errorf("%s gives %v, want all %v", name, got, want)
			}
		}
		check("Dscal", filled(n, nan), 0, func(x []float64) { ours.Dscal(n, 0, x, 1) })
		check("Daxpy", filled(n, 1), 1, func(y []float64) { ours.Daxpy(n, 0, filled(n, nan), 1, y, 1) })
		check("Dger", filled(n*n, 1), 1, func(a []float64) { ours.Dger(n, n, 0, filled(n, nan), 1, filled(n, nan), 1, a, n) })
		for _, tA := range []blas.Transpose{blas.NoTrans, blas.Trans} {
			check("Dgemv with α = 0", filled(n, 1), 2, func(y []float64) {
				ours.Dgemv(tA, n, n, 0, filled(n*n, nan), n, filled(n, nan), 1, 2, y, 1)
			})
			check("Dgemv with β = 0", filled(n, nan), n, func(y []float64) {
				ours.Dgemv(tA, n, n, 1, filled(n*n, 1), n, filled(n, 1), 1, 0, y, 1)
			})
		}
	})
}

func TestNothingAllocates(t *testing.T) {
	if race.Enabled {
		t.Skip("the race detector moves what it watches to the heap")
	}
	const n = 100
	x, y, huge, a := filled(n, 1), filled(n, 1), filled(n, 1e200), filled(n*n, 1)
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		allocs := testing.AllocsPerRun(2, func() {
			ours.Daxpy(n, ours.Ddot(n, x, 1, y, 1), x, 1, y, 1)
			ours.Dscal(n, ours.Dasum(n, x, 1)/ours.Dnrm2(n, huge, 1), y, 1)
			ours.Dgemv(blas.NoTrans, n, n, 1, a, n, x, 1, 0, y, 1)
			ours.Dgemv(blas.Trans, n, n, 1, a, n, x, 1, 2, y, 1)
			ours.Dgemv(blas.Trans, n/2, n/2, ours.Ddot(n/2, x, 2, y, 2), a, n, x, 2, 0, y, 2)
			ours.Dger(n/2, n/2, 1, x, 2, y, 2, a, n)
			ours.Dtrsv(blas.Upper, blas.Trans, blas.Unit, n, a, n, y, 1)
			ours.Dtrmv(blas.Lower, blas.NoTrans, blas.Unit, n/2, a, n, y, 2)
			ours.Dsymv(blas.Upper, n, 1, a, n, x, 1, 0, y, 1)
			ours.Dsymv(blas.Lower, n/2, 1, a, n, x, 2, 0, y, 2)
			ours.Dger(n, n, float64(1+ours.Idamax(n, x, 1)), x, 1, y, 1, a, n)
		})
		if allocs != 0 {
			t.Errorf("%v allocations", allocs)
		}
	})
}
