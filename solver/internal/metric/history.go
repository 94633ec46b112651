package metric

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// narrowFrom is the length from which the history is kept in float32. Shorter rows
// lie in cache, where widening them would cost more than it saves.
const narrowFrom = 1024

// StepVectors is how many vectors of n float64s a step of memory takes.
func StepVectors(n int) float64 {
	if n >= narrowFrom {
		return 1
	}
	return 2
}

// A history is a matrix with one past vector in each row. Sums over it are in float64.
type history struct {
	wide   []float64
	narrow []float32 // in place of wide
	lda    int
}

func (h *history) allocate(rows, n int) {
	if n >= narrowFrom {
		h.narrow, h.lda = vec.AllocRows[float32](rows, n)
	} else {
		h.wide, h.lda = vec.AllocRows[float64](rows, n)
	}
}

// dots adds Av to sums, where A is the first len(sums) rows from the column lo on.
func (h *history) dots(b vec.Backend, sums, v []float64, lo int) {
	if h.narrow != nil {
		b.MulVecNarrow(h.narrow[lo:], h.lda, sums, v, 1)
	} else {
		b.MulVec(h.wide[lo:], h.lda, sums, v, 1)
	}
}

// combine adds sign·Aᵀweights to v.
func (h *history) combine(b vec.Backend, v, weights []float64, sign float64, lo int) {
	if h.narrow != nil {
		b.MulTransVecNarrow(h.narrow[lo:], h.lda, weights, v, sign)
	} else {
		b.MulTransVec(h.wide[lo:], h.lda, weights, v, sign)
	}
}

// rowScale is the power of two that gives a vector of the given squared length a length
// near 2¹⁰⁰, high in the range of float32, so that its small elements keep their digits.
func rowScale(squares float64) float64 {
	const bias, target = 1023, 100
	halfExponent := math.Float64bits(squares) >> 53
	return math.Float64frombits((bias + bias/2 + target - halfExponent) << 52)
}
