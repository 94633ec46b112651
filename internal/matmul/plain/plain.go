// Package plain holds the matrix and vector loops that do better in plain Go than on
// a kernel: those on a few elements, and those that walk down a column, where each
// element has a cache line of its own.
//
// The loops check no bounds. Callers vouch for every size, that none is 0, and that
// an output overlaps no input. Each product is rounded before it is added, so the
// bits are the same on every machine.
package plain

import (
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Vector is a view of evenly spaced elements.
type Vector[T vec.Float] struct {
	first *T
	step  int
}

// VectorOf returns the vector of every inc-th element of x.
func VectorOf[T vec.Float](x []T, inc int) Vector[T] { return Vector[T]{unsafe.SliceData(x), inc} }

func (x Vector[T]) at(i int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(x.first), i*x.step*int(unsafe.Sizeof(*x.first))))
}

// four returns four elements from i on.
func (x Vector[T]) four(i int) (_, _, _, _ *T) {
	step := x.step * int(unsafe.Sizeof(*x.first))
	p := unsafe.Add(unsafe.Pointer(x.first), i*step)
	return (*T)(p), (*T)(unsafe.Add(p, step)), (*T)(unsafe.Add(p, 2*step)), (*T)(unsafe.Add(p, 3*step))
}

// A Matrix is a view of elements that are evenly spaced along rows and along columns.
type Matrix[T vec.Float] struct {
	first        *T
	down, across int
}

// MatrixOf returns the matrix that has element (i, j) at a[i·down + j·across].
func MatrixOf[T vec.Float](a []T, down, across int) Matrix[T] {
	return Matrix[T]{unsafe.SliceData(a), down, across}
}

// T returns the transpose, in the same memory.
func (a Matrix[T]) T() Matrix[T] { return Matrix[T]{a.first, a.across, a.down} }

func (a Matrix[T]) at(i, j int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(a.first), (i*a.down+j*a.across)*int(unsafe.Sizeof(*a.first))))
}

// after returns the element that lies the given number of places after p. The methods do
// without it, because a generic call inside another costs two loads even when it is inlined.
func after[T vec.Float](p *T, places int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(p), places*int(unsafe.Sizeof(*p))))
}

// times returns ab in a form that the compiler may not fuse with a sum.
func times[T vec.Float](a, b T) T { return T(a * b) } //nolint:unconvert // it forces the rounding
