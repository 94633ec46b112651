package gonumblas_test

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
)

type realBLAS interface {
	blas.Float64
	blas.Float32
}

// routines holds the routines of one precision under names that both share.
type routines[T vec.Float] struct {
	nrm2, asum func(int, []T, int) T
	iamax      func(int, []T, int) int
	dot        func(int, []T, int, []T, int) T
	axpy       func(int, T, []T, int, []T, int)
	swap       func(int, []T, int, []T, int)
	scal       func(int, T, []T, int)

	gemv       func(blas.Transpose, int, int, T, []T, int, []T, int, T, []T, int)
	ger        func(int, int, T, []T, int, []T, int, []T, int)
	symv       func(blas.Uplo, int, T, []T, int, []T, int, T, []T, int)
	trmv, trsv func(blas.Uplo, blas.Transpose, blas.Diag, int, []T, int, []T, int)

	gemm       func(_, _ blas.Transpose, _, _, _ int, _ T, _ []T, _ int, _ []T, _ int, _ T, _ []T, _ int)
	symm       func(blas.Side, blas.Uplo, int, int, T, []T, int, []T, int, T, []T, int)
	syrk       func(blas.Uplo, blas.Transpose, int, int, T, []T, int, T, []T, int)
	syr2k      func(blas.Uplo, blas.Transpose, int, int, T, []T, int, []T, int, T, []T, int)
	trmm, trsm func(blas.Side, blas.Uplo, blas.Transpose, blas.Diag, int, int, T, []T, int, []T, int)
}

func double(b realBLAS) *routines[float64] {
	return &routines[float64]{b.Dnrm2, b.Dasum, b.Idamax, b.Ddot, b.Daxpy, b.Dswap, b.Dscal,
		b.Dgemv, b.Dger, b.Dsymv, b.Dtrmv, b.Dtrsv, b.Dgemm, b.Dsymm, b.Dsyrk, b.Dsyr2k, b.Dtrmm, b.Dtrsm}
}

func single(b realBLAS) *routines[float32] {
	return &routines[float32]{b.Snrm2, b.Sasum, b.Isamax, b.Sdot, b.Saxpy, b.Sswap, b.Sscal,
		b.Sgemv, b.Sger, b.Ssymv, b.Strmv, b.Strsv, b.Sgemm, b.Ssymm, b.Ssyrk, b.Ssyr2k, b.Strmm, b.Strsm}
}
