package problems_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

// descend runs dense BFGS with step halving from x, and returns the least value found.
func descend(p problems.Problem, x []float64) float64 {
	n := len(x)
	inverse := make([][]float64, n)
	for i := range inverse {
		inverse[i] = make([]float64, n)
		inverse[i][i] = 1
	}
	times := func(v []float64) []float64 {
		product := make([]float64, n)
		for i := range product {
			product[i] = dot(inverse[i], v)
		}
		return product
	}
	g, gNew, xNew, s, y := poisoned(n), poisoned(n), poisoned(n), poisoned(n), poisoned(n)
	f := p.Eval(g, x)
	for range 5000 {
		d, fNew := times(g), math.Inf(1)
		for step := min(1, 0.5/math.Sqrt(dot(d, d))); !(fNew < f); step /= 2 {
			if step < 1e-20 {
				return f
			}
			for i := range x {
				xNew[i] = x[i] - step*d[i]
			}
			fNew = p.Eval(gNew, xNew)
		}
		for i := range x {
			s[i], y[i] = xNew[i]-x[i], gNew[i]-g[i]
		}
		if sy := dot(s, y); sy > 0 {
			hy := times(y)
			scale := 1 + dot(y, hy)/sy
			for i := range n {
				for j := range n {
					inverse[i][j] += (scale*s[i]*s[j] - s[i]*hy[j] - hy[i]*s[j]) / sy
				}
			}
		}
		f, x, xNew, g, gNew = fNew, xNew, x, gNew, g
	}
	return f
}

func TestDescentReachesKnownMinima(t *testing.T) {
	// From the standard start these end at a local minimum or a saddle, or run away.
	basins := map[string][]float64{
		"eg2":       {1.93, 1.94, 1.94, 1.94, 1.94, 1.94, 1.94, 1.94, 1.94, 1.94, 1.94, 2.17},
		"himmelbg":  {0.1},
		"penalty1":  {1},
		"qp2":       {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9},
		"sine":      {2.43},
		"sixhump":   {0.1, -0.7},
		"threehump": {0.3},
	}
	checked := 0
	for _, p := range problems.All() {
		n := min(12, p.DefaultSize())
		if p.Name == "pen2" {
			n = 10
		}
		want, known := p.Minimum(n)
		if !known {
			continue
		}
		checked++
		x := startOf(t, p, n)
		if basin, ok := basins[p.Name]; ok {
			x = slices.Repeat(basin, n)[:n]
		}
		if got := descend(p, x); !(math.Abs(got-want) <= 1e-7*math.Abs(want)+1e-12) {
			t.Errorf("%s, n = %d: descent reaches %.12g, Minimum is %.12g", p.Name, n, got, want)
		}
	}
	if checked != 69 {
		t.Errorf("%d minima are known, want 69", checked)
	}
}

func TestMinimaThatDependOnSize(t *testing.T) {
	for _, c := range []struct {
		name string
		n    int
		want float64
	}{
		{"pen1", 4, 2.2499775e-5},
		{"pen1", 10, 7.0876515e-5},
		{"expenalty", 12, 5.83362548355},
		{"qf2", 12, -1.01020822988},
		{"lin", 100, 400},
		{"lin", 1000, 0},
	} {
		if got, known := problem(t, c.name).Minimum(c.n); !known || math.Abs(got-c.want) > 1e-7*math.Abs(c.want) {
			t.Errorf("%s: Minimum(%d) = %g, %v, want %g", c.name, c.n, got, known, c.want)
		}
	}
	if f, known := problem(t, "pen2").Minimum(120); known || !math.IsNaN(f) {
		t.Errorf("pen2: Minimum(120) = %g, %v, want NaN, false", f, known)
	}
}

func TestLinWithMoreVariablesThanRows(t *testing.T) {
	const n = 1000
	x, g := slices.Repeat([]float64{1 / (1 - n/250.0)}, n), poisoned(n)
	if f := problem(t, "lin").Eval(g, x); !(f < 1e-20 && dot(g, g) < 1e-18) {
		t.Errorf("f = %g and ‖g‖² = %g at the minimiser", f, dot(g, g))
	}
}
