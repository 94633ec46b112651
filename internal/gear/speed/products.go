package speed

import (
	"runtime"
	"time"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

// A Gemm is the Dgemm or the Sgemm of a BLAS in Go.
type Gemm[T vec.Float] func(tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int)

// A Product holds the operands of C ← AB, without gaps between rows.
type Product[T vec.Float] struct {
	shape   openblas.Shape
	a, b, c []T
}

// NewProduct returns operands that hold no 0, which gonum would skip.
func NewProduct[T vec.Float](s openblas.Shape) *Product[T] {
	filled := func(n int) []T {
		x := make([]T, n)
		for i := range x {
			x[i] = T(i%31) - 15.3
		}
		return x
	}
	return &Product[T]{s, filled(s.M * s.K), filled(s.K * s.N), filled(s.M * s.N)}
}

// InGo returns the loop of a BLAS in Go.
func (p *Product[T]) InGo(gemm Gemm[T]) Loop {
	s := p.shape
	tA, lda, tB, ldb := blas.NoTrans, s.K, blas.NoTrans, s.N
	if s.TransA {
		tA, lda = blas.Trans, s.M
	}
	if s.TransB {
		tB, ldb = blas.Trans, s.K
	}
	return func(reps int) {
		for range reps {
			gemm(tA, tB, s.M, s.N, s.K, 1, p.a, lda, p.b, ldb, 0, p.c, s.N)
		}
	}
}

// InOpenBLAS returns the loop of OpenBLAS.
func (p *Product[T]) InOpenBLAS(lib *openblas.Library) Loop {
	return func(reps int) { openblas.Gemm(lib, reps, p.shape, p.a, p.b, p.c) }
}

// productTrials set our Dgemm of two n×n matrices beside gonum's and OpenBLAS's, on one thread.
func productTrials(each time.Duration) (trials []trial) {
	add := func(name string, n int, least float64, peer func(*Product[float64]) Loop) {
		trials = append(trials, trial{Ratio{Comparison: name, N: n, Target: floor{least, 0}.at(n)}, func() (float64, float64, error) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
			p := NewProduct[float64](openblas.Shape{M: n, N: n, K: n})
			times := Fastest(each, p.InGo(gonumblas.Implementation{}.Dgemm), peer(p))
			return times[0], times[1], nil
		}})
	}
	for _, n := range []int{16, 32, 256} {
		add("dgemm/gonum", n, 2.5, func(p *Product[float64]) Loop { return p.InGo(gonum.Implementation{}.Dgemm) })
	}
	if lib, err := openblas.Open(); err == nil {
		for _, n := range []int{256, 600} {
			add("dgemm/openblas", n, 0.5, func(p *Product[float64]) Loop { return p.InOpenBLAS(lib) })
		}
	}
	return trials
}
