package expr_test

import (
	"math"
	"slices"
	"testing"
)

// A tally compares results with their references, and counts those that a bound made worth comparing.
type tally struct{ compared, all int }

// agrees passes over a reference that is not finite, or is too ill-conditioned to judge by.
func (c *tally) agrees(got, want, bound float64) bool {
	c.all++
	if !(bound < 1e6*(1+math.Abs(want))) || !(math.Abs(want) < 1e100) {
		return true
	}
	c.compared++
	return math.Abs(got-want) <= 1e-13*bound+1e-300
}

func TestRandomFormulasAgreeWithDualNumbers(t *testing.T) {
	formulas := 4000
	if testing.Short() {
		formulas = 200
	}
	var c tally
	for seed := range uint64(formulas) {
		rows := []int{1, 3, 19, 7, 2, 35}[seed%6]
		if seed%100 == 0 {
			rows = 600 // more than a stripe
		}
		g := newGenerator(seed, rows)
		f := g.formula()
		e := mustCompile(t, f.text, g.spec)
		n := e.Variables()
		x, grad, r, alone, jac := g.vector(n), g.vector(n), g.vector(rows), g.vector(rows), g.vector(rows*n)
		sum := e.Sum(grad, x)
		e.Residuals(r, jac, x)
		e.Residuals(alone, nil, x)

		for _, along := range slices.Compact([]int{0, 1, 2, 3, 4, 5, 6, 7, n / 2, n - 2, n - 1}) {
			var total dual
			for row := range rows {
				want := f.eval(point{x, row, along})
				total = total.plus(want)
				if !c.agrees(r[row], want.v, want.vBound) || !c.agrees(alone[row], want.v, want.vBound) {
					t.Fatalf("seed %d: %s: row %d is %v, and alone %v, want %v", seed, f.text, row, r[row], alone[row], want.v)
				}
				if got := jac[row*n+along]; !c.agrees(got, want.d, want.dBound+math.Abs(want.d)+0*want.vBound) {
					t.Fatalf("seed %d: %s: jac[%d, %d] is %v, want %v", seed, f.text, row, along, got, want.d)
				}
			}
			if !c.agrees(sum, total.v, total.vBound) || !c.agrees(e.Sum(nil, x), total.v, total.vBound) {
				t.Fatalf("seed %d: %s: the sum is %v, want %v", seed, f.text, sum, total.v)
			}
			if !c.agrees(grad[along], total.d, total.dBound+0*total.vBound) {
				t.Fatalf("seed %d: %s: grad[%d] is %v, want %v", seed, f.text, along, grad[along], total.d)
			}
		}
	}
	if c.compared < c.all*3/4 {
		t.Errorf("only %d of %d results had a finite reference", c.compared, c.all)
	}
}
