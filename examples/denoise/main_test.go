package main

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"
)

func TestDenoisingGainsTenDecibels(t *testing.T) {
	side := 1024
	if testing.Short() {
		side = 160
	}
	clean := draw(side)
	noisy := clean.withNoise(0.1)
	denoised, _, err := denoise(noisy)
	if err != nil {
		t.Fatal(err)
	}
	if before, after := noisy.psnr(clean), denoised.psnr(clean); !(after > before+10) {
		t.Errorf("PSNR went from %.1f to %.1f dB", before, after)
	}
}

func TestSaveWritesClampedGreys(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	if err := (picture{2, []float64{-1, 0.2, 1, 2}}).save(dir, "p.png"); err != nil {
		t.Fatal(err)
	}
	encoded, err := os.ReadFile(filepath.Join(dir, "p.png"))
	if err != nil {
		t.Fatal(err)
	}
	got, err := png.Decode(bytes.NewReader(encoded))
	if err != nil {
		t.Fatal(err)
	}
	for at, want := range map[image.Point]uint8{{0, 0}: 0, {1, 0}: 51, {0, 1}: 255, {1, 1}: 255} {
		if grey := got.At(at.X, at.Y); grey != (color.Gray{Y: want}) {
			t.Errorf("pixel %v is %v, want %d", at, grey, want)
		}
	}
}
