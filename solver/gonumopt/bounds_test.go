package gonumopt_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
	"github.com/hybridcg/hybridcg/solver/internal/box"
)

func ExampleMethod_bounds() {
	f := functions.ExtendedRosenbrock{}
	method := &gonumopt.Method{Settings: solver.Settings{Upper: []float64{0.5, math.Inf(1)}}}
	settings := &optimize.Settings{GradientThreshold: 1e-8}
	result, err := optimize.Minimize(optimize.Problem{Func: f.Func, Grad: f.Grad}, []float64{-1.2, 1}, settings, method)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.4f\n", result.Status, result.X)
	// Output: GradientThreshold at [0.5000 0.2500]
}

// fenced fails the test if p is evaluated outside b.
func fenced(t *testing.T, p optimize.Problem, b box.Box) optimize.Problem {
	f := p.Func
	p.Func = func(x []float64) float64 {
		if !b.Contains(x) {
			t.Errorf("evaluated %v outside %v", x, b)
		}
		return f(x)
	}
	return p
}

func within(b box.Box) *gonumopt.Method {
	return &gonumopt.Method{Settings: solver.Settings{Lower: b.Lower, Upper: b.Upper}}
}

func TestRandomBoxes(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 14))
	widths := []float64{0, 1e-9, 0.5, 3, math.Inf(1)}
	for trial := range 120 {
		n := []int{1, 2, 7, 60}[trial%4]
		b, x := box.Box{Lower: make([]float64, n), Upper: make([]float64, n)}, make([]float64, n)
		for i := range x {
			x[i], b.Lower[i] = 3*random.NormFloat64(), random.NormFloat64()
			b.Upper[i] = b.Lower[i] + widths[random.IntN(len(widths))]
		}
		b = []box.Box{b, {Lower: b.Lower}, {Upper: b.Upper}}[trial%3]
		p := problemOf(bowl{})
		if n > 1 && trial%5 < 2 {
			p = rosenbrock
		}
		p = fenced(t, p, b)
		method := within(b)
		method.Settings.Scaling = solver.Scaling(random.IntN(3))
		settings := &optimize.Settings{GradientThreshold: 1e-5}

		through, _ := throughGonum(p, x, settings, method)
		for _, p := range []optimize.Problem{p, {Func: p.Func}} {
			got, err := gonumopt.Minimize(p, x, settings, method)
			if err != nil || got.Status != optimize.GradientThreshold || got.F != p.Func(got.X) || p.Grad != nil && !sameResult(got, through) {
				t.Fatalf("trial %d: %+v, %v; gonum's driver gave %+v", trial, got, err, through)
			}
			if !floats.EqualApprox(got.X, through.X, 1e-4) && trial%5 >= 2 {
				t.Errorf("trial %d: differences led to %v, and Grad to %v", trial, got.X, through.X)
			}
		}
		grad := make([]float64, n)
		p.Grad(grad, through.X)
		for i, v := range through.X {
			if projected := v - b.Clip(i, v-grad[i]); math.Abs(projected) > 1e-5 || math.Abs(through.Gradient[i]-projected) > 1e-14 {
				t.Errorf("trial %d: Gradient[%d] is %v, and the projected gradient %v", trial, i, through.Gradient[i], projected)
			}
		}
	}
}

func TestStartOutsideTheBounds(t *testing.T) {
	b := box.Box{Lower: at(2, -5)}
	p, x := fenced(t, problemOf(bowl{}), b), at(1, 1)
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		given := &optimize.Location{F: 0, Gradient: at(0, 0)}
		got, err := minimize(p, x, &optimize.Settings{InitValues: given}, within(b))
		if err != nil || got.F != 1 || !slices.Equal(got.X, at(2, 1)) || got.FuncEvaluations > 3 || x[0] != 1 {
			t.Errorf("%+v, %v", got, err)
		}
	})
}

func TestSkippedVariablesAreProbedWithinBounds(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for lower, want := range map[float64]error{0: solver.ErrSuspectGradient, 5: nil} {
			b := box.Box{Lower: at(-9, lower), Upper: at(9, 5)}
			p := optimize.Problem{Func: bowl{}.Func, Grad: func(grad, x []float64) { grad[0] = 2 * (x[0] - 1) }}
			if _, err := minimize(fenced(t, p, b), at(3, 5), nil, within(b)); !errors.Is(err, want) {
				t.Errorf("from %v to 5: got %v, want %v", lower, err, want)
			}
		}
	})
}

func TestInfiniteSlopeOnABound(t *testing.T) {
	p := scalar(math.Sqrt, func(x float64) float64 { return 0.5 / math.Sqrt(x) })
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, start := range []float64{0, 2} {
			if got, err := minimize(p, at(start), nil, within(box.Box{Lower: at(0)})); err != nil || got.X[0] != 0 {
				t.Errorf("from %v: %+v, %v", start, got, err)
			}
		}
	})
}

func TestBadBoundsAreNamed(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for says, b := range map[string]box.Box{
			"length 1": {Lower: at(0)},
			"Upper[1]": {Upper: at(0, math.NaN())},
			"Lower[0]": {Lower: at(1, 0), Upper: at(0, 0)},
		} {
			got, err := minimize(rosenbrock, at(1, 2), nil, within(b))
			if !errors.Is(err, solver.ErrInvalid) || !strings.Contains(err.Error(), says) || got.FuncEvaluations != 0 {
				t.Errorf("%v: %+v, %v", b, got, err)
			}
		}
	})
}

func TestScalingReachesTheSolver(t *testing.T) {
	const n = 100
	weight := func(i int) float64 { return math.Pow(10, 6*float64(i)/n) }
	p := optimize.Problem{
		Func: func(x []float64) (f float64) {
			for i, v := range x {
				f += weight(i) * (math.Cosh(v-1) - 1)
			}
			return f
		},
		Grad: func(grad, x []float64) {
			for i, v := range x {
				grad[i] = weight(i) * math.Sinh(v-1)
			}
		},
	}
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for scaling, want := range map[solver.Scaling]optimize.Status{
			solver.ScalingOn:  optimize.GradientThreshold,
			solver.ScalingOff: optimize.FunctionEvaluationLimit,
		} {
			set := solver.Settings{GradTol: 1e-5, Memory: -1, Scaling: scaling, MaxEvaluations: 500}
			if got, err := minimize(p, repeat(n, 0), nil, &gonumopt.Method{Settings: set}); err != nil || got.Status != want {
				t.Errorf("Scaling %d: %v, %v after %d evaluations", scaling, got.Status, err, got.FuncEvaluations)
			}
		}
	})
}
