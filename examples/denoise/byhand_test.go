package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/solver"
)

// energyByHand is energy as a loop, with its gradient derived by hand.
func energyByHand(noisy picture) solver.Func {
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

func TestEnergyAgreesWithTheLoop(t *testing.T) {
	for _, side := range []int{1, 2, 12, 150} {
		clean := draw(side)
		e, err := energy(clean)
		if err != nil {
			t.Fatal(err)
		}
		u, got, want := clean.withNoise(0.1).pixels, make([]float64, side*side), make([]float64, side*side)
		f, fWanted := e.Sum(got, u), energyByHand(clean)(want, u)
		if !floats.EqualApprox(append(got, f), append(want, fWanted), 1e-12) {
			t.Errorf("side %d: the formula gives %v and the loop %v, or their gradients differ", side, f, fWanted)
		}
	}
}

// BenchmarkSolution times the whole job, with the compiling of the formula.
func BenchmarkSolution(b *testing.B) {
	noisy := draw(1024).withNoise(0.1)
	run := func(name string, solve func() (picture, solver.Result, error)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := solve(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("hand", func() (picture, solver.Result, error) { return minimize(energyByHand(noisy), noisy) })
	run("formula", func() (picture, solver.Result, error) { return denoise(noisy) })
}
