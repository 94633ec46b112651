package squares

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

// The gradients are compared, since some of package problems' sums have a constant.
func TestSuitesMatchPackageProblems(t *testing.T) {
	objectives := map[string]func(grad, x []float64) float64{}
	for _, p := range problems.All() {
		objectives[p.Name] = p.Eval
	}
	for _, suite := range []string{"fits", "fits-heldout"} {
		cases, err := problems.Suite(suite)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range cases {
			objectives[c.Name] = c.Eval
		}
	}
	all, rng := Suites(8), rand.New(rand.NewPCG(1, 1))
	if len(all) != len(catalogue)+len(curves) {
		t.Errorf("%d problems, want %d", len(all), len(catalogue)+len(curves))
	}
	for _, p := range all {
		x, n := slices.Clone(p.Start), len(p.Start)
		for j := range x {
			x[j] = (x[j] + 1e-4) * (1 + rng.Float64()/10)
		}
		want, r, jac := make([]float64, n), make([]float64, p.Rows), make([]float64, p.Rows*n)
		objectives[strings.Split(p.Name, "/")[0]](want, x)
		p.Eval(r, jac, x)
		for j := range x {
			var got, size float64
			for i, e := range r {
				got, size = got+2*e*jac[i*n+j], size+math.Abs(e*jac[i*n+j])
			}
			if !(math.Abs(got-want[j]) <= 1e-9*size) {
				t.Errorf("%s: grad[%d] is %g, want %g", p.Name, j, got, want[j])
			}
		}
	}
}

// The values are those of Moré, Garbow and Hillstrom's minima.
func TestMGHAtKnownMinima(t *testing.T) {
	known := map[string][]float64{ // x, and then f
		"bard×1": {0.08241056, 1.133036, 2.343695, 8.21487e-3}, "gaussian×1": {0.3989561, 1.0000191, 0, 1.12793e-8},
		"jennrich-sampson×1": {0.257825, 0.257825, 124.362}, "brown-dennis×1": {-11.59444, 13.20363, -0.4034395, 0.2367788, 85822.2},
		"gulf×1": {50, 25, 1.5, 0}, "box×1": {1, 10, 1, 0}, "helical-valley×1": {1, 0, 0, 0}, "biggs×1": {1, 10, 1, 5, 4, 3, 0},
	}
	for _, p := range MGH(1) {
		if v, ok := known[p.Name]; ok {
			if got, want := p.Cost(v[:len(v)-1]), v[len(v)-1]; !(math.Abs(got-want) <= 1e-5*want+1e-25) {
				t.Errorf("%s: f is %g, want %g", p.Name, got, want)
			}
			delete(known, p.Name)
		}
	}
	if len(known) > 0 {
		t.Errorf("missing: %v", known)
	}
}
