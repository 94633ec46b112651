package openblas_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/kernels/gonumblas"
)

func open(t *testing.T) *openblas.Library {
	lib, err := openblas.Open()
	if (err == nil) != openblas.Available {
		t.Fatalf("Available is %t, but Open returns %v", openblas.Available, err)
	}
	if err != nil {
		t.Skip(err)
	}
	t.Log(lib)
	return lib
}

func near(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-11) {
		t.Errorf("%s is off by %g", what, floats.Distance(got, want, 1))
	}
}

func TestIterationEqualsTheKernels(t *testing.T) {
	lib := open(t)
	for _, n := range []int{1, 37, 1000, 300_001} {
		d, x, g, gPrev := vectest.Random(1, n), vectest.Random(2, n), vectest.Random(3, n), vectest.Random(4, n)
		xNew, wantX, wantD := make([]float64, n), make([]float64, n), slices.Clone(d)
		want := kernels.Measure(g, gPrev, d)
		dd, dg := kernels.Advance(wantX, wantD, x, g, 0.3, 0.7)

		got := lib.Iteration(1, xNew, d, x, g, gPrev, 0.3, 0.7)
		near(t, "a sum", []float64{got.GG, got.GY, got.YY, got.DG, got.GMax, got.NewDD, got.NewDG},
			[]float64{want.GG, want.GY, want.YY, want.DG, want.GMax, dd, dg})
		near(t, "d", d, wantD)
		near(t, "xNew", xNew, wantX)
	}
}

func TestRoutinesEqualOurs(t *testing.T) {
	const m, n, reps = 23, 41, 2
	lib, ours := open(t), gonumblas.Implementation{}
	x, y, u, a := vectest.Random(1, n), vectest.Random(2, n), vectest.Random(3, m), vectest.Random(4, m*n)

	near(t, "Dot, Nrm2, Asum or Iamax",
		[]float64{lib.Dot(reps, x, y), lib.Nrm2(reps, x), lib.Asum(reps, x), float64(lib.Iamax(reps, x))},
		[]float64{ours.Ddot(n, x, 1, y, 1), ours.Dnrm2(n, x, 1), ours.Dasum(n, x, 1), float64(ours.Idamax(n, x, 1))})

	update := func(name string, start []float64, theirs, once func(out []float64)) {
		got, want := slices.Clone(start), slices.Clone(start)
		theirs(got)
		for range reps {
			once(want)
		}
		near(t, name, got, want)
	}
	update("Axpy", y, func(y []float64) { lib.Axpy(reps, 3, x, y) }, func(y []float64) { ours.Daxpy(n, 3, x, 1, y, 1) })
	update("Scal", x, func(x []float64) { lib.Scal(reps, 3, x) }, func(x []float64) { ours.Dscal(n, 3, x, 1) })
	update("Gemv", u,
		func(u []float64) { lib.Gemv(reps, false, 3, a, x, 5, u) },
		func(u []float64) { ours.Dgemv(blas.NoTrans, m, n, 3, a, n, x, 1, 5, u, 1) })
	update("Gemv, transposed", x,
		func(x []float64) { lib.Gemv(reps, true, 3, a, u, 5, x) },
		func(x []float64) { ours.Dgemv(blas.Trans, m, n, 3, a, n, u, 1, 5, x, 1) })
	update("Ger", a,
		func(a []float64) { lib.Ger(reps, 3, u, x, a) },
		func(a []float64) { ours.Dger(m, n, 3, u, 1, x, 1, a, n) })
}

func TestGemmEqualsOurs(t *testing.T) {
	const m, n, k = 5, 7, 9
	lib, ours := open(t), gonumblas.Implementation{}
	a, b := vectest.Random(1, m*k), vectest.Random(2, k*n)
	for _, c := range []struct {
		name     string
		tA, tB   blas.Transpose
		lda, ldb int
	}{{"AᵀB", blas.Trans, blas.NoTrans, m, n}, {"ABᵀ", blas.NoTrans, blas.Trans, k, k}} {
		got, want := make([]float64, m*n), make([]float64, m*n)
		ours.Dgemm(c.tA, c.tB, m, n, k, 1, a, c.lda, b, c.ldb, 0, want, n)
		openblas.Gemm(lib, 2, openblas.Shape{M: m, N: n, K: k, TransA: c.tA == blas.Trans, TransB: c.tB == blas.Trans}, a, b, got)
		near(t, c.name, got, want)
	}

	single := []float32{7}
	if openblas.Gemm(lib, 2, openblas.Shape{M: 1, N: 1, K: 2}, []float32{1, 2}, []float32{3, 4}, single); single[0] != 11 {
		t.Errorf("in float32, 1·3 + 2·4 = %v", single[0])
	}
}

func TestBadLengthsNeverReachC(t *testing.T) {
	lib, two, three := open(t), make([]float64, 2), make([]float64, 3)
	for name, call := range map[string]func(){
		"Dot":   func() { lib.Dot(1, three, two) },
		"Iamax": func() { lib.Iamax(1, nil) },
		"Gemm":  func() { openblas.Gemm(lib, 1, openblas.Shape{M: 1, N: 1, K: 3}, three, two, two[:1]) },
		"Ger":   func() { lib.Ger(1, 1, two, two, three) },
	} {
		if vectest.Panic(call) == "" {
			t.Errorf("%s does not panic", name)
		}
	}
}
