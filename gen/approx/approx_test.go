package approx

import (
	"math"
	"slices"
	"testing"
)

func TestConstantsRoundToThoseOfPackageMath(t *testing.T) {
	const ln2, halfPi = float64(math.Ln2), float64(math.Pi / 2)
	if got := Split(Ln2, 53); got[0] != ln2 {
		t.Errorf("log 2 is %v", got)
	}
	if got := Split(HalfPi, 53, 53); !slices.Equal(got, []float64{halfPi, math.Pi/2 - 0x1.921fb54442d18p0}) {
		t.Errorf("π/2 is %v", got)
	}
	if got := Words(TwoOverPi, 2); got[0] != 0 || float64(got[1]) != 0x1p65/math.Pi {
		t.Errorf("2/π is %#x", got)
	}
}

// The best cubic for eˣ on [−1, 1] errs by 0.00553, and Taylor's by 0.0516.
func TestFitIsNearTheMinimax(t *testing.T) {
	p, worst := Fit(Exp, -1, 1, 4, 0), 0.0
	for x := -1.0; x <= 1; x += 1.0 / 64 {
		worst = max(worst, math.Abs(p[0]+x*(p[1]+x*(p[2]+x*p[3]))-math.Exp(x)))
	}
	if worst > 1.15*0.00553 {
		t.Errorf("%v errs by %v", p, worst)
	}
}
