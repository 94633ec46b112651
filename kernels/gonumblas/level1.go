package gonumblas

import (
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/internal/matmul/plain"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// The shortest vectors for which a kernel beats a plain loop.
const (
	minKernel = 8
	minIdamax = 40
)

// few reports whether x is a valid vector for which a call would cost more than a loop.
func few(n int, x []float64, inc int) bool {
	return uint(n-1) < minKernel-1 && uint(inc-1) < 1<<24 && (n-1)*inc < len(x) && simd()
}

// Ddot returns xᵀy.
func (Implementation) Ddot(n int, x []float64, incX int, y []float64, incY int) (sum float64) {
	inlined(func() {
		if !few(n, x, incX) || !few(n, y, incY) {
			sum = ddot(n, x, incX, y, incY)
			return
		}
		for i := range n {
			sum += float64(x[i*incX] * y[i*incY]) // the conversion keeps arm64 from fusing
		}
	})
	return sum
}

func ddot(n int, x []float64, incX int, y []float64, incY int) float64 {
	switch {
	case simd() && dense(n, x, incX) && dense(n, y, incY):
		return vec.Active.Dot(x[:n], y[:n])
	case walks(n, x, incX) && walks(n, y, incY):
		return plain.Dot(n, plain.VectorOf(x, incX), plain.VectorOf(y, incY))
	}
	return fallback.Ddot(n, x, incX, y, incY)
}

// Daxpy sets y ← y + αx. With α = 0 it leaves y alone, whatever x holds.
func (Implementation) Daxpy(n int, alpha float64, x []float64, incX int, y []float64, incY int) {
	inlined(func() {
		if incX == 1 && incY == 1 {
			daxpy(n, alpha, x, y)
		} else {
			fallback.Daxpy(n, alpha, x, incX, y, incY)
		}
	})
}

func daxpy(n int, alpha float64, x, y []float64) {
	if !simd() || !dense(n, x, 1) || !dense(n, y, 1) || alpha == 0 || !disjoint(x[:n], y[:n]) {
		fallback.Daxpy(n, alpha, x, 1, y, 1)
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
	inlined(func() {
		switch {
		case few(n, x, incX) && alpha != 0:
			for i := range n {
				x[i*incX] *= alpha
			}
		case scalGains(n, incX):
			dscal(n, alpha, x, incX)
		default:
			fallback.Dscal(n, alpha, x, incX)
		}
	})
}

func dscal(n int, alpha float64, x []float64, incX int) {
	switch {
	case alpha == 0 || !walks(n, x, incX):
		fallback.Dscal(n, alpha, x, incX)
	case incX == 1:
		vec.Active.Scale(x[:n], x[:n], alpha)
	default:
		plain.Scale(n, alpha, plain.VectorOf(x, incX))
	}
}

// Dswap exchanges x and y.
func (Implementation) Dswap(n int, x []float64, incX int, y []float64, incY int) {
	inlined(func() {
		if swapGains(n, incX, incY) {
			dswap(n, x, incX, y, incY)
		} else {
			fallback.Dswap(n, x, incX, y, incY)
		}
	})
}

func dswap(n int, x []float64, incX int, y []float64, incY int) {
	if walks(n, x, incX) && walks(n, y, incY) {
		plain.Swap(n, plain.VectorOf(x, incX), plain.VectorOf(y, incY))
	} else {
		fallback.Dswap(n, x, incX, y, incY)
	}
}

// Dasum returns Σ|xᵢ|.
func (Implementation) Dasum(n int, x []float64, incX int) (sum float64) {
	inlined(func() {
		if !few(n, x, incX) {
			sum = dasum(n, x, incX)
			return
		}
		for i := range n {
			sum += math.Abs(x[i*incX])
		}
	})
	return sum
}

func dasum(n int, x []float64, incX int) float64 {
	switch {
	case simd() && dense(n, x, incX):
		return vec.Active.AbsSum(x[:n])
	case walks(n, x, incX):
		return plain.AbsSum(n, plain.VectorOf(x, incX))
	}
	return fallback.Dasum(n, x, incX)
}

// minSumSquares is the least sum that underflow cannot have harmed: it costs
// each square at most 2⁻¹⁰⁷⁵, which for n < 2⁶⁰ is under one rounding of the sum.
const minSumSquares = 0x1p-960

// Dnrm2 returns ‖x‖₂, without overflow or underflow on the way.
func (Implementation) Dnrm2(n int, x []float64, incX int) float64 {
	var sum float64
	switch {
	case few(n, x, incX):
		if n == 1 {
			return math.Abs(x[0])
		}
		for i := range n {
			sum += float64(x[i*incX] * x[i*incX])
		}
	case simd() && dense(n, x, incX):
		sum = vec.Active.SumSquares(x[:n])
	case walks(n, x, incX):
		sum = plain.Dot(n, plain.VectorOf(x, incX), plain.VectorOf(x, incX))
	default:
		return fallback.Dnrm2(n, x, incX)
	}
	switch {
	case sum >= minSumSquares && sum <= math.MaxFloat64:
		return math.Sqrt(sum)
	case incX == 1 && !math.IsNaN(sum):
		return scaledNorm(x[:n])
	}
	return fallback.Dnrm2(n, x, incX)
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
func (Implementation) Idamax(n int, x []float64, incX int) (at int) {
	inlined(func() {
		if !few(n, x, incX) {
			at = idamax(n, x, incX)
			return
		}
		for i, largest := 1, math.Abs(x[0]); i < n; i++ {
			if size := math.Abs(x[i*incX]); size > largest {
				at, largest = i, size
			}
		}
	})
	return at
}

func idamax(n int, x []float64, incX int) int {
	switch {
	case !walks(n, x, incX):
		return fallback.Idamax(n, x, incX)
	case incX == 1 && n >= minIdamax && !math.IsNaN(x[0]):
		return searchLargest(x[:n])
	}
	return plain.Largest(n, plain.VectorOf(x, incX))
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
