package machine

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// whole returns an index as an int, if it is a whole number from 0 up to n. The data may
// have changed since it was checked.
func whole(index float64, n int) (int, bool) {
	k := int(index)
	return k, uint(k) < uint(n) && float64(k) == index
}

// read runs a step that fills a register from the row, the variables or a matrix.
func (w *worker) read(step *schedule.Step, lo int) {
	dst, x := w.registers[step.Dst], w.x[step.At:][:step.Len]
	switch step.Kernel {
	case schedule.Count:
		for i := range dst {
			dst[i] = float64(lo + i)
		}
	case schedule.Gather:
		for i, index := range w.registers[step.In[0]][:len(dst)] {
			if k, ok := whole(index, len(x)); ok {
				dst[i] = x[k]
			} else {
				dst[i] = math.NaN()
			}
		}
	case schedule.MulVec:
		clear(dst)
		w.Backend.MulVec(w.matrix(step, lo), len(x), dst, x, 1)
	}
}

// matrix returns the step's matrix, from the given row on.
func (w *worker) matrix(step *schedule.Step, row int) []float64 {
	return w.Data[step.Source][row*step.Len:]
}

// addToGradient hands a stripe of adjoints to the gradient of the step's variables.
func (w *worker) addToGradient(step *schedule.Step, lo int, grad []float64) {
	adjoints, factor := w.registers[step.In[0]], w.scalars[step.S[0]]
	switch {
	case step.Kernel == schedule.Scatter:
		for i, index := range w.registers[step.In[1]][:len(adjoints)] {
			if k, ok := whole(index, len(grad)); ok {
				grad[k] += float64(factor * adjoints[i])
			}
		}
	case step.Op == graph.Mul:
		w.Backend.MulTransVec(w.matrix(step, lo), len(grad), adjoints, grad, factor)
	default:
		for i, adjoint := range adjoints {
			w.addRow(grad, w.matrix(step, lo+i), factor*adjoint)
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

// writeJacobian hands stripes of adjoints to the rows of the Jacobian that start at row lo.
func (w *worker) writeJacobian(step *schedule.Step, lo int, jac []float64) {
	adjoints, factor, n := w.registers[step.In[0]], w.scalars[step.S[0]], w.Variables
	jac = jac[step.At:]
	switch step.Kernel {
	case schedule.SetColumns:
		w.setColumns(step, jac)
	case schedule.AddBand:
		for i, adjoint := range adjoints {
			jac[i*n+lo+i] += float64(factor * adjoint)
		}
	case schedule.AddEntries:
		for i, index := range w.registers[step.In[1]][:len(adjoints)] {
			if k, ok := whole(index, step.Len); ok {
				jac[i*n+k] += float64(factor * adjoints[i])
			}
		}
	case schedule.AddRows:
		for i, adjoint := range adjoints {
			w.addRow(jac[i*n:][:step.Len], w.matrix(step, lo+i), factor*adjoint)
		}
	}
}

// setColumns turns one to four stripes into neighbouring columns.
func (w *worker) setColumns(step *schedule.Step, jac []float64) {
	r, s, n := w.registers, w.scalars, w.Variables
	x0 := r[step.In[0]]
	c0, c1, c2, c3 := s[step.S[0]], s[step.S[1]], s[step.S[2]], s[step.S[3]]
	switch step.Len {
	case 1:
		for i, x := range x0 {
			jac[i*n] = c0 * x
		}
	case 2:
		x1 := r[step.In[1]][:len(x0)]
		for i, x := range x0 {
			row := jac[i*n : i*n+2 : i*n+2]
			row[0], row[1] = c0*x, c1*x1[i]
		}
	case 3:
		x1, x2 := r[step.In[1]][:len(x0)], r[step.In[2]][:len(x0)]
		for i, x := range x0 {
			row := jac[i*n : i*n+3 : i*n+3]
			row[0], row[1], row[2] = c0*x, c1*x1[i], c2*x2[i]
		}
	case 4:
		x1, x2, x3 := r[step.In[1]][:len(x0)], r[step.In[2]][:len(x0)], r[step.In[3]][:len(x0)]
		for i, x := range x0 {
			row := jac[i*n : i*n+4 : i*n+4]
			row[0], row[1], row[2], row[3] = c0*x, c1*x1[i], c2*x2[i], c3*x3[i]
		}
	}
}
