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
