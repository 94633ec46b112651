package expr_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver/expr"
)

type data = map[string][]float64

func spec(params string, d data) expr.Spec { return expr.Spec{Params: strings.Fields(params), Data: d} }

func mustCompile(t testing.TB, formula string, s expr.Spec) *expr.Expr {
	t.Helper()
	e, err := expr.Compile(formula, s)
	if err != nil {
		t.Fatalf("%.200s: %v", formula, err)
	}
	return e
}

func near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-14*min(math.Abs(a), math.Abs(b)) || math.IsNaN(a) && math.IsNaN(b)
}

func TestPrecedence(t *testing.T) {
	for formula, want := range map[string]float64{
		"-x^2": -9, "−x**2": -9, "2^x^2": 512, "2^-x": 0.125, "2**-x*8": 1, "x - 1 - 1": 1, "x/3/2": 0.5, "1 + 2*x": 7,
		"(1 + 2)*x": 9, "- -x": 3, "+x*-2": -6, "x*1e-1*.5E+1*2.": 3, "x\n\t+ pi": 3 + math.Pi, "x^0": 1,
		"y = x + 1; θ_2 = y*y; θ_2 - y;": 12, "min(x, 2) + max(x, 4) + pow(x, 2)": 15, "(-x)^3": -27, "(-x)^100/x^100": 1,
	} {
		if got := mustCompile(t, formula, spec("x", nil)).Sum(nil, []float64{3}); !near(got, want) {
			t.Errorf("%s is %v at 3, want %v", formula, got, want)
		}
	}
}

// Each case has one row, so its gradient is also its Jacobian.
func TestEdgesOfTheDomain(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		formula       string
		t, x, f, grad float64
	}{
		{"x^2 + t", 0, 0, 0, 0},
		{"(x + t)^2", 0, 0, 0, 0},
		{"(x + t)^3", 0, 0, 0, 0},
		{"(x + t)^1.5", 0, 0, 0, 0},
		{"(x + t)^1.7", 0, 0, 0, 0},
		{"x^t", 2, 0, 0, 0},
		{"x^t", 1, 0, 0, 1},
		{"x^t", 0, 0, 1, 0},
		{"x^t", 3, -2, -8, 12},
		{"t^x", 0, 0.5, 0, 0},
		{"t^x", 0, 2, 0, 0},
		{"(t/x)^0.5", 0, 2, 0, 0},
		{"(t/x)^(x/4)", 0, 2, 0, 0},
		{"sqrt(x*t)", 0, 2, 0, 0},
		{"sqrt(t*x + t*x^2)", 0, 2, 0, 0},
		{"sqrt((x - t)^4)", 1, 1, 0, 0},
		{"abs(x - t)^2", 1, 1, 0, 0},
		{"max(x - t, 0) - max(t - x, 0)", 1, 1, 0, 1},
		{"max(0, x - t)^1.2", 1, 0, 0, 0},
		{"max(log(x*t), -5)", 0, 1, -5, 0},
		{"exp(-x/t)", 0, 1, 0, 0},
		{"exp(-exp(x*t))", 1000, 1, 0, 0},
		{"1/(1 + exp(x*t))", 1000, 1, 0, 0},
		{"log(1/(1 + exp(x*t)))", 500, 1, -500, -500},
		{"log(t/(1 + exp(x*t)))", 500, 1, math.Log(500) - 500, -500},
		{"log(exp(-x*t)*exp(x*t/2))", 600, 1, -300, -300},
		{"t^x", 2, 0, 1, math.Ln2},
		{"t^x", 1, 3, 1, 0},
		{"x*lgamma(t)", 5, 1, math.Log(24), math.Log(24)},
		{"x*lgamma(t)", 261, 1, lgamma(261), lgamma(261)},
		{"lgamma(x*t)", 1, 1, 0, -0.5772156649015329},
		{"softplus(x*t)", 1000, 1, 1000, 1000},
		{"(x*t)^2", 1e200, 1e-200, 1, 2e200},
		{"exp(x*t)", 1000, 1, inf, inf},
		{"log(x*t)", 1, -1, nan, 0},
		{"0*sqrt(x*t)", 1, -1, nan, 0},
		{"t^x", -1, 0.5, nan, 0},
		{"log(x*t)^0", 1, -1, nan, 0},
		{"1^log(x*t)", 1, -1, nan, 0},
		{"max(log(x*t), 1)", 1, -1, nan, 0},
		{"max(log(x), t)", 1, -1, nan, 0},
		{"min(log(x*t), t)", 1, -1, nan, 0},
		{"min(t, log(x*t))", 1, -1, nan, 0},
	} {
		e, x := mustCompile(t, c.formula, spec("x", data{"t": {c.t}})), []float64{c.x}
		grad, r, jac := []float64{7}, []float64{7}, []float64{7}
		f := e.Sum(grad, x)
		e.Residuals(r, jac, x)
		if !near(f, c.f) || !near(r[0], c.f) || !math.IsNaN(c.f) && (!near(grad[0], c.grad) || !near(jac[0], c.grad)) {
			t.Errorf("%+v: got %v with the gradient %v, and %v with the Jacobian %v", c, f, grad, r, jac)
		}
	}
}

func TestZerosOfAMatrixOutweighAnInfiniteSlope(t *testing.T) {
	e := mustCompile(t, "sqrt(dot(A, w))", spec("w[2]", data{"A": {0, 0, 1, 3}}))
	x, grad, jac := []float64{1, 1}, make([]float64, 2), make([]float64, 4)
	e.Sum(grad, x)
	e.Residuals(make([]float64, 2), jac, x)
	if !slices.Equal(grad, []float64{0.25, 0.75}) || !slices.Equal(jac, []float64{0, 0, 0.25, 0.75}) {
		t.Errorf("the gradient is %v and the Jacobian %v", grad, jac)
	}
}

func TestAdditionsKeepTheirOrder(t *testing.T) {
	d := data{"t": {1e15 + 1}, "s": {1e15}, "y": {1}}
	for _, formula := range []string{"t - s + x", "x + (t - s)", "x - (s - t)", "(t - 1e15)/3*3 + x", "t - s + x*y", "y*x + (t*y - s)"} {
		if got := mustCompile(t, formula, spec("x", d)).Sum(nil, []float64{1e-3}); !near(got, 1.001) {
			t.Errorf("%s is %v, want 1.001", formula, got)
		}
	}
}

func TestTenMillionRowsSumToRounding(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under emulation")
	}
	const rows = 1e7
	e, grad := mustCompile(t, "x*(0.1 + 0*i)", expr.Spec{Params: []string{"x"}, Rows: rows}), []float64{0}
	if f := e.Sum(grad, []float64{3}); math.Abs(f/(0.3*rows)-1) > 2e-15 || math.Abs(grad[0]/(0.1*rows)-1) > 2e-15 {
		t.Errorf("the sum is %v and its gradient %v", f, grad[0])
	}
}

// longFormulas have every kind of leaf.
var longFormulas = []string{
	"(a*exp(-b*t) - y + w[0] + u[1])^2",
	"(a*u[i] - y)^2 + sqrt(b + (u[i+2] - u[i+1])^2) + w[1]*t",
	"z = dot(A, w) + u[k]; softplus(z) - y*z + a*b*w[k]",
	"(dot(A, w) - a*u[i] - b*u[i+1])^2",
	"sqrt(a*k + b*k) + w[0] + u[i]", // needs the literal form
}

func TestWorkersChangeNoBit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const rows = 70_001
	g := newGenerator(1, rows)
	x := g.vector(uAt + rows + 2)
	for _, formula := range longFormulas {
		var first []float64
		for _, g.spec.Workers = range []int{0, 2, 3, 1000} {
			e, results := mustCompile(t, formula, g.spec), make([]float64, len(x)+rows)
			e.Residuals(results[len(x):], nil, x)
			results = append(results, e.Sum(results[:len(x)], x))
			if first == nil {
				first = results
			}
			if !slices.Equal(results, first) {
				t.Errorf("%s: %d workers give other bits", formula, g.spec.Workers)
			}
		}
	}
}

func TestLongSumsAgreeWithTheJacobian(t *testing.T) {
	const rows = 20_001
	g := newGenerator(2, rows)
	g.spec.Params, g.spec.Workers = []string{"a", "w[3]"}, 2
	e := mustCompile(t, "(dot(A, w) - a*w[k] - t)^2", g.spec)
	x, got, want, r, jac := g.vector(4), make([]float64, 4), make([]float64, 5), make([]float64, rows), make([]float64, 4*rows)
	got = append(got, e.Sum(got, x))
	e.Residuals(r, jac, x)
	for k, entry := range jac {
		want[k%4] += entry
		want[4] += r[k/4] / 4
	}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-11 }) {
		t.Errorf("the gradient and the sum are %v, want %v", got, want)
	}
}

func TestFarOffsetsOverManyChunks(t *testing.T) {
	const rows = 50_000
	for _, offset := range []int{1, 4096, 9000, rows - 1, rows} {
		e := mustCompile(t, fmt.Sprintf("u[i]*u[i + %d]", offset), expr.Spec{Params: []string{fmt.Sprintf("u[%d]", rows+offset)}, Rows: rows, Workers: 2})
		x, grad, want := newGenerator(3, 1).vector(rows+offset), make([]float64, rows+offset), make([]float64, rows+offset)
		for i := range rows {
			want[i] += x[i+offset]
			want[i+offset] += x[i]
		}
		if e.Sum(grad, x); !slices.Equal(grad, want) {
			t.Errorf("the gradient is wrong for the offset %d", offset)
		}
	}
}

func TestCallsAllocateNothing(t *testing.T) {
	for _, rows := range []int{5, 600} {
		g := newGenerator(1, rows)
		for _, formula := range longFormulas {
			e := mustCompile(t, formula, g.spec)
			x, grad, r, jac := g.vector(e.Variables()), g.vector(e.Variables()), g.vector(rows), g.vector(rows*e.Variables())
			if n := testing.AllocsPerRun(1, func() { e.Sum(grad, x); e.Residuals(r, jac, x) }); n > 0 {
				t.Errorf("%s allocates %v times at %d rows", formula, n, rows)
			}
		}
	}
}

func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryDoesNotGrowWithTheRows(t *testing.T) {
	bytes := allocated(func() {
		mustCompile(t, "(u[i+1] - u[i]^2)^2 + exp(a*i)", expr.Spec{Params: []string{"a", "u[100000001]"}, Rows: 1e8})
	})
	if bytes > 200<<10 {
		t.Errorf("10⁸ rows take %d bytes", bytes)
	}
}

func TestDataIsReadAtEveryCall(t *testing.T) {
	d := data{"t": {1, 2}, "k": {0, 1}}
	e, x, grad := mustCompile(t, "log(t)*u[k]", spec("u[2]", d)), []float64{1, 10}, make([]float64, 2)
	d["t"][0], d["k"][1] = 2, 0
	if f := e.Sum(grad, x); !near(f, 2*math.Ln2) || !near(grad[0], f) || grad[1] != 0 {
		t.Errorf("got %v with the gradient %v", f, grad)
	}
	for _, d["k"][1] = range []float64{2, -1, 0.5, 1 << 32, 1e300, math.Inf(-1), math.NaN()} {
		r := make([]float64, 2)
		if e.Residuals(r, make([]float64, 4), x); !math.IsNaN(e.Sum(grad, x)) || math.IsNaN(r[0]) || !math.IsNaN(r[1]) {
			t.Errorf("the index %v gives %v", d["k"][1], r)
		}
	}
}

func TestAddJoinsParametersByName(t *testing.T) {
	s := spec("b w[2]", data{"A": {1, 2, 3, 4, 5, 6}})
	fit := mustCompile(t, "dot(A, w) + b", s)
	s.Params[0], s.Data["A"] = "spoilt", nil
	penalty := mustCompile(t, "c*w[i]^2", expr.Spec{Params: []string{"w[2]", "c"}, Rows: 2})
	e, err := expr.Add(fit, penalty)
	if err != nil {
		t.Fatal(err)
	}
	x, grad, r, jac := []float64{1, 2, 3, 10}, make([]float64, e.Variables()), make([]float64, e.Rows()), slices.Repeat([]float64{7}, 20)
	if f := e.Sum(grad, x); f != 187 || !slices.Equal(grad, []float64{3, 49, 72, 13}) {
		t.Errorf("the sum is %v and its gradient %v", f, grad)
	}
	e.Residuals(r, jac, x)
	if !slices.Equal(r, []float64{9, 19, 29, 40, 90}) || !slices.Equal(jac, []float64{1, 1, 2, 0, 1, 3, 4, 0, 1, 5, 6, 0, 0, 40, 0, 4, 0, 0, 60, 9}) {
		t.Errorf("the residuals are %v and their Jacobian %v", r, jac)
	}
}

func TestWrongLengthsPanicByName(t *testing.T) {
	e, one, two := mustCompile(t, "x*t", spec("x", data{"t": {1, 2}})), []float64{1}, []float64{1, 2}
	for name, call := range map[string]func(){
		"x": func() { e.Sum(one, two) }, "grad": func() { e.Sum(two, one) },
		"r": func() { e.Residuals(one, nil, one) }, "jac": func() { e.Residuals(two, one, one) },
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, "len("+name+")") {
					t.Errorf("a wrong %s gives %s", name, got)
				}
			}()
			call()
		}()
	}
}

// Fused, one of the two products is rounded and the other is not, and their difference may fall below 0.
func TestFusingLeavesNoRowOutsideTheDomain(t *testing.T) {
	d := data{"t": {0.7, 0.3, 1.1, 0.9}, "y": {0.7, 0.3, 1.1, 0.9}}
	for _, formula := range []string{"sqrt(-x*y + x*t)", "sqrt(x*(t/y*0.7) - x*0.7)", "sqrt(x*(t/y*0.9) - x*0.9)"} {
		if f := mustCompile(t, formula, spec("x", d)).Sum(nil, []float64{0.1}); !(f < 1e-7) {
			t.Errorf("%s is %v, want 0", formula, f)
		}
	}
}
