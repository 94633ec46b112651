package vec

import (
	"fmt"
	"iter"
	"math/bits"
)

// HoldsMatrix reports whether a has room for m ≥ 1 rows of n ≥ 1 elements that
// start lda apart and do not overlap.
func HoldsMatrix[T Float](a []T, lda, m, n int) bool {
	overflow, lastRow := bits.Mul(uint(m-1), uint(lda))
	return m > 0 && n > 0 && n <= lda && n <= len(a) && overflow == 0 && lastRow <= uint(len(a)-n)
}

// A tile is the part of a matrix that one assembly call handles.
type tile struct{ top, bottom, left, right int }

// tiles cuts an m×n matrix into tiles of whole passes and at most Block elements.
// They run across before down, so that each row is one stream to the prefetcher.
func tiles[T Float](a []T, lda, m, n, passHeight int) iter.Seq[tile] {
	return func(yield func(tile) bool) {
		if m == 0 || n == 0 {
			return
		}
		if !HoldsMatrix(a, lda, m, n) {
			panic(fmt.Sprintf("kernels: a %d×%d matrix with lda = %d does not fit len(a) = %d", m, n, lda, len(a)))
		}
		width := min(n, Block/passHeight)
		height := Block / width / passHeight * passHeight
		for top := 0; top < m; top += height {
			for left := 0; left < n; left += width {
				if !yield(tile{top, min(top+height, m), left, min(left+width, n)}) {
					return
				}
			}
		}
	}
}
