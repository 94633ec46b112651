package solver_test

import (
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver"
)

func TestMemoryIterations(t *testing.T) {
	chain := func(grad, x []float64) (f float64) { // of springs, which takes n steps
		clear(grad)
		f, grad[0] = x[0]*x[0]/2, x[0]
		for i := 1; i < len(x); i++ {
			stretch := x[i] - x[i-1]
			f, grad[i], grad[i-1] = f+stretch*stretch/2, stretch, grad[i-1]-stretch
		}
		return f
	}
	for _, c := range []struct {
		name string
		solver.Settings
		kept, least, most int
	}{
		{"no memory", solver.Settings{Memory: -1, MaxIterations: 20}, 0, 0, 0},
		{"the scale alone", solver.Settings{Memory: -1, Scaling: solver.ScalingOn, MaxIterations: 20}, 0, 0, 0},
		{"set memory", solver.Settings{Memory: 3, MaxIterations: 20}, 3, 19, 19},
		{"a short run", solver.Settings{MaxIterations: 3}, 8, 0, 0},
		{"a long run", solver.Settings{MaxIterations: 50}, 8, 10, 46},
	} {
		o := solve(t, c.Settings, chain, slices.Repeat([]float64{1}, 1000)...)
		if o.Iterations != c.MaxIterations || o.Memory != c.kept || o.MemoryIterations < c.least || o.MemoryIterations > c.most {
			t.Errorf("%s: %+v", c.name, o.Result)
		}
	}
}
