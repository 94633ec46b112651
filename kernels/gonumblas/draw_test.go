package gonumblas_test

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/blas"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// A draw makes the arguments of one call. Most are valid and have unit strides.
type draw struct {
	*rand.Rand
	size int  // of the memory that the operands have claimed so far
	tiny bool // most sizes are under 10
}

// rarely returns the usual value, and one time in the given number an odd one.
func rarely[T any](d *draw, once int, usual T, odd ...T) T {
	if d.IntN(once) > 0 {
		return usual
	}
	return odd[d.IntN(len(odd))]
}

func (d *draw) length() int {
	return rarely(d, 4, d.IntN(d.limit(100)), -1, 0, 1, d.IntN(3000), d.IntN(3000), vec.Block-40+d.IntN(2*vec.Block))
}

func (d *draw) shape() (m, n, lda int) {
	m, n = rarely(d, 12, d.IntN(d.limit(50)), -1, 0, 1, 700), rarely(d, 12, d.IntN(d.limit(70)), -1, 0, 1, 300)
	if d.IntN(50) == 0 {
		m, n = 1+d.IntN(12), vec.Block/4+d.IntN(40)
	}
	if d.IntN(12) == 0 { // as QR meets it in least squares
		m, n = 200+d.IntN(900), 1+d.IntN(9)
	}
	return m, n, n + rarely(d, 4, 0, 1, 1, 3, 8, -1)
}

func (d *draw) inc() int { return rarely(d, 4, 1, 0, -1, 2, 2, 5, -3) }

func (d *draw) scalar() float64 {
	return rarely(d, 3, d.NormFloat64(), 0, 0, 1, 1, -1, math.Copysign(0, -1), math.NaN(), math.Inf(1))
}

// An operand is a stretch of the call's memory.
type operand struct{ lo, hi int }

func in[T vec.Float](memory []T, o operand) []T { return memory[o.lo:o.hi:o.hi] }

// operand is sometimes too short or too long, and sometimes overlaps those before it.
func (d *draw) operand(need int) operand {
	lo := rarely(d, 10, d.size+d.IntN(8), 0, max(0, d.size-1), d.IntN(d.size+1))
	hi := lo + max(0, need+rarely(d, 8, 0, -1, 1, 9))
	d.size = max(d.size, hi)
	return operand{lo, hi}
}

func (d *draw) vector(n, inc int) operand { return d.operand(1 + (n-1)*max(inc, -inc)) }

// memory fills the operands, at times with ties or a few special values.
func (d *draw) memory() []float64 {
	memory := vectest.Random(d.Uint64(), d.size+1)
	if d.IntN(4) == 0 {
		for i, x := range memory {
			memory[i] = math.Round(3 * x)
		}
	}
	for range rarely(d, 3, 0, 1, 2, 5) {
		memory[rarely(d, 6, d.IntN(len(memory)), 0)] = vectest.Specials[d.IntN(len(vectest.Specials))]
	}
	return memory
}

// order is a size of a level-3 call. Beyond 64, gonum's goroutines would
// race where operands overlap.
func (d *draw) order() int { return rarely(d, 8, 1+d.IntN(d.limit(45)), -1, 0, 1, 1, 2, 3, 64) }

// limit returns the usual bound on a size, or that of a tiny call.
func (d *draw) limit(usual int) int {
	if d.tiny {
		return 9
	}
	return usual
}

// wideOrder is the order of a symmetric or triangular matrix that acts on one vector.
func (d *draw) wideOrder() int {
	return rarely(d, 200, rarely(d, 2, d.order(), 1+d.IntN(140)), 513+d.IntN(40))
}

func (d *draw) transpose() blas.Transpose {
	return rarely(d, 30, rarely(d, 2, blas.NoTrans, blas.Trans, blas.Trans, blas.ConjTrans), 0)
}

func (d *draw) side() blas.Side { return rarely(d, 30, rarely(d, 2, blas.Left, blas.Right), 0) }
func (d *draw) uplo() blas.Uplo { return rarely(d, 30, rarely(d, 2, blas.Upper, blas.Lower), blas.All) }
func (d *draw) diag() blas.Diag { return rarely(d, 30, rarely(d, 2, blas.Unit, blas.NonUnit), 0) }

// matrix has room for a rows×cols matrix, or for its transpose.
func (d *draw) matrix(t blas.Transpose, rows, cols int) (x operand, ld int) {
	if t != blas.NoTrans {
		rows, cols = cols, rows
	}
	ld = cols + rarely(d, 4, 0, 1, 1, 3, 8, 8, 70, -1)
	return d.operand((rows-1)*ld + cols), ld
}
