//go:build mpi

// Mpichain denoises a signal that is spread over the ranks of an MPI job. It minimises
//
//	f(x) = Σ (xᵢ − yᵢ)²/2 + λ Σ √(ε² + (xᵢ₊₁ − xᵢ)²)
//
// The second sum chains each variable to the next, so every evaluation begins with
// an exchange between neighbouring ranks.
//
//	go build -tags mpi ./examples/mpichain
//	mpirun -n 2 ./mpichain -n 1000000
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/mpi"
)

const lambda, epsilon = 0.5, 0.05

func main() {
	n := flag.Int("n", 100_000, "the number of samples, over all ranks")
	flag.Parse()
	if err := mpi.Run(func(world *mpi.Comm) error { return denoise(world, *n) }); err != nil {
		log.Fatal(err)
	}
}

func denoise(world *mpi.Comm, n int) error {
	rank, size := world.Rank(), world.Size()
	if n < size {
		return fmt.Errorf("-n is %d, but each of the %d ranks needs a sample", n, size)
	}
	link := segment{rank: rank, size: size}
	for i := n * rank / size; i < n*(rank+1)/size; i++ {
		link.y = append(link.y, sample(i))
	}

	x := slices.Clone(link.y)
	result, err := world.Minimize(context.Background(), link.share, x, solver.Settings{})
	if err == nil && rank == 0 {
		fmt.Printf("%d ranks, %d iterations, %d evaluations: f = %.6g\n", size, result.Iterations, result.Evaluations, result.F)
	}
	return err
}

// sample is a square wave with noise that depends on i alone, and so not on the ranks.
func sample(i int) float64 {
	t := float64(i)
	return float64(i/100%2) + 0.2*math.Sin(t*t)
}

// A segment is one rank's part of the chain.
type segment struct {
	rank, size int
	y          []float64
}

// share fills this rank's slice of the whole gradient. Its value counts the link to
// the right neighbour but not to the left, so that the shares add up to f.
func (s segment) share(grad, x []float64) (f float64) {
	left, right := exchange(s.rank, s.size, x[0], x[len(x)-1])
	var pullLeft float64
	if s.rank > 0 {
		_, pullLeft = penalty(x[0] - left)
	}
	for i, v := range x {
		var cost, pullRight float64
		if i+1 < len(x) {
			cost, pullRight = penalty(x[i+1] - v)
		} else if s.rank+1 < s.size {
			cost, pullRight = penalty(right - v)
		}
		misfit := v - s.y[i]
		f += misfit*misfit/2 + cost
		grad[i] = misfit + pullLeft - pullRight
		pullLeft = pullRight
	}
	return f
}

// penalty returns λ√(ε² + jump²) and its derivative.
func penalty(jump float64) (value, slope float64) {
	length := math.Sqrt(epsilon*epsilon + jump*jump)
	return lambda * length, lambda * jump / length
}
