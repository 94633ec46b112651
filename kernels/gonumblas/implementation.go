package gonumblas

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Implementation is a complete [blas.Float64] and [blas.Float32]. Its zero value
// is ready, and it is safe for concurrent use.
type Implementation struct{}

var (
	_ blas.Float64 = Implementation{}
	_ blas.Float32 = Implementation{}
)

// fallback takes every call that the kernels do not. Invalid calls are among
// them, so each panic is gonum's own.
var fallback gonum.Implementation

func simd() bool { return vec.Active.SIMD() }
