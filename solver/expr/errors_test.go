package expr_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr"
)

var sampleData = data{
	"t": {1, 2, 3}, "k": {0, 2, 1}, "half": {0, 0.5, 1}, "short": {1, 2}, "empty": {}, "holed": {1, 2, math.NaN()},
	"A": {1, 2, 3, 4, 5, 6, 7, 8, 9}, "B": {1, 2, 3, 4, math.NaN(), 6},
}

func mustRefuse(t *testing.T, what string, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), part) {
			t.Errorf("%.60s: got %v, want ErrInvalid with %q", what, err, part)
		}
	}
}

func TestMistakesAreNamedAndPlaced(t *testing.T) {
	for _, c := range []struct {
		formula, params string
		position        int
		message         string
	}{
		{"", "a", 1, "the formula ends"},
		{"a +", "a", 4, "the formula ends"},
		{"(a", "a", 3, "or )"},
		{"a)", "a", 2, `found ")"`},
		{"2a", "a", 2, "expected an operator"},
		{"θ $ 1", "θ", 3, `found "$"`},
		{"a*1.2.3", "a", 3, "not a finite number"},
		{"a*1e999", "a", 3, "not a finite number"},
		{"z = a", "a", 6, "must end with the row's value"},
		{"z = a z", "a", 7, "or ;"},
		{"z = a; z = t; z", "a", 8, "already names"},
		{"a = t; a", "a", 1, "is a parameter"},
		{"z = z + a; z", "a", 5, "unknown name"},
		{"t/sigam + tau", "sigma tau", 3, `the nearest is "sigma"`},
		{"a*T", "a", 3, `the nearest is "t"`},
		{"sqtr(a)", "a", 1, `the nearest is "sqrt"`},
		{"exp + a", "a", 1, "is a function"},
		{"exp[a]", "a", 1, "is a function"},
		{"exp(a, t)", "a", 1, "one argument"},
		{"max(a)", "a", 1, "two arguments"},
		{"a*t", "a t", 3, "both Params and Data"},
		{"a*t + short", "a", 7, `"short" has 2 rows, but "t" has 3`},
		{"a*empty", "a", 3, "no rows"},
		{"a*holed", "a", 3, "NaN in row 2"},
		{"dot(B, w)", "w[3]", 5, "NaN in row 1"},
		{"dot(A, w)", "w[2]", 5, "rows of 2"},
		{"dot(A, w) + short", "w[3]", 13, `but "A" has 3`},
		{"dot(A, a)", "a", 8, "not a vector"},
		{"dot(w, w)", "w[3]", 5, "not a matrix"},
		{"dot(C, w)", "w[3]", 5, "unknown name"},
		{"dot(A, 2*w[0])", "w[3]", 9, "two names"},
		{"w*t", "w[3]", 1, "give it an index"},
		{"a*t[i]", "a", 3, "not a vector parameter"},
		{"w[i]", "w[3]", 3, "set Rows"},
		{"w[3]", "w[3]", 1, "out of the range 0 to 2"},
		{"w[-1]", "w[3]", 1, "out of the range"},
		{"w[1e300]", "w[3]", 1, "out of the range"},
		{"w[0.5]", "w[3]", 1, "not whole"},
		{"t*w[i + 0.5]", "w[3]", 3, "not whole"},
		{"t*w[i+1]", "w[3]", 3, "is 3 in row 2"},
		{"t*w[i-1]", "w[3]", 3, "is -1 in row 0"},
		{"w[t]", "w[3]", 1, "is 3 in row 2"},
		{"w[half]", "w[3]", 1, "not whole in row 1"},
		{"w[w[0]]", "w[3]", 1, "an index must be"},
		{"w[k*k]", "w[9]", 1, "an index must be"},
		{strings.Repeat("(", 201) + "a" + strings.Repeat(")", 201), "a", 202, "limit of 200"},
		{strings.Repeat("-", 99_999) + "a", "a", 202, "limit of 200"},
		{strings.Repeat("a+", 50_000) + "a", "a", 100_001, "limit of 100000"},
	} {
		_, err := expr.Compile(c.formula, spec(c.params, sampleData))
		mustRefuse(t, c.formula, err, fmt.Sprintf("position %d of", c.position), c.message)
	}
}

func TestMistakesInTheSpec(t *testing.T) {
	for message, s := range map[string]expr.Spec{
		"Params is empty":       {},
		`Params[1] is "w[0]"`:   spec("a w[0]", sampleData),
		`Params[0] is "w[2"`:    spec("w[2", sampleData),
		`Params[0] is "2a"`:     spec("2a", sampleData),
		`"a" twice`:             spec("a a[2]", sampleData),
		`use the parameter "b"`: spec("a b", sampleData),
		"but Rows is 4":         {Params: []string{"a"}, Data: sampleData, Rows: 4},
		"Rows is -1":            {Params: []string{"a"}, Rows: -1},
		"Workers is -1":         {Params: []string{"a"}, Workers: -1},
		"more variables":        spec(fmt.Sprintf("a w[%d]", math.MaxInt), sampleData),
	} {
		_, err := expr.Compile("a*t", s)
		mustRefuse(t, message, err, message)
	}
	_, err := expr.Compile("z = b*t; a", spec("a b", sampleData))
	mustRefuse(t, "a parameter in an unused term", err, `use the parameter "b"`)
}

func TestMistakesInAdd(t *testing.T) {
	two, three := mustCompile(t, "w[0]", spec("w[2]", nil)), mustCompile(t, "w[0]", spec("w[3]", nil))
	for message, terms := range map[string][]*expr.Expr{"at least one": nil, "term 1": {two, nil}, "another shape": {two, three}} {
		_, err := expr.Add(terms...)
		mustRefuse(t, message, err, message)
	}
}

// The work of Compile is measured by the memory that it takes, which no load on the machine changes.
func TestLongFormulasCompileInLinearSpace(t *testing.T) {
	for _, piece := range []string{"z%[2]d=z%[1]d*z%[1]d+a;", "z%[2]d=z%[1]d+exp(a*t-%[1]d);", "z%[2]d=z%[1]d*(a+%[1]d);"} {
		size := func(terms int) uint64 {
			var formula strings.Builder
			for k := range terms {
				fmt.Fprintf(&formula, piece, k, k+1)
			}
			return allocated(func() { mustCompile(t, fmt.Sprint("z0=t;", &formula, "z", terms), spec("a", sampleData)) })
		}
		if short, long := size(300), size(3000); long > 25*short {
			t.Errorf("%s: ten times the terms take %d bytes in place of %d", piece, long, short)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, formula := range []string{
		"z = (t - a)/w[1]; exp(-z^2/2) - k", "softplus(dot(A, w)) - a**-2", "max(w[k], w[2-i])^a;", "lgamma(a)*w[i]/t", "a[", "1e+", "\xff",
	} {
		f.Add(formula)
	}
	f.Fuzz(func(t *testing.T, formula string) {
		// The ending uses each parameter, so that more inputs are run.
		for _, formula := range []string{formula, formula + "+a*w[0]"} {
			e, err := expr.Compile(formula, spec("a w[3]", sampleData))
			if err != nil {
				mustRefuse(t, formula, err, "formula")
				continue
			}
			x := []float64{0.7, -1.1, 0, 2.3}
			e.Sum(make([]float64, 4), x)
			e.Residuals(make([]float64, e.Rows()), make([]float64, 4*e.Rows()), x)
		}
	})
}
