package problems_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

func clip(c problems.Case, i int, v float64) float64 {
	if c.Lower != nil {
		v = max(v, c.Lower[i])
	}
	if c.Upper != nil {
		v = min(v, c.Upper[i])
	}
	return v
}

func TestOnlyTheBoundedSuiteHasBounds(t *testing.T) {
	for _, name := range problems.SuiteNames() {
		for _, c := range suite(t, name) {
			if (c.Lower != nil || c.Upper != nil) != (name == "bounded") {
				t.Errorf("%s: %s has %d lower and %d upper bounds", name, c.Name, len(c.Lower), len(c.Upper))
			}
		}
	}
}

func TestBoundedCasesStartInsideTheirBoxes(t *testing.T) {
	for _, c := range suite(t, "bounded") {
		if c.Lower != nil && len(c.Lower) != c.N || c.Upper != nil && len(c.Upper) != c.N {
			t.Fatalf("%s, n = %d has %d lower and %d upper bounds", c.Name, c.N, len(c.Lower), len(c.Upper))
		}
		for i, v := range c.X0() {
			if clip(c, i, v) != v || clip(c, i, math.Inf(-1)) > v {
				t.Errorf("%s, n = %d: x[%d] = %g is outside its bounds", c.Name, c.N, i, v)
			}
		}
	}
}

func TestMembranesHaveTheirPublishedMinima(t *testing.T) {
	cases := suite(t, "bounded")
	for _, published := range []struct {
		name     string
		n        int
		f, slack float64
	}{
		{"torsion", 2500, -0.418087, 1e-6}, // the COPS collection
		{"bearing", 10000, -0.18057, 1e-5}, // CUTEst's JNLBRNG1, whose 100 × 100 points include the rim
	} {
		c := cases[slices.IndexFunc(cases, func(c problems.Case) bool { return c.Name == published.name && c.N == published.n })]
		// Projected gradient steps with momentum. Twice the largest curvature bounds a membrane's eigenvalues.
		x, last, g, step := c.X0(), c.X0(), poisoned(c.N), 1/slices.Max(curvatures(c))
		for range 1000 {
			c.Eval(g, x)
			for i, v := range x {
				x[i], last[i] = clip(c, i, v-step*g[i]+0.95*(v-last[i])), v
			}
		}
		if got := c.Eval(g, x); !(math.Abs(got-published.f) <= published.slack) {
			t.Errorf("%s: the minimum is %.7f, want %g", c.Name, got, published.f)
		}
	}
}
