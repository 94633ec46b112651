package gonumblas

import "gonum.org/v1/gonum/blas"

// These routines are forwarded one by one, because embedding gonum's
// Implementation would bring in its complex methods too.

// Dswap is gonum's.
func (Implementation) Dswap(n int, x []float64, incX int, y []float64, incY int) {
	fallback.Dswap(n, x, incX, y, incY)
}

// Dcopy is gonum's.
func (Implementation) Dcopy(n int, x []float64, incX int, y []float64, incY int) {
	fallback.Dcopy(n, x, incX, y, incY)
}

// Drotg is gonum's.
func (Implementation) Drotg(a, b float64) (c, s, r, z float64) {
	return fallback.Drotg(a, b)
}

// Drotmg is gonum's.
func (Implementation) Drotmg(d1, d2, b1, b2 float64) (p blas.DrotmParams, rd1, rd2, rb1 float64) {
	return fallback.Drotmg(d1, d2, b1, b2)
}

// Drot is gonum's.
func (Implementation) Drot(n int, x []float64, incX int, y []float64, incY int, c float64, s float64) {
	fallback.Drot(n, x, incX, y, incY, c, s)
}

// Drotm is gonum's.
func (Implementation) Drotm(n int, x []float64, incX int, y []float64, incY int, p blas.DrotmParams) {
	fallback.Drotm(n, x, incX, y, incY, p)
}

// Dgbmv is gonum's.
func (Implementation) Dgbmv(tA blas.Transpose, m, n, kL, kU int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	fallback.Dgbmv(tA, m, n, kL, kU, alpha, a, lda, x, incX, beta, y, incY)
}

// Dtrmv is gonum's.
func (Implementation) Dtrmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float64, lda int, x []float64, incX int) {
	fallback.Dtrmv(ul, tA, d, n, a, lda, x, incX)
}

// Dtbmv is gonum's.
func (Implementation) Dtbmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n, k int, a []float64, lda int, x []float64, incX int) {
	fallback.Dtbmv(ul, tA, d, n, k, a, lda, x, incX)
}

// Dtpmv is gonum's.
func (Implementation) Dtpmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, ap []float64, x []float64, incX int) {
	fallback.Dtpmv(ul, tA, d, n, ap, x, incX)
}

// Dtbsv is gonum's.
func (Implementation) Dtbsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n, k int, a []float64, lda int, x []float64, incX int) {
	fallback.Dtbsv(ul, tA, d, n, k, a, lda, x, incX)
}

// Dtpsv is gonum's.
func (Implementation) Dtpsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, ap []float64, x []float64, incX int) {
	fallback.Dtpsv(ul, tA, d, n, ap, x, incX)
}

// Dsymv is gonum's.
func (Implementation) Dsymv(ul blas.Uplo, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	fallback.Dsymv(ul, n, alpha, a, lda, x, incX, beta, y, incY)
}

// Dsbmv is gonum's.
func (Implementation) Dsbmv(ul blas.Uplo, n, k int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	fallback.Dsbmv(ul, n, k, alpha, a, lda, x, incX, beta, y, incY)
}

// Dspmv is gonum's.
func (Implementation) Dspmv(ul blas.Uplo, n int, alpha float64, ap []float64, x []float64, incX int, beta float64, y []float64, incY int) {
	fallback.Dspmv(ul, n, alpha, ap, x, incX, beta, y, incY)
}

// Dsyr is gonum's.
func (Implementation) Dsyr(ul blas.Uplo, n int, alpha float64, x []float64, incX int, a []float64, lda int) {
	fallback.Dsyr(ul, n, alpha, x, incX, a, lda)
}

// Dspr is gonum's.
func (Implementation) Dspr(ul blas.Uplo, n int, alpha float64, x []float64, incX int, ap []float64) {
	fallback.Dspr(ul, n, alpha, x, incX, ap)
}

// Dsyr2 is gonum's.
func (Implementation) Dsyr2(ul blas.Uplo, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64, lda int) {
	fallback.Dsyr2(ul, n, alpha, x, incX, y, incY, a, lda)
}

// Dspr2 is gonum's.
func (Implementation) Dspr2(ul blas.Uplo, n int, alpha float64, x []float64, incX int, y []float64, incY int, a []float64) {
	fallback.Dspr2(ul, n, alpha, x, incX, y, incY, a)
}
