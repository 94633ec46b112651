package gonumblas

import (
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/matmul"
	"github.com/hybridcg/hybridcg/internal/vec"
)

// disjoint reports whether x and y, which are not empty, share no element.
func disjoint[T vec.Float](x, y []T) bool {
	return uintptr(unsafe.Pointer(&x[len(x)-1])) < uintptr(unsafe.Pointer(&y[0])) ||
		uintptr(unsafe.Pointer(&y[len(y)-1])) < uintptr(unsafe.Pointer(&x[0]))
}

// span returns the memory from the first element of a valid matrix to its last.
func span(a []float64, rows, cols, ld int) []float64 { return a[:(rows-1)*ld+cols] }

// A region is the memory of a matrix or a vector: rows of the same length, in bytes.
type region struct {
	start              unsafe.Pointer
	length, step, rows uintptr
}

func matrixRegion[T vec.Float](x *matmul.Matrix[T]) region {
	size := unsafe.Sizeof(T(0))
	if x.ColStep == 1 && x.Cols <= x.RowStep {
		return region{unsafe.Pointer(&x.Data[0]), uintptr(x.Cols) * size, uintptr(x.RowStep) * size, uintptr(x.Rows)}
	}
	return region{unsafe.Pointer(&x.Data[0]), uintptr(x.Rows) * size, uintptr(x.ColStep) * size, uintptr(x.Cols)}
}

func vectorRegion[T vec.Float](n int, x []T, inc int) region {
	size := unsafe.Sizeof(T(0))
	if inc == 1 {
		return region{unsafe.Pointer(&x[0]), uintptr(n) * size, 0, 1}
	}
	return region{unsafe.Pointer(&x[0]), size, uintptr(inc) * size, uintptr(n)}
}

func (r region) end() uintptr { return uintptr(r.start) + (r.rows-1)*r.step + r.length }

// apart reports whether r and s surely share no element.
func (r region) apart(s region) bool {
	return r.end() <= uintptr(s.start) || s.end() <= uintptr(r.start) || r.beside(s)
}

// beside reports whether r and s are different columns of one matrix, as LAPACK's operands are.
func (r region) beside(s region) bool {
	if uintptr(s.start) < uintptr(r.start) {
		r, s = s, r
	}
	step := r.step
	if r.rows == 1 {
		step = s.step
	}
	if step == 0 || s.rows > 1 && s.step != step {
		return false
	}
	column := (uintptr(s.start) - uintptr(r.start)) % step
	return r.length <= column && column+s.length <= step
}

// apart reports whether two matrices surely share no element.
func apart[T vec.Float](x, y *matmul.Matrix[T]) bool { return matrixRegion(x).apart(matrixRegion(y)) }

// besideMatrix is beside for a vector of n elements and a matrix.
func besideMatrix(n int, x []float64, inc, rows, cols int, a []float64, ld int) bool {
	return vectorRegion(n, x, inc).beside(region{unsafe.Pointer(&a[0]), 8 * uintptr(cols), 8 * uintptr(ld), uintptr(rows)})
}
