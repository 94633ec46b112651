package lbfgs_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/box"
	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
	"github.com/hybridcg/hybridcg/problems"
)

var record = flag.Bool("record", false, "rewrite problems/testdata/lbfgsb.csv")

func newSolver(t *testing.T, m lbfgs.Method, c problems.Case) *lbfgs.Solver {
	s, err := lbfgs.New(m, c)
	if (err == nil) != lbfgs.Available {
		t.Fatalf("Available is %t, but New returns %v", lbfgs.Available, err)
	}
	if err != nil {
		t.Skip(err)
	}
	return s
}

// bowl is Σ (i + 1)(xᵢ − 1)².
func bowl(grad, x []float64) (f float64) {
	for i, v := range x {
		grad[i] = 2 * float64(i+1) * (v - 1)
		f += grad[i] * (v - 1) / 2
	}
	return f
}

func TestEveryCodeMeetsTheToleranceAndCountsItsCalls(t *testing.T) {
	c := problems.Case{N: 50, Eval: bowl}
	for _, code := range []lbfgs.Code{lbfgs.LBFGSB, lbfgs.MoreThuente, lbfgs.Backtracking} {
		method := lbfgs.Method{Code: code, Memory: 5}
		s := newSolver(t, method, c)
		for range 2 {
			x, calls := make([]float64, c.N), 0
			counts := s.Minimize(func(grad, x []float64) float64 { calls++; return bowl(grad, x) }, x)
			_, norm := box.Judge(c, x)
			if !(1e-8 < norm && norm <= 1e-6) || counts.Evaluations != calls || counts.Iterations < calls/2 || counts.Iterations >= calls {
				t.Errorf("%v: ‖g‖ = %g and %+v after %d calls", method, norm, counts, calls)
			}
		}
	}
}

func TestLBFGSBKeepsEachKindOfBound(t *testing.T) {
	inf := math.Inf(1)
	c := problems.Case{N: 5, Eval: bowl, Lower: []float64{-inf, 2, -inf, -3, 3}, Upper: []float64{inf, inf, -2, 0.5, 4}}
	x := []float64{9, 9, -9, 0, 4}
	newSolver(t, lbfgs.Method{Memory: 5}, c).Minimize(bowl, x)
	for i, want := range []float64{1, 2, -2, 0.5, 3} {
		if !(math.Abs(x[i]-want) <= 1e-6) {
			t.Errorf("x[%d] = %g, want %g", i, x[i], want)
		}
	}
}

func TestBadCasesNeverReachC(t *testing.T) {
	one := []float64{0}
	for name, bad := range map[string]struct {
		lbfgs.Method
		problems.Case
	}{
		"no variables":       {lbfgs.Method{Memory: 5}, problems.Case{}},
		"no memory":          {lbfgs.Method{}, problems.Case{N: 1}},
		"over 32 bits":       {lbfgs.Method{Memory: 5}, problems.Case{N: 1 << 30}},
		"short bounds":       {lbfgs.Method{Memory: 5}, problems.Case{N: 2, Upper: one}},
		"bounds on libLBFGS": {lbfgs.Method{Code: lbfgs.MoreThuente, Memory: 5}, problems.Case{N: 1, Lower: one}},
	} {
		if _, err := lbfgs.New(bad.Method, bad.Case); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// The counts depend on the rounding of the BLAS, so they are recorded and not compared.
// Ten steps are SciPy's default, and the authors recommend 3 to 20.
func TestRecord(t *testing.T) {
	if !*record {
		t.Skip("needs -record")
	}
	var table strings.Builder
	table.WriteString("suite,problem,n,memory,solved,iterations,evaluations,f,grad_norm\n")
	for _, suite := range []string{"bounded", "raw"} {
		cases, err := problems.Suite(suite)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range cases {
			for _, memory := range []int{5, 10, 20} {
				x, solved := c.X0(), 0
				counts := newSolver(t, lbfgs.Method{Memory: memory}, c).Minimize(c.Eval, x)
				f, norm := box.Judge(c, x)
				if norm <= 1e-6 {
					solved = 1
				}
				fmt.Fprintf(&table, "%s,%s,%d,%d,%d,%d,%d,%.15g,%.2g\n", suite, c.Name, c.N, memory, solved, counts.Iterations, counts.Evaluations, f, norm)
			}
		}
	}
	if err := os.WriteFile("../../../problems/testdata/lbfgsb.csv", []byte(table.String()), 0o644); err != nil {
		t.Fatal(err)
	}
}
