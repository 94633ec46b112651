package machine

import (
	"math"
	"unsafe"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// read runs a step that fills a register from the row, the variables or a matrix. Every
// index is checked where it is used, for the data may have changed since Compile.
func (w *worker) read(in *instruction) {
	dst, x := *in.dst, w.x[in.At:][:in.Len]
	switch in.kernel {
	case schedule.Count:
		for i := range dst {
			dst[i] = float64(w.lo + i)
		}
	case schedule.Gather:
		gather(dst, x, *in.v[0])
	case schedule.MulVec:
		clear(dst)
		w.Backend.MulVec(w.matrix(in, 0), len(x), dst, x, 1)
	}
}

// The loops of gather and scatter are out of line, so that their variables stay in registers.
//
//go:noinline
func gather(dst, x, indices []float64) {
	nan := math.NaN()
	for i, index := range bitsOf(indices)[:len(dst)] {
		if k := index - graph.IndexZero; k < uint64(len(x)) {
			dst[i] = x[k]
		} else {
			dst[i] = nan
		}
	}
}

//go:noinline
func scatter(grad, adjoints, indices []float64, factor float64) {
	for i, index := range bitsOf(indices)[:len(adjoints)] {
		if k := index - graph.IndexZero; k < uint64(len(grad)) {
			grad[k] += float64(factor * adjoints[i])
		}
	}
}

func bitsOf(v []float64) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(v))), len(v))
}

// matrix returns the step's matrix, from the given row of the stripe on.
func (w *worker) matrix(in *instruction, row int) []float64 {
	return w.Data[in.Source][(w.lo+row)*in.Len:]
}

// addToGradient hands a stripe of adjoints to the gradient of the step's variables.
func (w *worker) addToGradient(in *instruction, grad []float64) {
	adjoints, factor := *in.v[0], *in.s[0]
	switch {
	case in.kernel == schedule.Scatter:
		scatter(grad, adjoints, *in.v[1], factor)
	case !w.program.Literal:
		w.Backend.MulTransVec(w.matrix(in, 0), len(grad), adjoints, grad, factor)
	default:
		for i, adjoint := range adjoints {
			w.addRow(grad, w.matrix(in, i), factor*adjoint)
		}
	}
}

// addRow adds a multiple of a matrix's row, whose zeros outweigh an infinite factor.
func (w *worker) addRow(dst, row []float64, factor float64) {
	if !math.IsInf(factor, 0) {
		w.Backend.Axpy(dst, row[:len(dst)], factor)
		return
	}
	for k := range dst {
		dst[k] += graph.StrongMul.Eval(factor, row[k])
	}
}

// writeJacobian hands stripes of adjoints to the stripe of the Jacobian, which starts at the step's first variable.
func (w *worker) writeJacobian(in *instruction, jac []float64) {
	adjoints, factor, n := *in.v[0], *in.s[0], w.Variables
	switch in.kernel {
	case schedule.SetColumns:
		w.setColumns(in, jac)
	case schedule.AddBand:
		for i, adjoint := range adjoints {
			jac[i*n+w.lo+i] += float64(factor * adjoint)
		}
	case schedule.AddEntries:
		for i, index := range bitsOf(*in.v[1])[:len(adjoints)] {
			if k := index - graph.IndexZero; k < uint64(in.Len) {
				jac[i*n+int(k)] += float64(factor * adjoints[i])
			}
		}
	case schedule.AddRows:
		for i, adjoint := range adjoints {
			w.addRow(jac[i*n:][:in.Len], w.matrix(in, i), factor*adjoint)
		}
	}
}

// setColumns turns one to four stripes into neighbouring columns.
func (w *worker) setColumns(in *instruction, jac []float64) {
	n := w.Variables
	x0 := *in.v[0]
	c0, c1, c2, c3 := *in.s[0], *in.s[1], *in.s[2], *in.s[3]
	switch in.Len {
	case 1:
		for i, x := range x0 {
			jac[i*n] = c0 * x
		}
	case 2:
		x1 := (*in.v[1])[:len(x0)]
		for i, x := range x0 {
			row := jac[i*n : i*n+2 : i*n+2]
			row[0], row[1] = c0*x, c1*x1[i]
		}
	case 3:
		x1, x2 := (*in.v[1])[:len(x0)], (*in.v[2])[:len(x0)]
		for i, x := range x0 {
			row := jac[i*n : i*n+3 : i*n+3]
			row[0], row[1], row[2] = c0*x, c1*x1[i], c2*x2[i]
		}
	case 4:
		x1, x2, x3 := (*in.v[1])[:len(x0)], (*in.v[2])[:len(x0)], (*in.v[3])[:len(x0)]
		for i, x := range x0 {
			row := jac[i*n : i*n+4 : i*n+4]
			row[0], row[1], row[2], row[3] = c0*x, c1*x1[i], c2*x2[i], c3*x3[i]
		}
	}
}
