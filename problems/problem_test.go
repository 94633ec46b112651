package problems_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

func TestEveryNameAndAliasFindsItsProblem(t *testing.T) {
	all := problems.All()
	if len(all) != 75 {
		t.Errorf("%d problems, want 75", len(all))
	}
	for i, p := range all {
		if i > 0 && all[i-1].Name >= p.Name {
			t.Errorf("%s follows %s", p.Name, all[i-1].Name)
		}
		if p.Source == "" {
			t.Errorf("%s has no source", p.Name)
		}
		for _, name := range append(p.Aliases, p.Name) {
			if got := problem(t, strings.ToUpper(name)).Name; got != p.Name {
				t.Errorf("%q finds %s, want %s", name, got, p.Name)
			}
		}
		if x := startOf(t, p, p.DefaultSize()); math.IsNaN(p.Eval(make([]float64, len(x)), x)) {
			t.Errorf("%s is NaN at its default start", p.Name)
		}
	}
}

func TestNamesAsHamodaPrintsThem(t *testing.T) {
	printed := strings.Split("Three Hump,Leon function,Treccani,Zettl,Booth,Matyas function,Six Hump,Extended Wood,"+
		"Quartic function,Colville function,Perturbed Quadratic,Extended Powell,Quadrtic QF2,Diagonal 2,Diagonal 4,"+
		"Extended Quadratic Penalty QP2,Extended Himmelblau,Extended Rosenbrock,Shallow,Extended Tridiagonal1,"+
		"Generlyzed Tridiagonal1,Extended white & Holst,Generalized Quartic,Generlized Tridiagonal2,Fletcher,"+
		"Extended Denschnb,Sum Squares,Hager,Raydan1,Extended Penalty,Extended Beale,Quadratic QF1", ",")
	row, previous := -1, ""
	for _, c := range suite(t, "prphrm") {
		if c.Name != previous {
			row, previous = row+1, c.Name
			if got := problem(t, printed[row]).Name; got != c.Name {
				t.Errorf("%q finds %s, want %s", printed[row], got, c.Name)
			}
		}
	}
}

func TestUnknownNameListsValidNames(t *testing.T) {
	_, err := problems.ByName("rosenbrok")
	for _, p := range problems.All() {
		if err == nil || !strings.Contains(err.Error(), p.Name) {
			t.Fatalf("error %v does not list %s", err, p.Name)
		}
	}
}

func TestAliasesAreCopies(t *testing.T) {
	problem(t, "rosex").Aliases[0] = "changed"
	if got := problem(t, "rosex").Aliases[0]; got != "Extended Rosenbrock" {
		t.Errorf("alias = %q after a caller changed its copy", got)
	}
}

func TestInvalidSizes(t *testing.T) {
	for _, c := range []struct {
		name, sizes string
		invalid     []int
	}{
		{"booth", "n = 2", []int{0, 1, 3, 4}},
		{"dqdrtic", "n >= 3", []int{-1, 0, 2}},
		{"rosex", "n = 2, 4, 6, ...", []int{-2, 0, 1, 7}},
		{"dixmaana", "n = 3, 6, 9, ...", []int{-3, 0, 4, 8}},
		{"woods", "n = 4, 8, 12, ...", []int{0, 2, 6, 9}},
	} {
		p := problem(t, c.name)
		if got := p.Sizes(); got != c.sizes {
			t.Errorf("%s: Sizes() = %q, want %q", c.name, got, c.sizes)
		}
		for _, n := range c.invalid {
			if _, err := p.Start(n); err == nil || !strings.Contains(err.Error(), c.sizes) {
				t.Errorf("%s: Start(%d) gives error %v, want one with %q", c.name, n, err, c.sizes)
			}
			if _, known := p.Minimum(n); known {
				t.Errorf("%s: Minimum(%d) is known", c.name, n)
			}
			if f := p.Eval(make([]float64, max(n, 0)), make([]float64, max(n, 0))); !math.IsNaN(f) {
				t.Errorf("%s: f = %g at n = %d, want NaN", c.name, f, n)
			}
		}
	}
	if _, err := problem(t, "raydan1").Start(math.MaxInt); err == nil {
		t.Error("Start(math.MaxInt) gives no error")
	}
}

func TestZeroProblem(t *testing.T) {
	var p problems.Problem
	if _, err := p.Start(2); err == nil {
		t.Error("Start gives no error")
	}
	if f := p.Eval(make([]float64, 2), make([]float64, 2)); !math.IsNaN(f) {
		t.Errorf("f = %g, want NaN", f)
	}
	if _, known := p.Minimum(2); known || p.Sizes() != "none" || p.DefaultSize() != 0 {
		t.Errorf("known = %v, Sizes() = %q, DefaultSize() = %d", known, p.Sizes(), p.DefaultSize())
	}
}
