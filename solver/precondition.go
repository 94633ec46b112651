package solver

import (
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// A Preconditioner sets z to M⁻¹g, where M is a symmetric positive definite
// matrix that resembles the Hessian. It must not change g, or keep z or g.
type Preconditioner func(z, g []float64)

// Diagonal returns the Preconditioner for M = diag(hessian). The elements must be
// positive and as many as the variables. It keeps a copy of their reciprocals.
func Diagonal(hessian []float64) (Preconditioner, error) {
	inverse := make([]float64, len(hessian))
	for i, h := range hessian {
		if inverse[i] = 1 / h; !(inverse[i] > 0 && scalar.Finite(inverse[i])) {
			return nil, invalid("Diagonal: element %d is %g, and must be positive and finite, as must its reciprocal", i, h)
		}
	}
	return func(z, g []float64) {
		if len(g) != len(inverse) {
			unset.Fill(z) // which the solver reports
			return
		}
		vec.Active.Mul(z, inverse, g)
	}, nil
}
