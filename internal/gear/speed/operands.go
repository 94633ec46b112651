package speed

import (
	"math/rand/v2"

	"github.com/hybridcg/hybridcg/internal/vec"
)

// With these, repeated updates neither overflow nor sink into subnormals.
const beta, alpha = 0.5, 1e-3

// Operands are the vectors of an iteration, laid out as the solver lays them out.
type Operands struct{ g, gPrev, d, x, xNew []float64 }

// NewOperands returns random vectors of length n that start on a cache line, or
// else one element after it.
func NewOperands(n int, aligned bool) *Operands {
	skip := 1
	if aligned {
		skip = 0
	}
	random := rand.New(rand.NewPCG(1, 2))
	v := vec.Alloc(5, skip+n)
	for i := range v {
		v[i] = v[i][skip:]
		for j := range v[i] {
			v[i][j] = random.Float64() - 0.5
		}
	}
	return &Operands{v[0], v[1], v[2], v[3], v[4]}
}

// A Kernel is a piece of vector work.
type Kernel string

// The kernels. An Iteration is Measure and then Advance.
const (
	Iteration Kernel = "Iteration"
	Measure   Kernel = "Measure"
	Advance   Kernel = "Advance"
	Step      Kernel = "Step"
	Dot       Kernel = "Dot"
	Axpy      Kernel = "Axpy"
)

// Kernels lists them all.
var Kernels = []Kernel{Iteration, Measure, Advance, Step, Dot, Axpy}

// Bytes is how much the fused kernel reads and writes for n elements.
func (k Kernel) Bytes(n int) int64 {
	streams := map[Kernel]int64{Iteration: 8, Measure: 3, Advance: 5, Step: 3, Dot: 2, Axpy: 3}
	return 8 * streams[k] * int64(n)
}
