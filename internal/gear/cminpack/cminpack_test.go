package cminpack

import (
	"math"
	"testing"
)

func TestRosenbrock(t *testing.T) {
	s, err := New(3, 2)
	if !Available && err != nil {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	var calls Counts
	x := []float64{-1.2, 1}
	counts := s.Minimize(ByColumns(func(r, jac, x []float64) {
		if r[0], r[1], r[2] = 10*(x[1]-x[0]*x[0]), 1-x[0], 0; jac == nil {
			calls.Residuals++
			return
		}
		calls.Jacobians++
		copy(jac, []float64{-20 * x[0], 10, -1, 0, 0, 0})
	}, 3, 2), x)
	if math.Abs(x[0]-1)+math.Abs(x[1]-1) > 1e-12 || counts != calls {
		t.Errorf("x is %v after %v, of which %v were seen", x, counts, calls)
	}
	Cross(1)
	if _, err := New(1, 2); err == nil {
		t.Error("lmder needs as many rows as parameters")
	}
}
