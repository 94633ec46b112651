package gonumblas_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A call runs a routine on memory, whose last element takes the result, if any.
type call[T vec.Float] func(r *routines[T], memory []T)

// calls has, for each routine, a function that draws a call and prints its arguments.
func calls[T vec.Float]() map[string]func(*draw) (call[T], string) {
	return map[string]func(*draw) (call[T], string){
		"nrm2":  drawReduction(func(r *routines[T], n int, x []T, inc int) T { return r.nrm2(n, x, inc) }),
		"asum":  drawReduction(func(r *routines[T], n int, x []T, inc int) T { return r.asum(n, x, inc) }),
		"iamax": drawReduction(func(r *routines[T], n int, x []T, inc int) T { return T(r.iamax(n, x, inc)) }),
		"dot":   drawDot[T], "axpy": drawAxpy[T], "swap": drawSwap[T], "scal": drawScal[T],
		"gemv": drawGemv[T], "ger": drawGer[T], "symv": drawSymv[T],
		"trmv": drawTriangleAndVector[T](false), "trsv": drawTriangleAndVector[T](true),
		"gemm": drawGemm[T], "symm": drawSymm[T], "syrk": drawSyrk[T], "syr2k": drawSyr2k[T],
		"trmm": drawTriangleAndMatrix[T](false), "trsm": drawTriangleAndMatrix[T](true),
	}
}

func drawReduction[T vec.Float](routine func(*routines[T], int, []T, int) T) func(*draw) (call[T], string) {
	return func(d *draw) (call[T], string) {
		n, inc := d.length(), d.inc()
		x := d.vector(n, inc)
		return func(r *routines[T], m []T) { m[len(m)-1] = routine(r, n, in(m, x), inc) }, fmt.Sprint(n, x, inc)
	}
}

func drawDot[T vec.Float](d *draw) (call[T], string) {
	n, incX, incY := d.length(), d.inc(), d.inc()
	x, y := d.vector(n, incX), d.vector(n, incY)
	return func(r *routines[T], m []T) { m[len(m)-1] = r.dot(n, in(m, x), incX, in(m, y), incY) }, fmt.Sprint(n, x, incX, y, incY)
}

func drawAxpy[T vec.Float](d *draw) (call[T], string) {
	n, alpha, incX, incY := d.length(), T(d.scalar()), d.inc(), d.inc()
	x, y := d.vector(n, incX), d.vector(n, incY)
	return func(r *routines[T], m []T) { r.axpy(n, alpha, in(m, x), incX, in(m, y), incY) }, fmt.Sprint(n, alpha, x, incX, y, incY)
}

func drawSwap[T vec.Float](d *draw) (call[T], string) {
	n, incX, incY := d.length(), d.inc(), d.inc()
	x, y := d.vector(n, incX), d.vector(n, incY)
	return func(r *routines[T], m []T) { r.swap(n, in(m, x), incX, in(m, y), incY) }, fmt.Sprint(n, x, incX, y, incY)
}

func drawScal[T vec.Float](d *draw) (call[T], string) {
	n, alpha, inc := d.length(), T(d.scalar()), d.inc()
	x := d.vector(n, inc)
	return func(r *routines[T], m []T) { r.scal(n, alpha, in(m, x), inc) }, fmt.Sprint(n, alpha, x, inc)
}

func drawGemv[T vec.Float](d *draw) (call[T], string) {
	rows, cols, lda := d.shape()
	tA, alpha, beta, incX, incY, lenX, lenY := d.transpose(), T(d.scalar()), T(d.scalar()), d.inc(), d.inc(), rows, cols
	if tA == blas.NoTrans {
		lenX, lenY = cols, rows
	}
	a, x, y := d.operand((rows-1)*lda+cols), d.vector(lenX, incX), d.vector(lenY, incY)
	if tA != blas.NoTrans && beta == 0 && incY == 1 {
		y.hi = min(y.hi, y.lo+max(0, lenY)) // gonum's Go code would clear the rest of the slice too
	}
	return func(r *routines[T], m []T) {
		r.gemv(tA, rows, cols, alpha, in(m, a), lda, in(m, x), incX, beta, in(m, y), incY)
	}, fmt.Sprint(tA, rows, cols, alpha, a, lda, x, incX, beta, y, incY)
}

func drawGer[T vec.Float](d *draw) (call[T], string) {
	rows, cols, lda := d.shape()
	alpha, incX, incY := T(d.scalar()), d.inc(), d.inc()
	incX, incY = max(incX, -incX), max(incY, -incY) // if negative, gonum's amd64 assembly reads beyond the vector
	x, y, a := d.vector(rows, incX), d.vector(cols, incY), d.operand((rows-1)*lda+cols)
	return func(r *routines[T], m []T) {
		r.ger(rows, cols, alpha, in(m, x), incX, in(m, y), incY, in(m, a), lda)
	}, fmt.Sprint(rows, cols, alpha, x, incX, y, incY, a, lda)
}

func drawGemm[T vec.Float](d *draw) (call[T], string) {
	tA, tB, alpha, beta := d.transpose(), d.transpose(), T(d.scalar()), T(d.scalar())
	rows, cols, k := d.order(), d.order(), rarely(d, 20, d.order(), 300)
	a, lda := d.matrix(tA, rows, k)
	b, ldb := d.matrix(tB, k, cols)
	c, ldc := d.matrix(blas.NoTrans, rows, cols)
	return func(r *routines[T], m []T) {
		r.gemm(tA, tB, rows, cols, k, alpha, in(m, a), lda, in(m, b), ldb, beta, in(m, c), ldc)
	}, fmt.Sprint(tA, tB, rows, cols, k, alpha, a, lda, b, ldb, beta, c, ldc)
}

// square has room for the square matrix on the given side of a rows×cols one.
func (d *draw) square(s blas.Side, rows, cols int) (a operand, n, lda int) {
	if n = rows; s == blas.Right {
		n = cols
	}
	a, lda = d.matrix(blas.NoTrans, n, n)
	return a, n, lda
}

func drawSymm[T vec.Float](d *draw) (call[T], string) {
	s, ul, rows, cols, alpha, beta := d.side(), d.uplo(), d.order(), d.order(), T(d.scalar()), T(d.scalar())
	a, _, lda := d.square(s, rows, cols)
	b, ldb := d.matrix(blas.NoTrans, rows, cols)
	c, ldc := d.matrix(blas.NoTrans, rows, cols)
	return func(r *routines[T], m []T) {
		r.symm(s, ul, rows, cols, alpha, in(m, a), lda, in(m, b), ldb, beta, in(m, c), ldc)
	}, fmt.Sprint(s, ul, rows, cols, alpha, a, lda, b, ldb, beta, c, ldc)
}

func drawSyrk[T vec.Float](d *draw) (call[T], string) {
	ul, t, n, k, alpha, beta := d.uplo(), d.transpose(), d.order(), d.order(), T(d.scalar()), T(d.scalar())
	a, lda := d.matrix(t, n, k)
	c, ldc := d.matrix(blas.NoTrans, n, n)
	return func(r *routines[T], m []T) {
		r.syrk(ul, t, n, k, alpha, in(m, a), lda, beta, in(m, c), ldc)
	}, fmt.Sprint(ul, t, n, k, alpha, a, lda, beta, c, ldc)
}

func drawSyr2k[T vec.Float](d *draw) (call[T], string) {
	ul, t, n, k, alpha, beta := d.uplo(), d.transpose(), d.order(), d.order(), T(d.scalar()), T(d.scalar())
	a, lda := d.matrix(t, n, k)
	b, ldb := d.matrix(t, n, k)
	c, ldc := d.matrix(blas.NoTrans, n, n)
	return func(r *routines[T], m []T) {
		r.syr2k(ul, t, n, k, alpha, in(m, a), lda, in(m, b), ldb, beta, in(m, c), ldc)
	}, fmt.Sprint(ul, t, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
}

func drawTriangleAndMatrix[T vec.Float](solve bool) func(*draw) (call[T], string) {
	return func(d *draw) (call[T], string) {
		s, ul, tA, diag, rows, cols, alpha := d.side(), d.uplo(), d.transpose(), d.diag(), d.order(), d.order(), T(d.scalar())
		a, n, lda := d.square(s, rows, cols)
		b, ldb := d.matrix(blas.NoTrans, rows, cols)
		return func(r *routines[T], m []T) {
			routine := r.trmm
			if solve {
				routine = r.trsm
				condition(in(m, a), n, lda)
			}
			routine(s, ul, tA, diag, rows, cols, alpha, in(m, a), lda, in(m, b), ldb)
		}, fmt.Sprint(s, ul, tA, diag, rows, cols, alpha, a, lda, b, ldb)
	}
}

func drawSymv[T vec.Float](d *draw) (call[T], string) {
	ul, n, alpha, beta, incX, incY := d.uplo(), d.wideOrder(), T(d.scalar()), T(d.scalar()), d.inc(), d.inc()
	a, lda := d.matrix(blas.NoTrans, n, n)
	x, y := d.vector(n, incX), d.vector(n, incY)
	return func(r *routines[T], m []T) {
		r.symv(ul, n, alpha, in(m, a), lda, in(m, x), incX, beta, in(m, y), incY)
	}, fmt.Sprint(ul, n, alpha, a, lda, x, incX, beta, y, incY)
}

func drawTriangleAndVector[T vec.Float](solve bool) func(*draw) (call[T], string) {
	return func(d *draw) (call[T], string) {
		ul, tA, diag, n, inc := d.uplo(), d.transpose(), d.diag(), d.wideOrder(), d.inc()
		a, lda := d.matrix(blas.NoTrans, n, n)
		x := d.vector(n, inc)
		return func(r *routines[T], m []T) {
			routine := r.trmv
			if solve {
				routine = r.trsv
				condition(in(m, a), n, lda)
			}
			routine(ul, tA, diag, n, in(m, a), lda, in(m, x), inc)
		}, fmt.Sprint(ul, tA, diag, n, a, lda, x, inc)
	}
}

// condition makes the diagonal of a dominate, so that a solve does not magnify
// rounding. It leaves special values, and a 0 at the start, which is singular.
func condition[T vec.Float](a []T, n, lda int) {
	if n < 1 || lda < 1 {
		return
	}
	for at, x := range a {
		switch {
		case at/lda != at%lda && math.Abs(float64(x)) > 1e-30:
			a[at] = x / T(n)
		case at/lda == at%lda && (at > 0 || x != 0):
			a[at] = x + T(math.Copysign(1, float64(x)))
		}
	}
}
