// Denoise draws a picture, adds noise and removes it again by minimising a
// smoothed total variation, with one variable for each of a million pixels.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"slices"
	"time"

	"github.com/hybridcg/hybridcg/solver"
)

func main() {
	side := flag.Int("side", 1024, "width and height in pixels, up to 4096")
	out := flag.String("out", "", "directory for clean.png, noisy.png and denoised.png; by default nothing is written")
	flag.Parse()
	if *side < 1 || *side > 4096 {
		log.Fatal("-side must be from 1 to 4096")
	}

	clean := draw(*side)
	noisy := clean.withNoise(0.1)
	begun := time.Now()
	denoised, result, err := denoise(noisy)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d variables, %d iterations, %d evaluations, %.1f s\n",
		len(clean.pixels), result.Iterations, result.Evaluations, time.Since(begun).Seconds())
	fmt.Printf("PSNR %.1f dB before and %.1f dB after\n", noisy.psnr(clean), denoised.psnr(clean))

	if *out == "" {
		return
	}
	for name, p := range map[string]picture{"clean.png": clean, "noisy.png": noisy, "denoised.png": denoised} {
		if err := p.save(*out, name); err != nil {
			log.Fatal(err)
		}
	}
}

func denoise(noisy picture) (picture, solver.Result, error) {
	p := picture{noisy.side, slices.Clone(noisy.pixels)}
	// The energy's curvature is at least 1, so this leaves errors of about one grey level in 255.
	result, err := solver.Minimize(context.Background(), energy(noisy), p.pixels, solver.Settings{GradTol: 1.0 / 255})
	return p, result, err
}

const (
	smoothing = 0.12 // λ
	softness  = 0.01 // ε: steps well above it count as edges, and survive
)

// energy is ½‖u − noisy‖² + λ·Σ √(|∇u|² + ε²), after Rudin, Osher and Fatemi.
func energy(noisy picture) solver.Func {
	side := noisy.side
	return func(grad, u []float64) (sum float64) {
		for i, v := range noisy.pixels {
			grad[i] = u[i] - v
			sum += grad[i] * grad[i] / 2
		}
		for row := range side {
			for col := range side {
				// At the border a pixel is its own neighbour.
				i, right, below := row*side+col, row*side+min(col+1, side-1), min(row+1, side-1)*side+col
				dx, dy := u[right]-u[i], u[below]-u[i]
				length := math.Sqrt(dx*dx + dy*dy + softness*softness)
				sum += smoothing * length

				pull := smoothing / length
				grad[i] -= pull * (dx + dy)
				grad[right] += pull * dx
				grad[below] += pull * dy
			}
		}
		return sum
	}
}
