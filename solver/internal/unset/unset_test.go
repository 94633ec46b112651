package unset

import (
	"math"
	"testing"
)

func TestIndexFindsOnlyTheMark(t *testing.T) {
	v := make([]float64, 4)
	Fill(v)
	v[0], v[1] = 1, math.NaN()
	if v[2] = -v[2]; Index(v) != 2 {
		t.Errorf("Index is %d, want 2", Index(v))
	}
	clear(v)
	if Ends(v[1:]); Index(v) != 1 || Index(v[2:]) != 1 || Index(v[:1]) != -1 {
		t.Errorf("Ends marked %v", v)
	}
	Ends(nil)
}
