package bench_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/gear/speed"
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
	blasShapes  = [][2]int{{4, 4}, {14, 14}, {16, 16}, {32, 32}, {50, 50}, {64, 64}, {16, 256}, {500, 7}, {500, 8}, {256, 256}, {1e4, 10}, {1000, 1000}, {2e5, 50}, {3200, 3200}}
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

func (o *blasOperands) loop(impl blas.Float64, call func(blas.Float64, *blasOperands)) speed.Loop {
	return func(reps int) {
		for range reps {
			call(impl, o)
		}
	}
}

// BenchmarkBLAS sets each vector routine beside gonum's and, with -tags openblas,
// beside OpenBLAS's.
func BenchmarkBLAS(b *testing.B) {
	lib, missing := openblas.Open()
	if missing == nil {
		fmt.Println("openblas:", lib) // benchstat takes the line as configuration
	} else {
		b.Run("openblas", func(b *testing.B) { b.Skip(missing) })
	}
	for _, routine := range blasRoutines {
		for _, size := range sweep(routine.few, routine.all) {
			name := fmt.Sprintf("routine=%s/n=%dx%d", routine.name, size[0], size[1])
			if size[0] == 0 {
				name = fmt.Sprintf("routine=%s/n=%d", routine.name, size[1])
			}
			b.Run(name, func(b *testing.B) {
				o := newBLASOperands(size[0], size[1])
				peers := []peer{{"gonum", o.loop(gonum.Implementation{}, routine.inGo)}}
				if missing == nil {
					peers = append(peers, peer{"openblas", func(reps int) { routine.inC(lib, reps, o) }})
				}
				besides(b, 1, o.loop(gonumblas.Implementation{}, routine.inGo), peers...)
			})
		}
	}
}

// A goRoutine is a call that is timed beside gonum alone.
type goRoutine struct {
	name string
	inGo func(impl blas.Float64, o *blasOperands)
}

func (r goRoutine) besideGonum(b *testing.B, o *blasOperands) {
	besides(b, 1, o.loop(gonumblas.Implementation{}, r.inGo), peer{"gonum", o.loop(gonum.Implementation{}, r.inGo)})
}

// level3Routines act on n×n matrices: the triangle or the factor a, the factor v, and the output w.
var level3Routines = []goRoutine{
	{"Dsymm", func(impl blas.Float64, o *blasOperands) {
		impl.Dsymm(blas.Left, blas.Upper, o.n, o.n, 1, o.a, o.n, o.v, o.n, 0, o.w, o.n)
	}},
	{"Dsyrk", func(impl blas.Float64, o *blasOperands) {
		impl.Dsyrk(blas.Upper, blas.NoTrans, o.n, o.n, 1, o.a, o.n, 0, o.w, o.n)
	}},
	{"Dsyr2k", func(impl blas.Float64, o *blasOperands) {
		impl.Dsyr2k(blas.Upper, blas.NoTrans, o.n, o.n, 1, o.a, o.n, o.v, o.n, 0, o.w, o.n)
	}},
	{"DtrmmLeft", func(impl blas.Float64, o *blasOperands) {
		impl.Dtrmm(blas.Left, blas.Upper, blas.NoTrans, blas.Unit, o.n, o.n, 1, o.a, o.n, o.w, o.n)
	}},
	{"DtrmmRight", func(impl blas.Float64, o *blasOperands) {
		impl.Dtrmm(blas.Right, blas.Upper, blas.NoTrans, blas.Unit, o.n, o.n, 1, o.a, o.n, o.w, o.n)
	}},
	{"DtrsmLeft", func(impl blas.Float64, o *blasOperands) {
		impl.Dtrsm(blas.Left, blas.Upper, blas.NoTrans, blas.Unit, o.n, o.n, 1, o.a, o.n, o.w, o.n)
	}},
	{"DtrsmRight", func(impl blas.Float64, o *blasOperands) {
		impl.Dtrsm(blas.Right, blas.Upper, blas.NoTrans, blas.Unit, o.n, o.n, 1, o.a, o.n, o.w, o.n)
	}},
}

// BenchmarkLevel3 sets the routines that stand on Dgemm beside gonum's, on one thread.
func BenchmarkLevel3(b *testing.B) {
	for _, routine := range level3Routines {
		for _, n := range sweep([]int{100}, []int{4, 8, 12, 16, 32, 100, 600}) {
			b.Run(fmt.Sprintf("routine=%s/n=%d", routine.name, n), func(b *testing.B) {
				o := &blasOperands{n: n, a: vectest.Random(1, n*n), v: vectest.Random(2, n*n), w: vectest.Random(3, n*n)}
				floats.Scale(1e-12, o.a) // so that repeated triangular calls hardly move w
				routine.besideGonum(b, o)
			})
		}
	}
}

// halfRoutines apply half of the n×n matrix a to one vector.
var halfRoutines = []goRoutine{
	{"Dsymv", func(impl blas.Float64, o *blasOperands) {
		impl.Dsymv(blas.Upper, o.n, 1, o.a, o.n, o.v, 1, 0, o.w, 1)
	}},
	{"Dtrmv", func(impl blas.Float64, o *blasOperands) {
		impl.Dtrmv(blas.Upper, blas.NoTrans, blas.Unit, o.n, o.a, o.n, o.w, 1)
	}},
	{"Dtrsv", func(impl blas.Float64, o *blasOperands) {
		impl.Dtrsv(blas.Upper, blas.NoTrans, blas.Unit, o.n, o.a, o.n, o.w, 1)
	}},
}

// BenchmarkLevel2 sets the symmetric and triangular vector routines beside gonum's.
func BenchmarkLevel2(b *testing.B) {
	for _, routine := range halfRoutines {
		for _, n := range sweep([]int{250}, []int{4, 16, 40, 250, 2000}) {
			b.Run(fmt.Sprintf("routine=%s/n=%d", routine.name, n), func(b *testing.B) {
				o := newBLASOperands(n, n)
				floats.Scale(1e-12, o.a) // so that repeated triangular calls hardly move w
				routine.besideGonum(b, o)
			})
		}
	}
}

// columnRoutines take the first column of the m×n matrix a as their vector, and the
// other columns as their matrix, as a step of LU or QR does.
var columnRoutines = []goRoutine{
	{"DgemvT", func(impl blas.Float64, o *blasOperands) {
		impl.Dgemv(blas.Trans, o.m, o.n-1, 1, o.a[1:], o.n, o.a, o.n, 0, o.w, 1)
	}},
	{"Dger", func(impl blas.Float64, o *blasOperands) {
		impl.Dger(o.m, o.n-1, -1, o.a, o.n, o.v, 1, o.a[1:], o.n)
	}},
	{"Dscal", func(impl blas.Float64, o *blasOperands) { impl.Dscal(o.m, -1, o.a, o.n) }},
	{"Dnrm2", func(impl blas.Float64, o *blasOperands) { impl.Dnrm2(o.m, o.a, o.n) }},
	{"Idamax", func(impl blas.Float64, o *blasOperands) { impl.Idamax(o.m, o.a, o.n) }},
}

// BenchmarkColumns sets the routines on strided vectors beside gonum's.
func BenchmarkColumns(b *testing.B) {
	for _, routine := range columnRoutines {
		for _, size := range sweep([][2]int{{1e4, 8}}, [][2]int{{40, 40}, {1e4, 2}, {1e4, 8}, {1000, 50}}) {
			b.Run(fmt.Sprintf("routine=%s/n=%dx%d", routine.name, size[0], size[1]), func(b *testing.B) {
				routine.besideGonum(b, newBLASOperands(size[0], size[1]))
			})
		}
	}
}

// BenchmarkRegression evaluates ½‖Aw − y‖² and its gradient with gonum's mat,
// before and after blas64.Use. A size is samples × features.
func BenchmarkRegression(b *testing.B) {
	for _, size := range sweep([][2]int{{1000, 100}}, [][2]int{{100, 40}, {1000, 10}, {1000, 100}, {1e4, 100}, {1e5, 100}}) {
		o := newBLASOperands(size[0], size[1])
		a, y, w := mat.NewDense(o.m, o.n, o.a), mat.NewVecDense(o.m, o.u), mat.NewVecDense(o.n, o.w)
		at, residual, grad := a.T(), mat.NewVecDense(o.m, nil), mat.NewVecDense(o.n, o.v)
		beforeAndAfter(b, fmt.Sprintf("n=%dx%d", o.m, o.n), func() {
			residual.MulVec(a, w)
			residual.SubVec(residual, y)
			grad.MulVec(at, residual)
			if math.IsNaN(mat.Dot(residual, residual) / 2) {
				b.Error("the objective is NaN")
			}
		})
	}
}
