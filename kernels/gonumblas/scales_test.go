package gonumblas_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// A scaledCall holds the arguments of any routine that has an α. Each matrix has room
// for every shape and transpose.
type scaledCall[T vec.Float] struct {
	side        blas.Side
	uplo        blas.Uplo
	tA, tB      blas.Transpose
	m, n, k, ld int
	incX, incY  int
	alpha, beta T
	a, b, c     []T
}

// A scaledRoutine leaves in c a result that is proportional to α·aᵖ·b^q.
type scaledRoutine[T vec.Float] struct {
	name    string
	p, q    int
	inPlace bool // c starts as b, and else at the scale of the result
	run     func(*routines[T], *scaledCall[T])
}

func scaledRoutines[T vec.Float]() []scaledRoutine[T] {
	return []scaledRoutine[T]{
		{"axpy", 1, 0, false, func(r *routines[T], x *scaledCall[T]) { r.axpy(x.m, x.alpha, x.a, x.incX, x.c, x.incY) }},
		{"scal", 0, 1, true, func(r *routines[T], x *scaledCall[T]) {
			for j := range x.n {
				r.scal(x.m, x.alpha, x.c[j:], x.ld)
			}
		}},
		{"gemv", 1, 1, false, func(r *routines[T], x *scaledCall[T]) {
			r.gemv(x.tA, x.m, x.n, x.alpha, x.a, x.ld, x.b, x.incX, 0.5, x.c, x.incY)
		}},
		{"ger", 1, 1, false, func(r *routines[T], x *scaledCall[T]) {
			r.ger(x.m, x.n, x.alpha, x.a, x.incX, x.b, x.incY, x.c, x.ld)
		}},
		{"symv", 1, 1, false, func(r *routines[T], x *scaledCall[T]) {
			r.symv(x.uplo, x.n, x.alpha, x.a, x.ld, x.b, x.incX, x.beta, x.c, x.incY)
		}},
		{"gemm", 1, 1, false, func(r *routines[T], x *scaledCall[T]) {
			r.gemm(x.tA, x.tB, x.m, x.n, x.k, x.alpha, x.a, x.ld, x.b, x.ld, x.beta, x.c, x.ld)
		}},
		{"symm", 1, 1, false, func(r *routines[T], x *scaledCall[T]) {
			r.symm(x.side, x.uplo, x.m, x.n, x.alpha, x.a, x.ld, x.b, x.ld, x.beta, x.c, x.ld)
		}},
		{"syrk", 2, 0, false, func(r *routines[T], x *scaledCall[T]) {
			r.syrk(x.uplo, x.tA, x.n, x.k, x.alpha, x.a, x.ld, x.beta, x.c, x.ld)
		}},
		{"syr2k", 1, 1, false, func(r *routines[T], x *scaledCall[T]) {
			r.syr2k(x.uplo, x.tA, x.n, x.k, x.alpha, x.a, x.ld, x.b, x.ld, x.beta, x.c, x.ld)
		}},
		{"trmm", 1, 1, true, func(r *routines[T], x *scaledCall[T]) {
			r.trmm(x.side, x.uplo, x.tA, blas.NonUnit, x.m, x.n, x.alpha, x.a, x.ld, x.c, x.ld)
		}},
		{"trsm", -1, 1, true, func(r *routines[T], x *scaledCall[T]) {
			r.trsm(x.side, x.uplo, x.tA, blas.NonUnit, x.m, x.n, x.alpha, x.a, x.ld, x.c, x.ld)
		}},
	}
}

// drawScaled returns a call whose operands are near 1, and whose A has a strong diagonal.
func drawScaled[T vec.Float](d *draw) scaledCall[T] {
	size := func() int { return rarely(d, 2, 8+d.IntN(33), 1, 1, 2, 3, 4, 5, 17, 33, 70) }
	x := scaledCall[T]{
		side: sides[d.IntN(2)], uplo: uplos[d.IntN(2)], tA: transposes[d.IntN(2)], tB: transposes[d.IntN(2)],
		m: size(), n: size(), k: size(), incX: rarely(d, 2, 1, 2), incY: rarely(d, 2, 1, 2),
		alpha: rarely[T](d, 2, 0.7, 1, -1), beta: rarely[T](d, 2, 0, 1, -0.5),
	}
	x.ld = max(x.m, x.n, x.k, 2)
	random := func() []T { return convert[T](vectest.Random(d.Uint64(), x.ld*x.ld)) }
	x.a, x.b, x.c = random(), random(), random()
	for i := range x.ld {
		x.a[i*x.ld+i] += 8
	}
	return x
}

// onlyResult returns a copy of C that is 0 outside its first m rows and n columns.
func (x *scaledCall[T]) onlyResult() []T {
	c := make([]T, len(x.c))
	for i := range x.m {
		copy(c[i*x.ld:][:x.n], x.c[i*x.ld:])
	}
	return c
}

func ldexp[T vec.Float](x []T, exponent int) []T {
	y := make([]T, len(x))
	for i := range x {
		y[i] = T(math.Ldexp(float64(x[i]), exponent))
	}
	return y
}

// result runs the routine with α, A and B multiplied by powers of two, and takes those
// powers out of C again. That changes no bit, unless something underflows or overflows.
func (s scaledRoutine[T]) result(r *routines[T], x scaledCall[T], ofAlpha, ofA, ofB int) []T {
	ofResult := ofAlpha + s.p*ofA + s.q*ofB
	ofC := ofResult
	if s.inPlace {
		ofC = ofB
		x.c = x.onlyResult()
	}
	x.alpha, x.a, x.b, x.c = T(math.Ldexp(float64(x.alpha), ofAlpha)), ldexp(x.a, ofA), ldexp(x.b, ofB), ldexp(x.c, ofC)
	s.run(r, &x)
	return ldexp(x.c, -ofResult)
}

// Wherever gonum's order of operations keeps a result in range, ours must too.
func TestRightAtExtremeScalesWhereGonumIs(t *testing.T) {
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		rightAtScales(t, "D", double(ours), double(theirs), 1000, 1e-11)
		rightAtScales(t, "S", single(ours), single(theirs), 110, 1e-4)
	})
}

// No operand and no result has an exponent beyond the given reach.
func rightAtScales[T vec.Float](t *testing.T, prefix string, ours, theirs *routines[T], reach int, tolerance float64) {
	draws := 1000
	if testing.Short() {
		draws = 40
	}
	for _, s := range scaledRoutines[T]() {
		t.Run(prefix+s.name, func(t *testing.T) {
			compared := 0
			for seed := range uint64(draws) {
				d := &draw{Rand: rand.New(rand.NewPCG(seed, 1))}
				x := drawScaled[T](d)
				ofAlpha, ofA, ofB := s.drawExponents(d, reach)
				want := s.result(theirs, x, 0, 0, 0)
				if firstDifference(s.result(theirs, x, ofAlpha, ofA, ofB), want, tolerance/10) != "" {
					continue
				}
				compared++
				if fault := firstDifference(s.result(ours, x, ofAlpha, ofA, ofB), want, tolerance); fault != "" {
					t.Fatalf("seed %d, %c%c%c%c, %d×%d×%d, α = %v·2^%d, A of 2^%d, B of 2^%d: %s",
						seed, x.side, x.uplo, x.tA, x.tB, x.m, x.n, x.k, x.alpha, ofAlpha, ofA, ofB, fault)
				}
			}
			if compared < draws/4 {
				t.Errorf("gonum is right on only %d of %d calls", compared, draws)
			}
		})
	}
}

// drawExponents favours the extremes, where a product of two of the three leaves the range.
func (s scaledRoutine[T]) drawExponents(d *draw, reach int) (ofAlpha, ofA, ofB int) {
	exponent := func() int { return rarely(d, 2, reach/2+d.IntN(reach/2), d.IntN(reach)) * (1 - 2*d.IntN(2)) }
	for {
		ofAlpha, ofA, ofB = rarely(d, 8, exponent(), d.IntN(21)-10), exponent(), exponent()
		if sum := ofAlpha + s.p*ofA + s.q*ofB; max(sum, -sum) <= reach {
			return ofAlpha, ofA, ofB
		}
	}
}

func firstDifference[T vec.Float](got, want []T, tolerance float64) string {
	for i := range got {
		if !agree(float64(got[i]), float64(want[i]), tolerance) {
			return fmt.Sprintf("element %d is %v, want %v", i, got[i], want[i])
		}
	}
	return ""
}

func TestAlphaOffsetsTheScaleOfTheOperands(t *testing.T) {
	const n = 40
	vectest.Each(t, vectest.SIMD, func(t *testing.T, _ vec.Backend) {
		diagonal, b, c := make([]float64, n*n), filled(n*n, 1e200), make([]float64, n*n)
		for i := range n {
			diagonal[i*n+i] = 1e200
		}
		ours.Dtrsm(blas.Left, blas.Upper, blas.NoTrans, blas.NonUnit, n, n, 1e-200, diagonal, n, b, n)
		ours.Dgemm(blas.NoTrans, blas.NoTrans, n, n, n, 1e170, filled(n*n, 1e-170), n, filled(n*n, 1e-170), n, 0, c, n)
		for i := range n * n {
			if !agree(b[i]/1e-200, 1, 1e-14) || !agree(c[i]/1e-170, n, 1e-14) {
				t.Fatalf("element %d: Dtrsm gives %v, want 1e-200; Dgemm gives %v, want 4e-169", i, b[i], c[i])
			}
		}
	})
}
