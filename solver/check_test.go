package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
)

// checkSum is offset + Σ term(i, xᵢ), where term returns a value and its derivative.
func checkSum(offset float64, term func(i int, v float64) (float64, float64)) solver.Func {
	return func(grad, x []float64) float64 {
		var sum float64
		for i, v := range x {
			var f float64
			f, grad[i] = term(i, v)
			sum += f
		}
		return offset + sum
	}
}

// checkFaulty multiplies one component of f's gradient by factor.
func checkFaulty(f solver.Func, index int, factor float64) solver.Func {
	return func(grad, x []float64) float64 {
		value := f(grad, x)
		grad[index] *= factor
		return value
	}
}

func checkWave(_ int, v float64) (float64, float64) { return math.Sin(v) + v*v, math.Cos(v) + 2*v }

func checkExpectFault(t *testing.T, f solver.Func, x []float64, index int) solver.GradientCheck {
	t.Helper()
	got, err := solver.CheckGradient(f, x)
	if !errors.Is(err, solver.ErrSuspectGradient) || got.Index != index {
		t.Errorf("got %+v, %v; want a fault at %d", got, err, index)
	} else if !strings.Contains(err.Error(), fmt.Sprintf("grad[%d]", index)) {
		t.Errorf("%q does not name component %d", err, index)
	}
	return got
}

func TestCheckGradientOnAwkwardObjectives(t *testing.T) {
	ordinary := func(i int) float64 { return 0.5 + float64(i%7)/5 }
	unit := func(i int) float64 { return math.Pow(10, float64(i%7*4-12)) }
	scaled := func(c float64) solver.Func {
		return checkSum(0, func(i int, v float64) (float64, float64) {
			f, g := checkWave(i, v)
			return c * f, c * g
		})
	}
	plain := scaled(1)
	logarithm := checkSum(0, func(_ int, v float64) (float64, float64) { return v - math.Log(v), 1 - 1/v })
	for _, test := range []struct {
		name string
		f    solver.Func
		x    func(i int) float64
	}{
		{"plain", plain, ordinary},
		{"zero x", plain, func(int) float64 { return 0 }},
		{"x that happens to be tiny", plain, func(i int) float64 { return ordinary(i) * math.Pow(1e-20, float64(i%2)) }},
		{"tiny f", scaled(1e-170), ordinary},
		{"huge f", scaled(1e170), ordinary},
		{"offset", checkSum(1e12, checkWave), ordinary},
		{"hidden offset", func(g, x []float64) float64 { return (checkSum(1e9, checkWave)(g, x) - 1e9) / 3 * 3 }, ordinary},
		{"single precision", func(g, x []float64) float64 { return float64(float32(plain(g, x))) }, ordinary},
		{"noise", func(g, x []float64) float64 { return plain(g, x) + 1e-7*math.Sin(1e15*plain(g, x)) }, ordinary},
		{"mixed units", checkSum(0, func(i int, v float64) (float64, float64) {
			f, g := checkWave(i, v/unit(i))
			return f, g / unit(i)
		}), func(i int) float64 { return ordinary(i) * unit(i) }},
		{"bounded, in small units", checkSum(0, func(_ int, v float64) (float64, float64) { return math.Sin(1e9 * v), 1e9 * math.Cos(1e9*v) }),
			func(i int) float64 { return 0.5e-9 * ordinary(i) }},
		{"far from the origin", checkSum(0, func(i int, v float64) (float64, float64) { return checkWave(i, v-1e7) }),
			func(i int) float64 { return 1e7 + ordinary(i) }},
		{"near an edge at 0", logarithm, func(i int) float64 { return 1e-100 * ordinary(i) }},
		{"near an edge at 1", checkSum(0, func(_ int, v float64) (float64, float64) { return -math.Log(1 - v), 1 / (1 - v) }),
			func(i int) float64 { return 1 - 1e-9*ordinary(i) }},
		{"on the edge", checkSum(0, func(_ int, v float64) (float64, float64) { return v + v*v*math.Sqrt(v), 1 + 2.5*v*math.Sqrt(v) }),
			func(int) float64 { return 0 }},
	} {
		for _, n := range []int{7, 500} {
			t.Run(fmt.Sprintf("%s/n=%d", test.name, n), func(t *testing.T) {
				x := make([]float64, n)
				for i := range x {
					x[i] = test.x(i)
				}
				if got, err := solver.CheckGradient(test.f, x); err != nil {
					t.Errorf("false alarm: %+v, %v", got, err)
				}
				for _, index := range []int{0, 3, n - 1} {
					for _, factor := range []float64{-1, 0, 2} {
						checkExpectFault(t, checkFaulty(test.f, index, factor), x, index)
					}
				}
			})
		}
	}
}

func TestCheckGradientReportsTheWorstComponent(t *testing.T) {
	x := []float64{1, 2, 3, 4}
	f, calls := checkFaulty(checkFaulty(checkSum(0, checkWave), 0, 1.001), 2, 1.1), 0
	got := checkExpectFault(t, func(grad, x []float64) float64 { calls++; return f(grad, x) }, x, 2)
	_, want := checkWave(2, 3)
	if math.Abs(got.Gradient-1.1*want) > 1e-12 || math.Abs(got.Estimate-want) > 1e-6 || math.Abs(got.Error-0.1*want) > 1e-6 {
		t.Errorf("got %+v for a derivative of %g", got, want)
	}
	if got.Evaluations != calls || !slices.Equal(x, []float64{1, 2, 3, 4}) {
		t.Errorf("counted %d of %d calls, and left x = %v", got.Evaluations, calls, x)
	}
	checkExpectFault(t, checkFaulty(checkSum(0, checkWave), 1, 1+1e-5), x, 1)
}

func TestCheckGradientFindsAFaultAtOnePointOnly(t *testing.T) {
	f := checkSum(0, func(i int, v float64) (float64, float64) {
		if v == 0 {
			return 0, 0 // the derivative is 1
		}
		return checkWave(i, v)
	})
	checkExpectFault(t, f, []float64{1, 0, 2}, 1)
}

func TestCheckGradientAllowsForCancellationAndKinks(t *testing.T) {
	for name, term := range map[string]func(int, float64) (float64, float64){
		"cosh − 1":      func(_ int, v float64) (float64, float64) { return math.Cosh(v) - 1, math.Sinh(v) },
		"cosh − 1 + x²": func(_ int, v float64) (float64, float64) { return math.Cosh(v) - 1 + v*v, math.Sinh(v) + 2*v },
		"softplus":      func(_ int, v float64) (float64, float64) { return math.Log(1 + math.Exp(-v)), -1 / (1 + math.Exp(v)) },
		"squared hinge": func(_ int, v float64) (float64, float64) { return max(v, 0) * v, 2 * max(v, 0) },
		"fast wave":     func(_ int, v float64) (float64, float64) { return math.Sin(1e4 * v), 1e4 * math.Cos(1e4*v) },
	} {
		for _, v := range []float64{0, 1e-300, 1e-17, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-9, -1e-6, 1e-3, 20, 33, 40, 300} {
			for _, offset := range []float64{0, 1, 1e12} {
				if _, err := solver.CheckGradient(checkSum(offset, term), []float64{v}); err != nil {
					t.Errorf("%g + %s at %g: %v", offset, name, v, err)
				}
			}
		}
	}
}

func TestCheckGradientFindsASlopeWhereFIsConstant(t *testing.T) {
	checkExpectFault(t, checkSum(0, func(i int, _ float64) (float64, float64) { return 0, float64(i) }), []float64{1, 1}, 1)
}

func TestCheckGradientFindsUnwrittenComponents(t *testing.T) {
	for _, n := range []int{5, 5000} {
		for name, write := range map[string]func(g *float64){"skipped": func(*float64) {}, "added to": func(g *float64) { *g += 0.5 }} {
			t.Run(fmt.Sprintf("%s/n=%d", name, n), func(t *testing.T) {
				checkExpectFault(t, func(grad, _ []float64) float64 {
					clear(grad[:2])
					write(&grad[2])
					clear(grad[3:])
					return 1
				}, make([]float64, n), 2)
			})
		}
	}
}

func TestCheckGradientIsCheapOnManyVariables(t *testing.T) {
	n := 1_000_000
	if testing.Short() {
		n = 5000
	}
	p, err := problems.ByName("rosex")
	if err != nil {
		t.Fatal(err)
	}
	x, err := p.Start(n)
	if err != nil {
		t.Fatal(err)
	}
	right, err := solver.CheckGradient(p.Eval, x)
	if err != nil {
		t.Errorf("false alarm: %v", err)
	}
	wrong := checkExpectFault(t, checkFaulty(p.Eval, n/3, 1.001), x, n/3)
	t.Logf("%d evaluations to pass, %d to fail", right.Evaluations, wrong.Evaluations)
	if max(right.Evaluations, wrong.Evaluations) > 120 {
		t.Error("want at most 120")
	}
}

func TestCheckGradientRefusesBadInput(t *testing.T) {
	plain := checkSum(0, checkWave)
	isolated := checkSum(0, func(_ int, v float64) (float64, float64) { return math.Sqrt(-math.Abs(v - 1)), 0 })
	for _, test := range []struct {
		f    solver.Func
		x    []float64
		want error
		says string
	}{
		{nil, []float64{1}, solver.ErrInvalid, "nil"},
		{plain, nil, solver.ErrInvalid, "empty"},
		{plain, []float64{1, math.Inf(1)}, solver.ErrNonFiniteStart, "x[1]"},
		{checkSum(math.NaN(), checkWave), []float64{1}, solver.ErrNonFiniteStart, "f is NaN"},
		{checkFaulty(plain, 1, math.Inf(1)), []float64{1, 1}, solver.ErrNonFiniteStart, "grad[1]"},
		{isolated, []float64{1}, solver.ErrNonFiniteStart, "either side"},
		{isolated, slices.Repeat([]float64{1}, 500), solver.ErrNonFiniteStart, "either side"},
	} {
		if _, err := solver.CheckGradient(test.f, test.x); !errors.Is(err, test.want) || !strings.Contains(err.Error(), test.says) {
			t.Errorf("got %v; want %v, mentioning %q", err, test.want, test.says)
		}
	}
}

func TestCheckGradientKeepsXFinite(t *testing.T) {
	f := checkSum(0, func(_ int, v float64) (float64, float64) {
		if math.IsInf(v, 0) {
			t.Error("the objective was handed an infinity")
		}
		return v / 4, 0.25
	})
	if got, err := solver.CheckGradient(f, []float64{math.MaxFloat64}); err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

// Every case is checked at its start, on the way down and as near its minimum as the solver gets.
func TestCheckGradientRaisesNoFalseAlarm(t *testing.T) {
	maxN, stride := 1200, 1
	if testing.Short() {
		maxN, stride = 30, 7
	}
	for _, suite := range problems.SuiteNames() {
		cases, err := problems.Suite(suite)
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range cases {
			if i%stride != 0 || c.N > maxN && (testing.Short() || !strings.HasPrefix(suite, "large")) {
				continue
			}
			x := c.X0()
			for _, s := range []solver.Settings{{MaxEvaluations: 1}, {MaxEvaluations: 300}, {MaxEvaluations: 300, GradTol: 1e-300}} {
				// However the run ends, x is a fair point to check.
				_, _ = solver.Minimize(context.Background(), c.Eval, x, s)
				if got, err := solver.CheckGradient(c.Eval, x); err != nil {
					t.Errorf("%s: %s, n = %d, start %s, GradTol %g, %d evaluations: %+v, %v",
						suite, c.Name, c.N, c.Start, s.GradTol, s.MaxEvaluations, got, err)
				}
			}
		}
	}
}

func TestCheckGradientWithinBounds(t *testing.T) {
	x, lower, upper := []float64{-5, 2, 0.5}, []float64{1, 2, 0}, []float64{3, 2, 0.5}
	f := checkSum(0, func(i int, v float64) (float64, float64) {
		if v < lower[i] || v > upper[i] {
			t.Errorf("f saw x[%d] = %v", i, v)
		}
		return checkWave(i, v)
	})
	for _, c := range []struct {
		name         string
		f            solver.Func
		lower, upper []float64
		want         error
	}{
		{"right", f, lower, upper, nil},
		{"wrong on a bound", checkFaulty(f, 2, 1.01), lower, upper, solver.ErrSuspectGradient},
		{"wrong where fixed", checkFaulty(f, 1, 0), lower, upper, nil},
		{"all fixed", f, upper, upper, nil},
		{"crossed bounds", f, upper, lower, solver.ErrInvalid},
		{"short bounds", f, nil, upper[:2], solver.ErrInvalid},
	} {
		if got, err := solver.CheckGradientWithin(c.f, x, c.lower, c.upper); !errors.Is(err, c.want) || x[0] != -5 {
			t.Errorf("%s: %+v, %v with x = %v", c.name, got, err, x)
		}
	}
}

func TestCheckGradientNamesSwappedArguments(t *testing.T) {
	linear := checkSum(0, func(_ int, v float64) (float64, float64) { return 3 * v, 3 })
	for _, right := range []solver.Func{checkSum(0, checkWave), linear} {
		for _, n := range []int{1, 500} {
			x := slices.Repeat([]float64{0.5}, n)
			_, err := solver.CheckGradient(func(x, grad []float64) float64 { return right(grad, x) }, x)
			if !errors.Is(err, solver.ErrSuspectGradient) || !strings.Contains(err.Error(), "order (grad, x)") || x[0] != 0.5 {
				t.Errorf("n = %d: %v, with x[0] = %v", n, err, x[0])
			}
		}
	}
}
