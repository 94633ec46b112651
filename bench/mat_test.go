package bench_test

import (
	"errors"
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// A matCall is one use of package mat.
type matCall struct {
	name string
	run  func() error
}

func succeeded(ok bool) error {
	if !ok {
		return errors.New("the factorisation failed")
	}
	return nil
}

// matCalls act on n×n matrices. LU, Cholesky, QR and Inverse include the estimate of
// the condition that mat always makes.
func matCalls(n int) []matCall {
	a, x := mat.NewDense(n, n, vectest.Random(1, n*n)), mat.NewVecDense(n, vectest.Random(2, n))
	var (
		result   mat.Dense
		y        mat.VecDense
		positive mat.SymDense
		lu       mat.LU
		cholesky mat.Cholesky
		qr       mat.QR
		eigen    mat.EigenSym
		svd      mat.SVD
	)
	positive.SymOuterK(1, a)
	at := a.T()
	return []matCall{
		{"Mul", func() error { result.Mul(a, a); return nil }},
		{"LU", func() error { lu.Factorize(a); return nil }},
		{"Cholesky", func() error { return succeeded(cholesky.Factorize(&positive)) }},
		{"QR", func() error { qr.Factorize(a); return nil }},
		{"MulABt", func() error { result.Mul(a, at); return nil }},
		{"MulAtB", func() error { result.Mul(at, a); return nil }},
		{"MulVec", func() error { y.MulVec(a, x); return nil }},
		{"SymMulVec", func() error { y.MulVec(&positive, x); return nil }},
		{"Inverse", func() error { return result.Inverse(a) }},
		{"Eigenvalues", func() error { return succeeded(eigen.Factorize(&positive, false)) }},
		{"SVD", func() error { return succeeded(svd.Factorize(a, mat.SVDThin)) }},
	}
}

func (c matCall) beforeAndAfter(b *testing.B, size string) {
	beforeAndAfter(b, fmt.Sprintf("call=%s/n=%s", c.name, size), func() {
		if err := c.run(); err != nil {
			b.Error(err)
		}
	})
}

// BenchmarkMat times products and factorisations of n×n matrices.
func BenchmarkMat(b *testing.B) {
	for _, n := range sweep([]int{600}, []int{2, 3, 4, 6, 8, 10, 12, 20, 30, 40, 100, 250, 600}) {
		calls := matCalls(n)
		for _, call := range sweep(calls[:4], calls) {
			call.beforeAndAfter(b, fmt.Sprint(n))
		}
	}
}

// BenchmarkTallSolve times least squares by QR, with one right-hand side. A size is rows × columns.
func BenchmarkTallSolve(b *testing.B) {
	for _, size := range sweep([][2]int{{1e4, 10}}, [][2]int{{100, 3}, {1000, 5}, {1e4, 10}, {1e4, 50}}) {
		m, n := size[0], size[1]
		a, y := mat.NewDense(m, n, vectest.Random(1, m*n)), mat.NewDense(m, 1, vectest.Random(2, m))
		var x mat.Dense
		matCall{"Solve", func() error { return x.Solve(a, y) }}.beforeAndAfter(b, fmt.Sprintf("%dx%d", m, n))
	}
}
