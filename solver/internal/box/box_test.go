package box_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver/internal/box"
)

func TestClipLeadsIntoTheBox(t *testing.T) {
	b := box.Box{Lower: []float64{0, 2, math.Inf(-1)}, Upper: []float64{1, 2, 5}}
	x := []float64{-1, 3, -1e300}
	if b.Contains(x) || !(box.Box{}).Contains(x) || b.Fixed(0) || !b.Fixed(1) {
		t.Error("wrong before clipping")
	}
	for i, v := range x {
		x[i] = b.Clip(i, v)
	}
	if [3]float64(x) != [3]float64{0, 2, -1e300} || !b.Contains(x) || b.Contains(x[:2]) || b.Validate(3) != nil {
		t.Errorf("wrong at %v", x)
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	for want, b := range map[string]box.Box{
		"1 lower":                       {Lower: []float64{0}},
		"lower[1] = 3 and upper[1] = 2": {Lower: []float64{0, 3}, Upper: []float64{0, 2}},
		"upper[0] = NaN":                {Upper: []float64{math.NaN(), 0}},
		"lower[1] = +Inf":               {Lower: []float64{0, math.Inf(1)}},
	} {
		if err := b.Validate(2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestProject(t *testing.T) {
	b, inf := box.Box{Lower: []float64{1}, Upper: []float64{4}}, math.Inf(1)
	for _, c := range [][3]float64{{2, 0.1, 0.1}, {2, 5, 1}, {2, -5, -2}, {1, 5, 0}, {1, -1, -1}, {4, -inf, 0}, {4, inf, inf}} {
		if got := b.Project(0, c[0], c[1]); got != c[2] {
			t.Errorf("x, g, want = %v: got %v", c, got)
		}
	}
	if got := b.Project(0, 1, math.NaN()); !math.IsNaN(got) {
		t.Errorf("NaN became %v", got)
	}
}
