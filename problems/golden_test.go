package problems_test

import (
	"math"
	"testing"
)

// golden.csv comes from an independent NumPy implementation of the formulas.
func TestGoldenValues(t *testing.T) {
	covered := map[string]bool{}
	for _, row := range readCSV(t, "golden.csv") {
		name, n, point := row[0], int(number(t, row[1])), row[2]
		covered[name] = true
		p := problem(t, name)
		x := startOf(t, p, n)
		if point == "ramp" {
			for i := range x {
				x[i] += 0.1 * math.Sin(float64(i+1))
			}
		}
		g := poisoned(n)
		f := p.Eval(g, x)
		wantF, wantNorm := number(t, row[3]), number(t, row[4])
		check := func(what string, got, want, tol float64) {
			if !(math.Abs(got-want) <= tol) {
				t.Errorf("%s, n = %d, at %s: %s = %.17g, want %.17g", name, n, point, what, got, want)
			}
		}
		check("f", f, wantF, 1e-12*math.Abs(wantF))
		check("‖g‖", math.Sqrt(dot(g, g)), wantNorm, 1e-10*wantNorm)
		check("g₁", g[0], number(t, row[5]), 1e-10*wantNorm)
		check("gₙ", g[n-1], number(t, row[6]), 1e-10*wantNorm)
	}
	if len(covered) != 75 {
		t.Errorf("golden.csv covers %d problems, want 75", len(covered))
	}
}
