package box_test

import (
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/box"
	"github.com/hybridcg/hybridcg/problems"
)

func TestJudge(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct{ x, f, slope, want float64 }{
		{0, 0, 3, 0}, {0, 0, -0.5, 0.5}, {1, 0, -3, 0}, {0.25, 0, 3, 0.25}, {0.25, 0, -3, 0.75},
		{-1e-300, 0, 0, nan}, {1.5, 0, 0, nan}, {0, 0, nan, nan}, {0, math.Inf(-1), 0, nan},
	} {
		unit := problems.Case{Lower: []float64{0}, Upper: []float64{1}, Eval: func(grad, _ []float64) float64 {
			grad[0] = c.slope
			return c.f
		}}
		if _, got := box.Judge(unit, []float64{c.x}); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 0 {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}
