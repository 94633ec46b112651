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

var (
	transposes = []blas.Transpose{blas.NoTrans, blas.Trans}
	sides      = []blas.Side{blas.Left, blas.Right}
	uplos      = []blas.Uplo{blas.Upper, blas.Lower}
)

// level3 makes each kind of level-3 call on n×n matrices, and calls done after each.
func level3[T vec.Float](r *routines[T], n int, alpha, beta T, a, b, c []T, done func(name string)) {
	for i, t := range transposes {
		for j, ul := range uplos {
			r.gemm(t, transposes[j], n, n, n, alpha, a, n, b, n, beta, c, n)
			done("gemm")
			r.gemm(t, transposes[j], 2, n, n, alpha, a, n, b, n, beta, c, n)
			done("gemm of two rows")
			r.symm(sides[i], ul, n, n, alpha, a, n, b, n, beta, c, n)
			done("symm")
			r.syrk(ul, t, n, n, alpha, a, n, beta, c, n)
			done("syrk")
			r.syr2k(ul, t, n, n, alpha, a, n, b, n, beta, c, n)
			done("syr2k")
			for _, s := range sides {
				r.trmm(s, ul, t, blas.NonUnit, n, n, alpha, a, n, c, n)
				done("trmm")
				r.trsm(s, ul, t, blas.NonUnit, n, n, alpha, a, n, c, n)
				done("trsm")
			}
		}
	}
}

// sparse returns an n×n matrix with a strong diagonal, a third of whose other elements are 0.
func sparse(seed uint64, n int) []float64 {
	x := vectest.Random(seed, n*n)
	for i := range x {
		if x[i] = math.Round(1.5*x[i]) / 16; i%(n+1) == 0 {
			x[i] = 2
		}
	}
	return x
}

// Gonum skips many terms that have a factor of 0, and reads A and B even with α = 0.
func TestZerosMeetNaNAsInGonum(t *testing.T) {
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		zerosMeetNaN(t, double(ours), double(theirs), 1e-12)
		zerosMeetNaN(t, single(ours), single(theirs), 1e-4)
	})
}

func zerosMeetNaN[T vec.Float](t *testing.T, ours, theirs *routines[T], tolerance float64) {
	const n = 36
	for i := range 3 * 2 * 4 {
		operand, special := i%3, []float64{math.NaN(), math.Inf(-1)}[i/3%2]
		alpha, beta := []T{1, -2, 0, 0}[i/6], []T{0, 0.5, 0, 2}[i/6]
		results := func(r *routines[T]) (names []string, all [][]T) {
			x := [][]T{convert[T](sparse(1, n)), convert[T](sparse(2, n)), convert[T](sparse(3, n))}
			x[operand][20*n+3], x[operand][3*n+30] = T(special), T(special)
			c := slices.Clone(x[2])
			level3(r, n, alpha, beta, x[0], x[1], c, func(name string) {
				names, all = append(names, name), append(all, slices.Clone(c))
				copy(c, x[2])
			})
			return names, all
		}
		names, got := results(ours)
		_, want := results(theirs)
		for j, name := range names {
			if !slices.EqualFunc(got[j], want[j], func(x, y T) bool { return agree(float64(x), float64(y), tolerance) }) {
				t.Errorf("call %d, %s, α = %v, β = %v, with %v in operand %d: C differs", j, name, alpha, beta, special, operand)
			}
		}
	}
}

func TestSmallProductsAllocateNothing(t *testing.T) {
	if race.Enabled {
		t.Skip("the race detector moves what it watches to the heap")
	}
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		allocateNothing(t, double(ours))
		allocateNothing(t, single(ours))
	})
}

// Beyond 32×32, operands are copied to pooled memory, which the first run allocates.
func allocateNothing[T vec.Float](t *testing.T, r *routines[T]) {
	for _, n := range []int{3, 16, 32, 100} {
		a, b, c := convert[T](sparse(1, n)), convert[T](sparse(2, n)), make([]T, n*n)
		if allocs := testing.AllocsPerRun(3, func() { level3(r, n, 1, 0, a, b, c, func(string) {}) }); allocs != 0 {
			t.Errorf("n = %d: %v allocations", n, allocs)
		}
	}
}
