package main

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// A picture is a square of greys, row by row, from 0 for black to 1 for white.
type picture struct {
	side   int
	pixels []float64
}

func draw(side int) picture {
	p := picture{side, make([]float64, side*side)}
	for i := range p.pixels {
		p.pixels[i] = scene(float64(i%side)/float64(side), float64(i/side)/float64(side))
	}
	return p
}

// scene is the grey at a point of the unit square: a house and a fence, hills, the sun and the sky.
func scene(x, y float64) float64 {
	fromRidge := math.Abs(x - 0.3)
	switch {
	case fromRidge < 0.025 && 0.72 < y && y < 0.82: // door
		return 0.15
	case fromRidge < 0.11 && 0.64 < y && y < 0.82: // wall
		return 0.85
	case 0.5+fromRidge < y && y <= 0.64: // roof
		return 0.1
	case x > 0.5 && 0.8 < y && y < 0.9 && math.Mod(x, 0.04) < 0.012: // fence
		return 0.75
	case y > 0.74+0.03*math.Sin(7*x):
		return 0.25
	case y > 0.55+0.07*math.Sin(9*x+1):
		return 0.42
	case math.Hypot(x-0.75, y-0.22) < 0.1:
		return 0.95
	}
	return 0.55 + 0.4*y
}

func (p picture) withNoise(deviation float64) picture {
	random := rand.New(rand.NewPCG(1, 2))
	noisy := picture{p.side, make([]float64, len(p.pixels))}
	for i, v := range p.pixels {
		noisy.pixels[i] = v + deviation*random.NormFloat64()
	}
	return noisy
}

// psnr is the peak signal-to-noise ratio in decibels.
func (p picture) psnr(clean picture) float64 {
	var squares float64
	for i, v := range clean.pixels {
		squares += (p.pixels[i] - v) * (p.pixels[i] - v)
	}
	return -10 * math.Log10(squares/float64(len(p.pixels)))
}

func (p picture) save(dir, name string) error {
	grey := image.NewGray(image.Rect(0, 0, p.side, p.side))
	for i, v := range p.pixels {
		grey.Pix[i] = uint8(math.Round(255 * min(max(v, 0), 1)))
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, grey); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name), encoded.Bytes(), 0o644)
}
