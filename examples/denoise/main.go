// Denoise draws a picture, adds noise and removes it again by minimising a
// smoothed total variation, with one variable for each of a million pixels.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"slices"
	"time"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr"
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
	e, err := energy(noisy)
	if err != nil {
		return picture{}, solver.Result{}, err
	}
	return minimize(e.Sum, noisy)
}

func minimize(energy solver.Func, start picture) (picture, solver.Result, error) {
	p := picture{start.side, slices.Clone(start.pixels)}
	// The energy's curvature is at least 1, so this leaves errors of about one grey level in 255.
	result, err := solver.Minimize(context.Background(), energy, p.pixels, solver.Settings{GradTol: 1.0 / 255})
	return p, result, err
}

const (
	smoothing = 0.12 // λ
	softness  = 0.01 // ε: steps well above it count as edges, and survive
)

// energy is ½‖u − noisy‖² + λ·Σ √(|∇u|² + ε²), after Rudin, Osher and Fatemi. At the
// border a pixel is its own neighbour, so the bottom row and its last pixel have formulas of their own.
func energy(noisy picture) (*expr.Expr, error) {
	side, n := noisy.side, len(noisy.pixels)
	hasRight := slices.Repeat(append(slices.Repeat([]float64{1}, side-1), 0), side)

	var terms []*expr.Expr
	for _, part := range []struct {
		from, to int
		dx, dy   string
	}{
		{0, n - side, "hasRight*(u[at + 1] - u[at])", "u[at + side] - u[at]"},
		{n - side, n - 1, "u[at + 1] - u[at]", "0"},
		{n - 1, n, "0", "0"},
	} {
		if part.from == part.to {
			continue
		}
		formula := fmt.Sprintf("lambda = %v; epsilon = %v; side = %d; at = i + %d; dx = %s; dy = %s; ",
			smoothing, softness, side, part.from, part.dx, part.dy) +
			"(u[at] - noisy)^2/2 + lambda*sqrt(epsilon^2 + dx^2 + dy^2)"
		term, err := expr.Compile(formula, expr.Spec{
			Params: []string{fmt.Sprintf("u[%d]", n)},
			Data:   map[string][]float64{"noisy": noisy.pixels[part.from:part.to], "hasRight": hasRight[part.from:part.to]},
		})
		if err != nil {
			return nil, err
		}
		terms = append(terms, term)
	}
	return expr.Add(terms...)
}
