package gonumblas

import "github.com/hybridcg/hybridcg/internal/vec"

// minKernel32 is the shortest vector of float32 for which a kernel beats gonum.
const minKernel32 = 64

// Sdot returns xᵀy.
func (Implementation) Sdot(n int, x []float32, incX int, y []float32, incY int) float32 {
	if n < minKernel32 || !simd() || !dense(n, x, incX) || !dense(n, y, incY) {
		return fallback.Sdot(n, x, incX, y, incY)
	}
	return vec.Active.DotF32(x[:n], y[:n])
}

// Saxpy sets y ← y + αx. With α = 0 it leaves y alone, whatever x holds.
func (Implementation) Saxpy(n int, alpha float32, x []float32, incX int, y []float32, incY int) {
	if n < minKernel32 || !simd() || !dense(n, x, incX) || !dense(n, y, incY) || alpha == 0 || !disjoint(x[:n], y[:n]) {
		fallback.Saxpy(n, alpha, x, incX, y, incY)
		return
	}
	vec.Active.AxpyF32(y[:n], x[:n], alpha)
}

// Sscal sets x ← αx. With α = 0 it clears x, NaN included.
func (Implementation) Sscal(n int, alpha float32, x []float32, incX int) {
	if n < 2*minKernel || !simd() || !dense(n, x, incX) || alpha == 0 {
		fallback.Sscal(n, alpha, x, incX)
		return
	}
	vec.Active.ScaleF32(x[:n], x[:n], alpha)
}
