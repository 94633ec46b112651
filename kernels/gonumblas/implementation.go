package gonumblas

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// Implementation has every method of [gonum.Implementation], in all four precisions.
// Those that are not listed here are gonum's own. Its zero value is ready, and it is
// safe for concurrent use.
type Implementation struct{ inherited }

// inherited keeps the embedded field out of the API.
type inherited = gonum.Implementation

var (
	_ blas.Float64    = Implementation{}
	_ blas.Float32    = Implementation{}
	_ blas.Complex128 = Implementation{}
	_ blas.Complex64  = Implementation{}
)

// fallback takes every call that the kernels do not. Invalid calls are among
// them, so each panic is gonum's own.
var fallback gonum.Implementation

func simd() bool { return vec.Active.SIMD() }

// inlined runs the body of a method. The compiler puts a body written in this way into the
// method's entry in an interface table, so that a call which goes on to gonum has no more
// frames than one made there directly. That saves 4 ns, a sixth of a tiny Dgemv.
func inlined(body func()) { body() }
