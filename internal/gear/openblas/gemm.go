package openblas

import (
	"fmt"
	"math"
	"unsafe"
)

// A Shape is that of the product of an M×K matrix A and a K×N matrix B. Either may
// be stored as its transpose.
type Shape struct {
	M, N, K        int
	TransA, TransB bool
}

// Gemm sets C ← AB. The rows of each matrix fill its slice without gaps.
func Gemm[T float32 | float64](_ *Library, reps int, s Shape, a, b, c []T) {
	fills := func(x []T, rows, cols int) bool {
		return min(rows, cols) > 0 && max(rows, cols) <= math.MaxInt32 && int64(len(x)) == int64(rows)*int64(cols)
	}
	if !fills(a, s.M, s.K) || !fills(b, s.K, s.N) || !fills(c, s.M, s.N) {
		panic(fmt.Sprintf("openblas: %d, %d and %d elements do not fit %+v", len(a), len(b), len(c), s))
	}
	repeatGemm(unsafe.Sizeof(a[0]) == 4, reps, s, unsafe.Pointer(&a[0]), unsafe.Pointer(&b[0]), unsafe.Pointer(&c[0]))
}
