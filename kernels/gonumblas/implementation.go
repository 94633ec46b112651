package gonumblas

import (
	"unsafe"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Implementation is a complete [blas.Float64]. Its zero value is ready, and it
// is safe for concurrent use.
type Implementation struct{}

var _ blas.Float64 = Implementation{}

// fallback takes every call that the kernels do not. Invalid calls are among
// them, so each panic is gonum's own.
var fallback gonum.Implementation

func simd() bool { return vec.Active >= vec.AVX2 }

// dense reports whether x holds n ≥ 1 elements side by side.
func dense(n int, x []float64, inc int) bool { return inc == 1 && uint(n-1) < uint(len(x)) }

// disjoint reports whether x and y, which are not empty, share no element.
func disjoint(x, y []float64) bool {
	return uintptr(unsafe.Pointer(&x[len(x)-1])) < uintptr(unsafe.Pointer(&y[0])) ||
		uintptr(unsafe.Pointer(&y[len(y)-1])) < uintptr(unsafe.Pointer(&x[0]))
}
