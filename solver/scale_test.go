package solver_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
)

func TestRawColumns(t *testing.T) {
	for _, c := range []struct {
		n, evaluations int
		least          float64
	}{{60, 400, 169.084696}, {400, 1800, 1161.123844}} {
		if c.n > 100 && testing.Short() {
			t.Skip("too long for -short")
		}
		for _, tolerance := range []float64{0, 1e-6} {
			solveNoisy(t, solver.Settings{GradTol: tolerance}, rawLogistic(c.n), 1e-10, filled(c.n, 0)...).
				endsWith(t, nil).reaches(t, c.least, 1e-8).within(t, c.evaluations)
		}
	}
}

// unlike is a chain whose variables have units that span 10³.
func unlike(n int, centre float64) (f solver.Func, units []float64) {
	units = sequence(n, func(i float64) float64 { return math.Pow(10, 1.5*math.Sin(i*i)) })
	return change{unitF: 1, units: units}.of(func(grad, u []float64) (f float64) {
		clear(grad)
		for i, v := range u {
			r, link := v-centre, v-u[(i+1)%n]
			f += r*r/2 + r*r*r*r/4 + link*link/2
			grad[i] += r + r*r*r + link
			grad[(i+1)%n] -= link
		}
		return f
	}), units
}

func TestScalingServesEveryHybrid(t *testing.T) {
	f, units := unlike(200, 1)
	forVariants(t, func(t *testing.T, s solver.Settings) {
		s.MaxIterations = 3000
		run := func(scaling solver.Scaling) outcome {
			s.Scaling = scaling
			x := filled(len(units), 0)
			r, err := solver.Minimize(t.Context(), f, x, s)
			return outcome{Result: r, x: x, err: err}
		}
		off, auto := run(solver.ScalingOff), run(solver.ScalingAuto)
		run(solver.ScalingOn).endsWith(t, nil).relativelyNear(t, 1e-3, units).within(t, off.Evaluations/4)
		if chosen := s.Rule != nil || s.Memory < 0; chosen != slices.Equal(auto.x, off.x) {
			t.Errorf("%d evaluations unasked, and %d with no scaling", auto.Evaluations, off.Evaluations)
		}
	})
}

func TestScaleCompetesWithAPreconditioner(t *testing.T) {
	f, units := unlike(200, 1)
	count := func(scaling solver.Scaling, diagonal func(i float64) float64) int {
		p, err := solver.Diagonal(sequence(len(units), diagonal))
		if err != nil {
			t.Fatal(err)
		}
		x := filled(len(units), 0)
		r, err := solver.Minimize(t.Context(), f, x, solver.Settings{Preconditioner: p, Scaling: scaling})
		return outcome{Result: r, x: x, err: err}.endsWith(t, nil).relativelyNear(t, 1e-3, units).Evaluations
	}
	right := func(i float64) float64 { return math.Pow(units[int(i)-1], -2) }
	if with, without := count(solver.ScalingOn, right), count(solver.ScalingOff, right); with > without+5 {
		t.Errorf("a right preconditioner takes %d evaluations with scaling, and %d without", with, without)
	}
	useless := func(float64) float64 { return 3 }
	if with, without := count(solver.ScalingAuto, useless), count(solver.ScalingOff, useless); with > without/4 {
		t.Errorf("a useless preconditioner takes %d evaluations with scaling, and %d without", with, without)
	}
}

func TestWarmStartKeepsTheScale(t *testing.T) {
	var evaluations [2]int
	for i, warm := range []bool{false, true} {
		s, x := newSolver(t, 200, solver.Settings{WarmStart: warm}), make([]float64, 200)
		for tick := range 10 {
			f, _ := unlike(len(x), 1+float64(tick)/10)
			r, err := s.Minimize(context.Background(), f, x)
			if evaluations[i] += r.Evaluations; err != nil {
				t.Fatal(err)
			}
		}
	}
	if evaluations[1] > evaluations[0]*2/3 {
		t.Errorf("%d evaluations warm, and %d cold", evaluations[1], evaluations[0])
	}
}
