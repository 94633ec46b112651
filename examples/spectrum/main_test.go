package main

import (
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestFitFindsTheLineAndDrawsIt(t *testing.T) {
	s := observe()
	x, result, err := s.fit()
	if err != nil {
		t.Fatal(err)
	}
	for j, e := range result.StdErr() {
		if !(math.Abs(x[j]-truth[j]) < 3*e && e < truth[j]/10) {
			t.Errorf("%s is %g ± %g, and the truth %g", names[j], x[j], e, truth[j])
		}
	}
	if reduced := result.SumSquares / float64(result.DegreesOfFreedom); math.Abs(reduced-1) > 0.3 {
		t.Errorf("χ² is %g for each degree of freedom", reduced)
	}
	path := filepath.Join(t.TempDir(), "spectrum.png")
	if err := s.draw(path, x); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	if _, err := png.Decode(file); err != nil {
		t.Error(err)
	}
}
