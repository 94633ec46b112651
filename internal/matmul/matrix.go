package matmul

import (
	"unsafe"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Matrix is a view of memory, with element (i, j) at Data[i·RowStep + j·ColStep].
// One of the steps is 1.
type Matrix[T vec.Float] struct {
	Data             []T
	Rows, Cols       int
	RowStep, ColStep int
}

// RowMajor returns the matrix whose rows start ld apart in data.
func RowMajor[T vec.Float](data []T, rows, cols, ld int) Matrix[T] {
	return Matrix[T]{data, rows, cols, ld, 1}
}

// T returns the transpose, in the same memory.
func (x Matrix[T]) T() Matrix[T] { return Matrix[T]{x.Data, x.Cols, x.Rows, x.ColStep, x.RowStep} }

func (x *Matrix[T]) at(i, j int) *T { return &x.Data[i*x.RowStep+j*x.ColStep] }

// row returns row i of a matrix whose ColStep is 1.
func (x *Matrix[T]) row(i int) []T { return x.Data[i*x.RowStep:][:x.Cols] }

// column returns column j of a matrix whose RowStep is 1.
func (x *Matrix[T]) column(j int) []T { return x.Data[j*x.ColStep:][:x.Rows] }

// part returns the submatrix from (i, j) on, of at most the given size.
func (x *Matrix[T]) part(i, j, rows, cols int) Matrix[T] {
	return Matrix[T]{x.Data[i*x.RowStep+j*x.ColStep:], min(rows, x.Rows-i), min(cols, x.Cols-j), x.RowStep, x.ColStep}
}

// rows returns the rows from lo up to hi.
func (x *Matrix[T]) rows(lo, hi int) Matrix[T] { return x.part(lo, 0, hi-lo, x.Cols) }

// assign sets dst ← src.
func assign[T vec.Float](dst, src *Matrix[T]) {
	if dst.ColStep != 1 {
		to, from := dst.T(), src.T()
		dst, src = &to, &from
	}
	if src.ColStep == 1 {
		for i := range dst.Rows {
			copy(dst.row(i), src.row(i))
		}
		return
	}
	// Four columns at a time keep the reads in streams and share the checks of a write.
	j := 0
	for ; j+4 <= dst.Cols; j += 4 {
		interleave(dst.Data[j:], dst.RowStep, src.column(j), src.column(j+1), src.column(j+2), src.column(j+3))
	}
	for ; j < dst.Cols; j++ {
		for i, x := range src.column(j) {
			dst.Data[i*dst.RowStep+j] = x
		}
	}
}

func interleave[T vec.Float](dst []T, step int, w, x, y, z []T) {
	x, y, z = x[:len(w)], y[:len(w)], z[:len(w)]
	at := 0
	for i := range w {
		row := dst[at : at+4 : at+4]
		row[0], row[1], row[2], row[3] = w[i], x[i], y[i], z[i]
		at += step
	}
}

func sizeOf[T vec.Float]() int { return int(unsafe.Sizeof(T(0))) }

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
