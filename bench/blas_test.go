package bench_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

var goBLASes = []struct {
	name string
	blas.Float64
}{{"gonum", gonum.Implementation{}}, {"hybridcg", gonumblas.Implementation{}}}

// blasOperands holds an m×n matrix a, u of m elements, and v and w of n. For a
// level-1 routine m is 0.
type blasOperands struct {
	m, n       int
	a, u, v, w []float64
}

func newBLASOperands(m, n int) *blasOperands {
	vw := vec.Alloc(2, n)
	o := &blasOperands{m, n, vec.Alloc(1, m*n)[0], vec.Alloc(1, m)[0], vw[0], vw[1]}
	for i, x := range [][]float64{o.a, o.u, o.v, o.w} {
		copy(x, vectest.Random(uint64(i), len(x)))
	}
	return o
}

// The full sizes lie on both sides of gonumblas's thresholds and of vec.Block, and in
// each level of cache. 64×64 and 16×256 fit in L1.
var (
	fewLengths  = [][2]int{{0, 1000}}
	fewShapes   = [][2]int{{64, 64}}
	blasLengths = [][2]int{{0, 3}, {0, 7}, {0, 8}, {0, 16}, {0, 39}, {0, 40}, {0, 256}, {0, 1000}, {0, vec.Block}, {0, 1e4}, {0, 1e5}, {0, 1e6}, {0, 1e7}}
	blasShapes  = [][2]int{{4, 4}, {14, 14}, {15, 15}, {32, 32}, {50, 50}, {64, 64}, {16, 256}, {500, 7}, {500, 8}, {256, 256}, {1e4, 10}, {1000, 1000}, {2e5, 50}, {3200, 3200}}
)

// The scalars keep repeated updates away from overflow and from subnormals.
var blasRoutines = []struct {
	name     string
	few, all [][2]int
	inGo     func(impl blas.Float64, o *blasOperands)
	inC      func(lib *openblas.Library, reps int, o *blasOperands)
}{
	{"Ddot", fewLengths, blasLengths,
		func(impl blas.Float64, o *blasOperands) { impl.Ddot(o.n, o.v, 1, o.w, 1) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Dot(reps, o.v, o.w) }},
	{"Daxpy", nil, blasLengths,
		func(impl blas.Float64, o *blasOperands) { impl.Daxpy(o.n, 0.5, o.v, 1, o.w, 1) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Axpy(reps, 0.5, o.v, o.w) }},
	{"Dscal", nil, blasLengths,
		func(impl blas.Float64, o *blasOperands) { impl.Dscal(o.n, -1, o.v, 1) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Scal(reps, -1, o.v) }},
	{"Dnrm2", fewLengths, blasLengths,
		func(impl blas.Float64, o *blasOperands) { impl.Dnrm2(o.n, o.v, 1) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Nrm2(reps, o.v) }},
	{"Dasum", nil, blasLengths,
		func(impl blas.Float64, o *blasOperands) { impl.Dasum(o.n, o.v, 1) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Asum(reps, o.v) }},
	{"Idamax", nil, blasLengths,
		func(impl blas.Float64, o *blasOperands) { impl.Idamax(o.n, o.v, 1) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Iamax(reps, o.v) }},
	{"DgemvN", fewShapes, blasShapes,
		func(impl blas.Float64, o *blasOperands) {
			impl.Dgemv(blas.NoTrans, o.m, o.n, 1, o.a, o.n, o.v, 1, 0, o.u, 1)
		},
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Gemv(reps, false, 1, o.a, o.v, 0, o.u) }},
	{"DgemvT", fewShapes, blasShapes,
		func(impl blas.Float64, o *blasOperands) {
			impl.Dgemv(blas.Trans, o.m, o.n, 1, o.a, o.n, o.u, 1, 0, o.v, 1)
		},
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Gemv(reps, true, 1, o.a, o.u, 0, o.v) }},
	{"Dger", fewShapes, blasShapes,
		func(impl blas.Float64, o *blasOperands) { impl.Dger(o.m, o.n, 0.5, o.u, 1, o.v, 1, o.a, o.n) },
		func(lib *openblas.Library, reps int, o *blasOperands) { lib.Ger(reps, 0.5, o.u, o.v, o.a) }},
}

// BenchmarkBLAS sets each routine beside gonum's and, with -tags openblas,
// beside OpenBLAS. Compare them with benchstat -col /impl.
func BenchmarkBLAS(b *testing.B) {
	lib, missing := openblas.Open()
	if missing == nil {
		fmt.Println("openblas:", lib) // benchstat takes the line as configuration
	}
	for _, routine := range blasRoutines {
		for _, size := range sweep(routine.few, routine.all) {
			name := fmt.Sprintf("routine=%s/n=%dx%d", routine.name, size[0], size[1])
			if size[0] == 0 {
				name = fmt.Sprintf("routine=%s/n=%d", routine.name, size[1])
			}
			b.Run(name, func(b *testing.B) {
				o := newBLASOperands(size[0], size[1])
				for _, impl := range goBLASes {
					b.Run("impl="+impl.name, func(b *testing.B) {
						for range b.N {
							routine.inGo(impl.Float64, o)
						}
					})
				}
				b.Run("impl=openblas", func(b *testing.B) {
					if missing != nil {
						b.Skip(missing)
					}
					routine.inC(lib, b.N, o)
				})
			})
		}
	}
}

// BenchmarkRegression evaluates ½‖Aw − y‖² and its gradient with gonum's mat,
// before and after blas64.Use. A size is samples × features.
func BenchmarkRegression(b *testing.B) {
	defer blas64.Use(blas64.Implementation())
	for _, size := range sweep([][2]int{{1000, 100}}, [][2]int{{100, 40}, {1000, 10}, {1000, 100}, {1e4, 100}, {1e5, 100}}) {
		b.Run(fmt.Sprintf("n=%dx%d", size[0], size[1]), func(b *testing.B) {
			o := newBLASOperands(size[0], size[1])
			a, y, w := mat.NewDense(o.m, o.n, o.a), mat.NewVecDense(o.m, o.u), mat.NewVecDense(o.n, o.w)
			at, residual, grad := a.T(), mat.NewVecDense(o.m, nil), mat.NewVecDense(o.n, o.v)
			for _, impl := range goBLASes {
				b.Run("impl="+impl.name, func(b *testing.B) {
					blas64.Use(impl.Float64)
					var f float64
					for range b.N {
						residual.MulVec(a, w)
						residual.SubVec(residual, y)
						grad.MulVec(at, residual)
						f = mat.Dot(residual, residual) / 2
					}
					if math.IsNaN(f) {
						b.Fatal("the objective is NaN")
					}
				})
			}
		})
	}
}
