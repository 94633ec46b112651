package gonumopt

import (
	"fmt"

	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver"
)

// newSolver tells the solver's checks for room of the vectors that are to follow, so that
// its automatic memory leaves space for them. It goes first because it takes one large block.
func newSolver(n int, set solver.Settings, following int) (*solver.Solver, error) {
	defer memlimit.Announce(vec.Bytes(float64(following), n))()
	return solver.New(n, set)
}

// allocate returns vectors from one block if that fits. Otherwise they fill the gaps one by one.
func allocate(count, n int) ([][]float64, error) {
	whole := vec.Bytes(float64(count), n)
	if memlimit.Fits(whole) {
		return vec.Alloc(count, n), nil
	}
	vectors := make([][]float64, count)
	for i := range vectors {
		if !memlimit.FitsPart(vec.Bytes(1, n), whole) {
			return nil, noRoom(whole, n)
		}
		vectors[i] = make([]float64, n)
	}
	return vectors, nil
}

func checkRoom(vectors, n int) error {
	if bytes := vec.Bytes(float64(vectors), n); !memlimit.Fits(bytes) {
		return noRoom(bytes, n)
	}
	return nil
}

func noRoom(bytes float64, n int) error {
	return invalid(fmt.Sprintf("n = %d needs %.3g GB beside the solver's own, more than this system can allocate", n, bytes/1e9))
}
