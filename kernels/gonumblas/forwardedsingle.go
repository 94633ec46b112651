package gonumblas

import "gonum.org/v1/gonum/blas"

// Sdsdot is gonum's.
func (Implementation) Sdsdot(n int, alpha float32, x []float32, incX int, y []float32, incY int) float32 {
	return fallback.Sdsdot(n, alpha, x, incX, y, incY)
}

// Dsdot is gonum's.
func (Implementation) Dsdot(n int, x []float32, incX int, y []float32, incY int) float64 {
	return fallback.Dsdot(n, x, incX, y, incY)
}

// Snrm2 is gonum's.
func (Implementation) Snrm2(n int, x []float32, incX int) float32 {
	return fallback.Snrm2(n, x, incX)
}

// Sasum is gonum's.
func (Implementation) Sasum(n int, x []float32, incX int) float32 {
	return fallback.Sasum(n, x, incX)
}

// Isamax is gonum's.
func (Implementation) Isamax(n int, x []float32, incX int) int {
	return fallback.Isamax(n, x, incX)
}

// Sger is gonum's.
func (Implementation) Sger(m, n int, alpha float32, x []float32, incX int, y []float32, incY int, a []float32, lda int) {
	fallback.Sger(m, n, alpha, x, incX, y, incY, a, lda)
}

// Sswap is gonum's.
func (Implementation) Sswap(n int, x []float32, incX int, y []float32, incY int) {
	fallback.Sswap(n, x, incX, y, incY)
}

// Scopy is gonum's.
func (Implementation) Scopy(n int, x []float32, incX int, y []float32, incY int) {
	fallback.Scopy(n, x, incX, y, incY)
}

// Srotg is gonum's.
func (Implementation) Srotg(a, b float32) (c, s, r, z float32) {
	return fallback.Srotg(a, b)
}

// Srotmg is gonum's.
func (Implementation) Srotmg(d1, d2, b1, b2 float32) (p blas.SrotmParams, rd1, rd2, rb1 float32) {
	return fallback.Srotmg(d1, d2, b1, b2)
}

// Srot is gonum's.
func (Implementation) Srot(n int, x []float32, incX int, y []float32, incY int, c float32, s float32) {
	fallback.Srot(n, x, incX, y, incY, c, s)
}

// Srotm is gonum's.
func (Implementation) Srotm(n int, x []float32, incX int, y []float32, incY int, p blas.SrotmParams) {
	fallback.Srotm(n, x, incX, y, incY, p)
}

// Sgbmv is gonum's.
func (Implementation) Sgbmv(tA blas.Transpose, m, n, kL, kU int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	fallback.Sgbmv(tA, m, n, kL, kU, alpha, a, lda, x, incX, beta, y, incY)
}

// Strmv is gonum's.
func (Implementation) Strmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float32, lda int, x []float32, incX int) {
	fallback.Strmv(ul, tA, d, n, a, lda, x, incX)
}

// Stbmv is gonum's.
func (Implementation) Stbmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n, k int, a []float32, lda int, x []float32, incX int) {
	fallback.Stbmv(ul, tA, d, n, k, a, lda, x, incX)
}

// Stpmv is gonum's.
func (Implementation) Stpmv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, ap []float32, x []float32, incX int) {
	fallback.Stpmv(ul, tA, d, n, ap, x, incX)
}

// Strsv is gonum's.
func (Implementation) Strsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, a []float32, lda int, x []float32, incX int) {
	fallback.Strsv(ul, tA, d, n, a, lda, x, incX)
}

// Stbsv is gonum's.
func (Implementation) Stbsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n, k int, a []float32, lda int, x []float32, incX int) {
	fallback.Stbsv(ul, tA, d, n, k, a, lda, x, incX)
}

// Stpsv is gonum's.
func (Implementation) Stpsv(ul blas.Uplo, tA blas.Transpose, d blas.Diag, n int, ap []float32, x []float32, incX int) {
	fallback.Stpsv(ul, tA, d, n, ap, x, incX)
}

// Ssymv is gonum's.
func (Implementation) Ssymv(ul blas.Uplo, n int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	fallback.Ssymv(ul, n, alpha, a, lda, x, incX, beta, y, incY)
}

// Ssbmv is gonum's.
func (Implementation) Ssbmv(ul blas.Uplo, n, k int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	fallback.Ssbmv(ul, n, k, alpha, a, lda, x, incX, beta, y, incY)
}

// Sspmv is gonum's.
func (Implementation) Sspmv(ul blas.Uplo, n int, alpha float32, ap []float32, x []float32, incX int, beta float32, y []float32, incY int) {
	fallback.Sspmv(ul, n, alpha, ap, x, incX, beta, y, incY)
}

// Ssyr is gonum's.
func (Implementation) Ssyr(ul blas.Uplo, n int, alpha float32, x []float32, incX int, a []float32, lda int) {
	fallback.Ssyr(ul, n, alpha, x, incX, a, lda)
}

// Sspr is gonum's.
func (Implementation) Sspr(ul blas.Uplo, n int, alpha float32, x []float32, incX int, ap []float32) {
	fallback.Sspr(ul, n, alpha, x, incX, ap)
}

// Ssyr2 is gonum's.
func (Implementation) Ssyr2(ul blas.Uplo, n int, alpha float32, x []float32, incX int, y []float32, incY int, a []float32, lda int) {
	fallback.Ssyr2(ul, n, alpha, x, incX, y, incY, a, lda)
}

// Sspr2 is gonum's.
func (Implementation) Sspr2(ul blas.Uplo, n int, alpha float32, x []float32, incX int, y []float32, incY int, a []float32) {
	fallback.Sspr2(ul, n, alpha, x, incX, y, incY, a)
}
