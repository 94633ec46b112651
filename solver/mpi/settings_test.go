//go:build mpi

package mpi_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/mpi/internal/host"
)

// The counts are those of docs/scaling.md.
func TestRankCollectives(t *testing.T) {
	onRank(t)
	const setUp, judgingUnits, measuring = 4, 4, 40
	first := 100 * world.Rank()
	for variant, c := range []struct {
		set          solver.Settings
		perIteration int
	}{
		{solver.Settings{Memory: -1}, 1},
		{solver.Settings{Memory: -1, Preconditioner: jacobi(first)}, 2},
		{solver.Settings{Memory: -1, Scaling: solver.ScalingOn}, 3},
		{solver.Settings{}, 3},
		{solver.Settings{Memory: 2}, 3},
		{solver.Settings{Memory: 60}, 3},
		{solver.Settings{Memory: 4, Scaling: solver.ScalingOff, Preconditioner: jacobi(first)}, 4},
		{solver.Settings{Memory: 4, Preconditioner: jacobi(first)}, 5},
	} {
		for measurements, gradTol := range []float64{1e-6, 0} {
			before := host.Allreduces()
			c.set.GradTol = gradTol
			result, err := world.Minimize(t.Context(), wells(first), make([]float64, 100), c.set)
			ofIterations := host.Allreduces() - before - setUp - result.Evaluations
			if err != nil || ofIterations < result.Iterations || ofIterations > c.perIteration*result.Iterations+judgingUnits+measurements*measuring {
				t.Errorf("settings %d, GradTol %v: %d collectives in the iterations of %+v, %v", variant, gradTol, ofIterations, result, err)
			}
		}
	}
}

// Only the last third of the variables has bounds, so some ranks have none.
func TestRankBounds(t *testing.T) {
	onRank(t)
	const n, firstBounded = 150, 100
	lower, upper, want := slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n), make([]float64, n)
	for i := range want {
		if i >= firstBounded {
			lower[i], upper[i] = -0.3, []float64{0.6, -0.3, math.Inf(1)}[i%3]
		}
		want[i] = min(max(math.Cos(float64(i)), lower[i]), upper[i])
	}
	for layout, share := range layouts(n) {
		first, end := share[0], share[1]
		f := func(grad, x []float64) float64 {
			for j, v := range x {
				if v < lower[first+j] || v > upper[first+j] {
					t.Errorf("the objective saw x[%d] = %v", first+j, v)
				}
			}
			return wells(first)(grad, x)
		}
		for variant, set := range []solver.Settings{
			{}, {Memory: -1}, {Memory: 3, Norm: solver.Norm2}, {Memory: -1, Scaling: solver.ScalingOn}, {Preconditioner: jacobi(first)},
		} {
			if end > firstBounded {
				set.Lower, set.Upper = lower[first:end], upper[first:end]
			}
			what, x := fmt.Sprintf("layout %d, settings %d", layout, variant), slices.Repeat([]float64{-2}, end-first)
			result, err := world.Minimize(t.Context(), f, x, set)
			if err != nil {
				t.Errorf("%s: %+v, %v", what, result, err)
			}
			for j, v := range x {
				if i := first + j; math.Abs(v-want[i]) > 2e-6 || v != want[i] && math.Abs(want[i]-math.Cos(float64(i))) > 1e-3 {
					t.Errorf("%s: x[%d] = %v, want %v", what, i, v, want[i])
				}
			}
			checkSameResult(t, what, result)
		}
	}
}

func TestRankLearnsTheScale(t *testing.T) {
	onRank(t)
	const n = 120
	inUnits := func(first int) solver.Func {
		return func(grad, x []float64) (f float64) {
			for j, v := range x {
				unit := math.Pow(10, 3*float64(first+j)/n)
				r := v/unit - 1
				f += r * r * (0.5 + r*r/4)
				grad[j] = r * (1 + r*r) / unit
			}
			return f
		}
	}
	for layout, share := range layouts(n) {
		for _, memory := range []int{-1, 0, 5} {
			evaluations := map[solver.Scaling]int{}
			for _, scaling := range []solver.Scaling{solver.ScalingOn, solver.ScalingOff} {
				set := solver.Settings{GradTol: 1e-8, Memory: memory, Scaling: scaling, MaxEvaluations: 600}
				result, err := world.Minimize(t.Context(), inUnits(share[0]), make([]float64, share[1]-share[0]), set)
				serial, _ := solver.Minimize(t.Context(), inUnits(0), make([]float64, n), set)
				if scaling == solver.ScalingOn && (err != nil || result.Memory != serial.Memory || result.Evaluations > serial.Evaluations*3/2) {
					t.Errorf("layout %d, memory %d: %+v, %v; alone it is %+v", layout, memory, result, err, serial)
				}
				evaluations[scaling] = result.Evaluations
			}
			if 3*evaluations[solver.ScalingOn] > evaluations[solver.ScalingOff] {
				t.Errorf("layout %d, memory %d: evaluations by Scaling are %v", layout, memory, evaluations)
			}
		}
	}
}

func TestRankTolerancesFollowTheUnitsOfF(t *testing.T) {
	onRank(t)
	for layout, share := range layouts(90) {
		for _, c := range []struct {
			size, scaledGradTol float64
			want                solver.Criterion
		}{{1e-20, 0, solver.GradTolMet}, {1e20, 1e-8, solver.ScaledGradTolMet}} {
			f := func(grad, x []float64) float64 {
				value := wells(share[0])(grad, x)
				for j := range grad {
					grad[j] *= c.size
				}
				return c.size * value
			}
			what, x := fmt.Sprintf("layout %d, f times %g", layout, c.size), make([]float64, share[1]-share[0])
			result, err := world.Minimize(t.Context(), f, x, solver.Settings{ScaledGradTol: c.scaledGradTol})
			if err != nil || result.Criterion != c.want || !(result.ScaledGradNorm <= 1e-4) || result.F > 0.1*c.size { // from about 450
				t.Errorf("%s: %+v, %v", what, result, err)
			}
			checkSameResult(t, what, result)
		}
	}
}
