package gonumblas

import (
	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/matmul"
)

// Setting up a tile takes some 80 ns, in which gonum finishes a small call. These
// functions say whether a call is large enough. They count in gonum's multiply-adds.

// takeSmall lets tests run the smallest calls on the kernels too.
var takeSmall bool

// work is what gonum spends on some calls of a vector routine.
func work(calls int64, length int) int64 { return calls * (int64(length) + 24) }

// A route is a way to run a product.
type route int

const (
	onGonum route = iota
	inPlainGo
	onTiles
)

// gemmRoute returns the cheapest. Gonum takes ABᵀ by dot products, which store nothing,
// and the rest by rows of B.
func gemmRoute(tA, tB blas.Transpose, m, n, k int, keepsC bool) route {
	ofC, ofB := int64(m)*int64(n), int64(min(k, 16))*int64(n) // a longer B pays for its own pass
	tiles, theirs := 400+ofC, work(int64(m)*int64(k), n)
	loops := 20 + int64((m+1)>>1)*int64((n+1)>>1)*(24+8*int64(k))
	if keepsC {
		loops += ofB
	}
	switch {
	case takeSmall || k == 1 && ofC >= 1<<14:
		return onTiles
	case tB == blas.NoTrans:
		tiles += ofB / 2
	case tA == blas.NoTrans:
		tiles, theirs = tiles+4*ofB, work(ofC, k/2)
	default:
		tiles += 4 * ofB
	}
	switch {
	case k > 1 && tiles <= min(loops, theirs):
		return onTiles
	case loops <= theirs:
		return inPlainGo
	}
	return onGonum
}

// rowGains weighs the fixed cost of each row of a triangle against gonum's work for that row.
func rowGains(calls, length int) bool { return work(int64(calls), length) >= 500 || takeSmall }

// sideGains is rowGains for a triangle on the given side of an m×n matrix.
func sideGains(s blas.Side, m, n int) bool {
	if s == blas.Left {
		return m >= 8 && rowGains(m/2, n) || takeSmall
	}
	return rowGains(m, n/2)
}

// rankGains is rowGains for a rank-k update of a triangle.
func rankGains(t blas.Transpose, order, k int) bool {
	if t == blas.NoTrans {
		return order >= 8 && rowGains(order/2, k) || takeSmall
	}
	return order >= 5 && k >= 4 && rowGains(k, order/2) || takeSmall
}

func symvGains(order int) bool { return order >= 18 || takeSmall }

func trmvGains(order int) bool { return order >= 6 || takeSmall }

// trsvGains knows that gonum's loop is at its best where it has nothing to divide.
func trsvGains(d blas.Diag, order int) bool {
	return order >= 14 || order >= 8 && d == blas.NonUnit || takeSmall
}

// level2Gains is the first test for gemv and ger, and the only one for dense vectors.
func level2Gains(m, n int) bool { return m*n >= 240 || takeSmall }

// stridedGemvGains weighs the copies that a kernel needs of strided vectors.
func stridedGemvGains(transposed bool, m, n, incY int) bool {
	switch {
	case takeSmall:
		return true
	case transposed && n <= matmul.FewColumns: // x needs no copy
		return m >= 256 || n == 1
	case !transposed && incY != 1 && m > onStack:
		return n >= 28
	}
	return m*n >= 560 && min(m, n) >= 16
}

// gerGains is stridedGemvGains for Dger. A single column is an axpy.
func gerGains(m, n, incX, incY int) bool {
	return incX == 1 && incY == 1 || n == 1 || m*n >= 400 && min(m, n) >= 12 || takeSmall
}

// scalGains takes a strided vector only if it outgrows the first cache: see plain.Scale.
func scalGains(n, inc int) bool { return n >= 64 && (inc == 1 || n >= 1000) || takeSmall }

// swapGains leaves dense vectors to gonum, whose loop on them checks no bounds either.
func swapGains(n, incX, incY int) bool { return n >= 8 && incX+incY > 2 || takeSmall }
