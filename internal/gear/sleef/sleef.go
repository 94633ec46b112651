// Package sleef runs the vector functions of SLEEF, as peers of the elementwise kernels.
// It needs amd64, cgo, the build tag sleef and Debian's libsleef-dev.
package sleef

import (
	"fmt"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// A Function sets dstᵢ ← f(xᵢ), reps times, from a loop in C. The slices must have one
// length, which is a positive multiple of 8.
type Function func(reps int, dst, x []float64)

// Find returns a function for the instruction set of the active backend. The name is
// that of C's math.h. The accuracy is "u10" for 1 ulp, "u35" for 3.5, or "" for the
// CPU's own square root.
func Find(name, accuracy string) (Function, error) {
	var lanes int
	var set string
	switch vec.Active {
	case vec.AVX2:
		lanes, set = 4, "avx2"
	case vec.AVX512:
		lanes, set = 8, "avx512f"
	default:
		return nil, fmt.Errorf("sleef: is not timed beside the backend %v", vec.Active)
	}
	f, err := load(fmt.Sprintf("Sleef_%sd%d_%s%s", name, lanes, accuracy, set), lanes)
	if err != nil {
		return nil, err
	}
	return func(reps int, dst, x []float64) {
		if len(dst) != len(x) || len(x) == 0 || len(x)%8 != 0 {
			panic(fmt.Sprintf("sleef: len(dst) = %d, len(x) = %d", len(dst), len(x)))
		}
		f(reps, dst, x)
	}, nil
}
