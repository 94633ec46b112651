package gonumblas

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// The shortest vectors for which a kernel beats a plain loop.
const (
	minKernel = 8
	minIdamax = 40
)

// Ddot returns xᵀy.
func (Implementation) Ddot(n int, x []float64, incX int, y []float64, incY int) float64 {
	if !simd() || !dense(n, x, incX) || !dense(n, y, incY) {
		if walks(n, x, incX) && walks(n, y, incY) {
			return stridedDot(n, walkOf(x, incX), walkOf(y, incY))
		}
		return fallback.Ddot(n, x, incX, y, incY)
	}
	x, y = x[:n], y[:n]
	if n >= minKernel {
		return vec.Active.Dot(x, y)
	}
	var sum float64
	for i := range x {
		sum += float64(x[i] * y[i]) // the conversion keeps arm64 from fusing
	}
	return sum
}

// Daxpy sets y ← y + αx. With α = 0 it leaves y alone, whatever x holds.
func (Implementation) Daxpy(n int, alpha float64, x []float64, incX int, y []float64, incY int) {
	if !simd() || !dense(n, x, incX) || !dense(n, y, incY) || alpha == 0 || !disjoint(x[:n], y[:n]) {
		fallback.Daxpy(n, alpha, x, incX, y, incY)
		return
	}
	x, y = x[:n], y[:n]
	if n >= minKernel {
		vec.Active.Axpy(y, x, alpha)
		return
	}
	for i := range x {
		y[i] += float64(alpha * x[i])
	}
}

// Dscal sets x ← αx. With α = 0 it clears x, NaN included.
func (Implementation) Dscal(n int, alpha float64, x []float64, incX int) {
	if !simd() || !dense(n, x, incX) || alpha == 0 {
		fallback.Dscal(n, alpha, x, incX)
		return
	}
	x = x[:n]
	if n >= minKernel {
		vec.Active.Scale(x, x, alpha)
		return
	}
	for i := range x {
		x[i] *= alpha
	}
}

// Dasum returns Σ|xᵢ|.
func (Implementation) Dasum(n int, x []float64, incX int) float64 {
	if !simd() || !dense(n, x, incX) {
		if walks(n, x, incX) {
			return stridedAbsSum(n, walkOf(x, incX))
		}
		return fallback.Dasum(n, x, incX)
	}
	if n >= minKernel {
		return vec.Active.AbsSum(x[:n])
	}
	var sum float64
	for _, xi := range x[:n] {
		sum += math.Abs(xi)
	}
	return sum
}

// minSumSquares is the least sum that underflow cannot have harmed: it costs
// each square at most 2⁻¹⁰⁷⁵, which for n < 2⁶⁰ is under one rounding of the sum.
const minSumSquares = 0x1p-960

// Dnrm2 returns ‖x‖₂, without overflow or underflow on the way.
func (Implementation) Dnrm2(n int, x []float64, incX int) float64 {
	if !simd() || !dense(n, x, incX) {
		if walks(n, x, incX) {
			if sum := stridedDot(n, walkOf(x, incX), walkOf(x, incX)); sum >= minSumSquares && sum <= math.MaxFloat64 {
				return math.Sqrt(sum)
			}
		}
		return fallback.Dnrm2(n, x, incX)
	}
	x = x[:n]
	if n == 1 {
		return math.Abs(x[0])
	}
	var sum float64
	if n >= minKernel {
		sum = vec.Active.SumSquares(x)
	} else {
		for _, xi := range x {
			sum += float64(xi * xi)
		}
	}
	if sum < minSumSquares || sum > math.MaxFloat64 {
		return scaledNorm(x)
	}
	return math.Sqrt(sum)
}

// scaledNorm returns ‖x‖₂ for an x that holds no NaN. It brings the largest
// element near 1 by a power of two, which rounds nothing that counts.
func scaledNorm(x []float64) float64 {
	largest := vec.Active.AbsMax(x)
	if largest == 0 || math.IsInf(largest, 1) {
		return largest
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, min(max(-exponent, -1000), 1000))
	var buffer [256]float64
	var sum float64
	for part := range slices.Chunk(x, len(buffer)) {
		scaled := buffer[:len(part)]
		vec.Active.Scale(scaled, part, scale)
		sum += vec.Active.SumSquares(scaled)
	}
	return math.Sqrt(sum) / scale
}

// Idamax returns the first index of the largest |xᵢ|. As in gonum, a NaN wins
// at index 0 and nowhere else.
func (Implementation) Idamax(n int, x []float64, incX int) int {
	if !simd() || !dense(n, x, incX) {
		return fallback.Idamax(n, x, incX)
	}
	if n >= minIdamax && !math.IsNaN(x[0]) {
		return searchLargest(x[:n])
	}
	at, largest := 0, math.Abs(x[0])
	for i := 1; i < n; i++ {
		if size := math.Abs(x[i]); size > largest {
			at, largest = i, size
		}
	}
	return at
}

// searchLargest reads x once to find the first stretch that holds the largest
// magnitude, and then bisects that stretch.
func searchLargest(x []float64) int {
	const stretch, scan, round = 1024, 64, 32
	lo, largest := 0, 0.0
	for i := 0; i < len(x); i += stretch {
		if size := vec.Active.AbsMax(x[i:min(i+stretch, len(x))]); size > largest {
			lo, largest = i, size
		}
	}
	for left := min(stretch, len(x)-lo); left > scan; {
		half := (left/2 + round - 1) / round * round // whole rounds of the kernel's loop
		if vec.Active.AbsMax(x[lo:lo+half]) < largest {
			lo, left = lo+half, left-half
		} else {
			left = half
		}
	}
	unsigned := math.Float64bits(largest) << 1
	for math.Float64bits(x[lo])<<1 != unsigned {
		lo++
	}
	return lo
}
