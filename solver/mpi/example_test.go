//go:build mpi

package mpi_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/mpi"
)

// Each rank holds 1,000 variables of Σ (xᵢ − i)². Start the program with mpirun.
// For an objective that couples the ranks, see examples/mpichain.
func Example() {
	err := mpi.Run(func(world *mpi.Comm) error {
		x := make([]float64, 1000)
		first := world.Rank() * len(x)
		share := func(grad, x []float64) (f float64) {
			for j, v := range x {
				r := v - float64(first+j)
				f += r * r
				grad[j] = 2 * r
			}
			return f
		}
		result, err := world.Minimize(context.Background(), share, x, solver.Settings{})
		if err == nil && world.Rank() == 0 {
			fmt.Printf("f = %.3f on %d ranks\n", result.F, world.Size())
		}
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
}
