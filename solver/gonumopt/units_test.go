package gonumopt_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

// A decay is the sum of squares of a fit of x₁·exp(−x₂t) + x₃ to data of that amplitude.
type decay float64

func (d decay) Func(x []float64) float64 { return d.eval(make([]float64, 3), x) }
func (d decay) Grad(grad, x []float64)   { d.eval(grad, x) }

func (d decay) eval(grad, x []float64) (f float64) {
	clear(grad)
	for i := range 50 {
		t := 2 * float64(i)
		e := math.Exp(-x[1] * t)
		r := x[0]*e + x[2] - float64(d)*(math.Exp(-0.05*t)+0.1+0.02*math.Sin(float64(i*i)))
		f += r * r
		floats.AddScaled(grad, 2*r, at(e, -x[0]*t*e, 1))
	}
	return f
}

func (d decay) start() []float64 { return at(float64(d), 0.1, 0) }

func (d decay) solvedBy(x []float64) bool {
	return floats.EqualApprox(at(x[0]/float64(d), x[1], x[2]/float64(d)), at(1.00172791, 0.0506870, 0.10021715), 1e-4)
}

func TestScaledGradTolSuitsAnyUnits(t *testing.T) {
	method := &gonumopt.Method{Settings: solver.Settings{ScaledGradTol: 1e-7}}
	check := func(t *testing.T, minimize minimizer, withGrad bool) {
		for _, d := range []decay{5e-9, 5e-6, 1, 5e7, 5e10} {
			p := problemOf(d)
			if !withGrad {
				p.Grad = nil
			}
			if got, err := minimize(p, d.start(), nil, method); err != nil || got.Status != optimize.GradientThreshold || !d.solvedBy(got.X) {
				t.Errorf("amplitude %g: %+v, %v", d, got, err)
			}
		}
	}
	eachDriver(t, func(t *testing.T, minimize minimizer) { check(t, minimize, true) })
	t.Run("differences", func(t *testing.T) { check(t, gonumopt.Minimize, false) })
}

// With noise in the gradient, the solver's answer is a point that it has long passed.
func TestScaledGradTolReturnsTheBestPoint(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		lowest := math.Inf(1)
		p := optimize.Problem{
			Func: func(x []float64) float64 {
				f := 1e-6
				for i, v := range x {
					f += float64(i+1) * (v - 1) * (v - 1)
				}
				lowest = min(lowest, f)
				return f
			},
			Grad: func(grad, x []float64) {
				for i, v := range x {
					grad[i] = 2*float64(i+1)*(v-1) + 1e-4*math.Sin(1e15*v)
				}
			},
		}
		method := &gonumopt.Method{Settings: solver.Settings{GradTol: 1e-12, ScaledGradTol: 1e-7}}
		got, err := minimize(p, at(100, 100, 100, 100, 100, 100), &optimize.Settings{Converger: optimize.NeverTerminate{}}, method)
		if err != nil || got.F > lowest*(1+1e-4) {
			t.Errorf("%+v, %v, but had seen %v", got, err, lowest)
		}
	})
}

func TestDifferencesGoOnInTinyUnits(t *testing.T) {
	for _, d := range []decay{5e-9, 5e-6} {
		if got, err := gonumopt.Minimize(optimize.Problem{Func: d.Func}, d.start(), nil, nil); err != nil || !d.solvedBy(got.X) {
			t.Errorf("amplitude %g: %+v, %v", d, got, err)
		}
	}
}

// The start meets the default tolerance, but the run goes on to find lower points, and a kink.
func TestSmallGradientIsNoSuccessAboveLowerPoints(t *testing.T) {
	vee := func(x float64) float64 { return min(1e-7*x, 1e-3*math.Abs(x-0.5)-4e-4) }
	p := scalar(vee, func(x float64) float64 {
		if vee(x) == 1e-7*x {
			return 1e-7
		}
		return math.Copysign(1e-3, x-0.5)
	})
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		set := solver.Settings{ScaledGradTol: 1e-7, Lower: at(0.2)}
		got, err := minimize(p, at(1), nil, &gonumopt.Method{Settings: set})
		if !errors.Is(err, optimize.ErrNoProgress) || math.Abs(got.X[0]-0.5) > 1e-6 {
			t.Errorf("%+v, %v", got, err)
		}
		checkLocation(t, p, &got.Location)
	})
}

func TestFlattestOfTiesIsTheAnswer(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		p, seen := watch(problemOf(decay(5e7)))
		got, err := minimize(p, decay(5e7).start(), nil, &gonumopt.Method{})
		if err != nil || got.Status != optimize.MethodConverge || !decay(5e7).solvedBy(got.X) {
			t.Fatalf("%+v, %v", got, err)
		}
		grad := make([]float64, 3)
		for _, x := range seen.points {
			if f := decay(5e7).eval(grad, x); f < seen.lowest*(1+5e-14) && floats.Norm(grad, math.Inf(1)) < floats.Norm(got.Gradient, math.Inf(1)) {
				t.Errorf("the gradient is %v, and was %v", got.Gradient, grad)
			}
		}
	})
}

// In tiny units gonum's threshold holds far from the minimum, and in large ones nowhere.
func TestTheZeroMethodSuitsAnyUnits(t *testing.T) {
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for _, d := range []decay{5e-15, 5e-9, 5e-6, 1, 5e7, 5e10} {
			if got, err := minimize(problemOf(d), d.start(), nil, &gonumopt.Method{}); err != nil || !d.solvedBy(got.X) {
				t.Errorf("amplitude %g: %+v, %v", d, got, err)
			}
		}
	})
}

func TestOnlyAChosenThresholdEndsOnASaddle(t *testing.T) {
	saddle := optimize.Problem{
		Func: func(x []float64) float64 { return x[0]*x[0] - x[1]*x[1] + x[1]*x[1]*x[1]*x[1] },
		Grad: func(grad, x []float64) { grad[0], grad[1] = 2*x[0], 4*x[1]*x[1]*x[1]-2*x[1] },
	}
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for tolerance, want := range map[float64]float64{0: math.Sqrt(0.5), 1e-12: 0} {
			got, err := minimize(saddle, at(1, 0), nil, &gonumopt.Method{Settings: solver.Settings{GradTol: tolerance}})
			if err != nil || !(math.Abs(math.Abs(got.X[1])-want) < 1e-6) {
				t.Errorf("GradTol %g: %+v, %v", tolerance, got, err)
			}
		}
	})
}
