package gonumopt_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	fn "gonum.org/v1/gonum/optimize/functions"

	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

func at(x ...float64) []float64 { return x }

func ramp(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(n-1-i) / float64(n)
	}
	return x
}

// gonumCases holds the starts and the tolerances with which gonum v0.17.0 tests its CG.
var gonumCases = []struct {
	f   function
	tol float64
	x   []float64
}{
	{fn.Beale{}, 1e-12, at(1, 1)},
	{fn.Beale{}, 1e-12, at(3.00001, 0.50001)},
	{fn.BiggsEXP2{}, 1e-12, at(1, 2)},
	{fn.BiggsEXP2{}, 1e-12, at(1.00001, 10.00001)},
	{fn.BiggsEXP3{}, 1e-12, at(1, 2, 1)},
	{fn.BiggsEXP3{}, 1e-12, at(1.00001, 10.00001, 3.00001)},
	{fn.BiggsEXP4{}, 1e-12, at(1, 2, 1, 1)},
	{fn.BiggsEXP4{}, 1e-12, at(1.00001, 10.00001, 1.00001, 5.00001)},
	{fn.BiggsEXP5{}, 1e-7, at(1, 2, 1, 1, 1)},
	{fn.BiggsEXP5{}, 1e-12, at(1.00001, 10.00001, 1.00001, 5.00001, 4.00001)},
	{fn.BiggsEXP6{}, 1e-7, at(1, 2, 1, 1, 1, 1)},
	{fn.BiggsEXP6{}, 1e-8, at(1.00001, 10.00001, 1.00001, 5.00001, 4.00001, 3.00001)},
	{fn.Box3D{}, 1e-12, at(0, 10, 20)},
	{fn.Box3D{}, 1e-12, at(1.00001, 10.00001, 1.00001)},
	{fn.Box3D{}, 1e-12, at(100.00001, 100.00001, 0.00001)},
	{fn.ExtendedPowellSingular{}, 1e-12, at(3, -1, 0, 3)},
	{fn.ExtendedPowellSingular{}, 1e-12, repeat(4, 0.00001)},
	{fn.ExtendedPowellSingular{}, 1e-8, repeat(2, 3, -1, 0, 3)},
	{fn.ExtendedPowellSingular{}, 1e-12, repeat(8, 0.00001)},
	{fn.ExtendedRosenbrock{}, 1e-10, at(-1.2, 1)},
	{fn.ExtendedRosenbrock{}, 1e-10, repeat(2, 1.00001)},
	{fn.ExtendedRosenbrock{}, 1e-10, at(1e4, 1e4)},
	{fn.ExtendedRosenbrock{}, 1e-10, at(-1.2, 1, -1.2)},
	{fn.ExtendedRosenbrock{}, 1e-12, at(-120, 100, 50)},
	{fn.ExtendedRosenbrock{}, 1e-12, at(1, 1, 1)},
	{fn.ExtendedRosenbrock{}, 1e-8, repeat(3, 1.00001)},
	{fn.ExtendedRosenbrock{}, 1e-12, repeat(2, -1.2, 1)},
	{fn.ExtendedRosenbrock{}, 1e-10, repeat(4, 1.00001)},
	{fn.Gaussian{}, 1e-9, at(0.4, 1, 0)},
	{fn.Gaussian{}, 1e-9, at(0.3989561, 1.0000191, 0)},
	{fn.HelicalValley{}, 1e-12, at(-1, 0, 0)},
	{fn.HelicalValley{}, 1e-12, at(1.00001, 0.00001, 0.00001)},
	{fn.PenaltyI{}, 1e-9, at(1, 2, 3, 4, 5, 6, 7, 8, 9, 10)},
	{fn.PenaltyI{}, 1e-10, repeat(4, 0.250007)},
	{fn.PenaltyI{}, 1e-10, repeat(10, 0.1581)},
	{fn.PenaltyII{}, 1e-8, repeat(4, 0.5)},
	{fn.PenaltyII{}, 1e-8, at(0.19999, 0.19131, 0.4801, 0.51884)},
	{fn.PenaltyII{}, 1e-6, at(0.19998, 0.01035, 0.01960, 0.03208, 0.04993, 0.07651, 0.11862, 0.19214, 0.34732, 0.36916)},
	{fn.PowellBadlyScaled{}, 1e-8, at(1.09815e-05, 9.10614)},
	{fn.Sphere{}, 1e-10, at(0.00001, 1.00001, 2.00001, 3.00001, 4.00001)},
	{fn.Sphere{}, 1e-10, at(0.00001, 1.00001, 2.00001, 3.00001, 4.00001, 5.00001, 6.00001, 7.00001, 8.00001, 9.00001)},
	{fn.Trigonometric{}, 1e-7, repeat(10, 0.1)},
	{fn.Trigonometric{}, 1e-8, at(0.042964, 0.043976, 0.045093, 0.046338, 0.047744, 0.049354, 0.051237, 0.195209, 0.164977, 0.060148)},
	{fn.VariablyDimensioned{}, 1e-12, ramp(2)},
	{fn.VariablyDimensioned{}, 1e-12, repeat(2, 1.00001)},
	{fn.VariablyDimensioned{}, 1e-12, ramp(10)},
	{fn.VariablyDimensioned{}, 1e-12, repeat(10, 1.00001)},
	{fn.VariablyDimensioned{}, 1e-10, ramp(100)},
	{fn.VariablyDimensioned{}, 1e-7, ramp(1000)},
	{fn.VariablyDimensioned{}, 1e-4, ramp(10000)},
	{fn.Watson{}, 1e-6, repeat(6, 0)},
	{fn.Watson{}, 1e-6, at(-0.01572, 1.01243, -0.23299, 1.26043, -1.51372, 0.99299)},
	{fn.Watson{}, 1e-6, repeat(10, 0)},
	{fn.Watson{}, 1e-6, at(-1.53070e-05, 0.99978, 0.01476, 0.14634, 1.00082, -2.61773, 4.10440, -3.14361, 1.05262)},
	{fn.Wood{}, 1e-6, at(-3, -1, -3, -1)},
}

func TestSolvesWhatGonumCGSolves(t *testing.T) {
	method := &gonumopt.Method{} // one value serves every size in turn
	for _, c := range gonumCases {
		t.Run(fmt.Sprintf("%T/n=%d", c.f, len(c.x)), func(t *testing.T) {
			p, x0 := problemOf(c.f), slices.Clone(c.x)
			settings := &optimize.Settings{GradientThreshold: c.tol, Converger: optimize.NeverTerminate{}}
			got, err := optimize.Minimize(p, x0, settings, method)
			if norm := floats.Norm(got.Gradient, math.Inf(1)); err != nil || got.Status != optimize.GradientThreshold || norm >= c.tol {
				t.Fatalf("%v, %v with ‖g‖ = %g after %d evaluations; want below %g", got.Status, err, norm, got.FuncEvaluations, c.tol)
			}
			checkLocation(t, p, &got.Location)

			if direct, err := gonumopt.Minimize(p, x0, settings, nil); err != nil || !sameResult(direct, got) {
				t.Errorf("without the driver: %+v, %v; want %+v", direct.Stats, err, got.Stats)
			}
			if !slices.Equal(x0, c.x) {
				t.Error("x0 changed")
			}
		})
	}
}

func TestDefaultSettingsSucceedWhereGonumCGDoes(t *testing.T) {
	for _, c := range gonumCases {
		got, err := optimize.Minimize(problemOf(c.f), c.x, nil, &gonumopt.Method{})
		if err == nil && !got.Status.Early() {
			continue
		}
		if _, theirs := optimize.Minimize(problemOf(c.f), c.x, nil, &optimize.CG{}); theirs == nil {
			t.Errorf("%T, n = %d: %v, %v", c.f, len(c.x), got.Status, err)
		}
	}
}
