package scalar

import (
	"math"
	"testing"
)

func TestOrderAndNaNs(t *testing.T) {
	nan := math.NaN()
	if Lesser(1, 2) != 1 || Lesser(2, 1) != 1 || Greater(1, 2) != 2 || Greater(2, 1) != 2 {
		t.Error("wrong order")
	}
	if Lesser(nan, 1) != 1 || Greater(nan, 1) != 1 || !math.IsNaN(Lesser(1, nan)) || !math.IsNaN(Greater(1, nan)) {
		t.Error("a NaN does not give b")
	}
}

func TestFiniteProducts(t *testing.T) {
	for v, want := range map[float64]bool{0: true, 0.1: true, 1e150: true, 1e200: false, math.Inf(-1): false, math.NaN(): false} {
		if Finite(v*v) != want {
			t.Errorf("Finite(%v²) is %t", v, !want)
		}
	}
}
