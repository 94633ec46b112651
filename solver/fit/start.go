package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

// runawayDistance is a move at which the start's Jacobian would have changed r by this many times its norm.
const runawayDistance = 1e4

// markedElements is how much of the first Jacobian is checked for having been set, beside its end.
const markedElements = 1 << 16

// An origin remembers the start of a run.
type origin struct {
	x, norms []float64 // the second of J's columns
	norm     float64
}

func newOrigin(n int) origin {
	floats := make([]float64, 2*n)
	return origin{x: floats[:n], norms: floats[n:]}
}

// runaway returns a parameter that has gone very far from the start, or −1.
func (o *origin) runaway(x []float64) int {
	for j, norm := range o.norms {
		if norm*math.Abs(x[j]-o.x[j]) > runawayDistance*o.norm {
			return j
		}
	}
	return -1
}

// start evaluates the origin, and forgets any earlier descent.
func (f *Fitter) start(pace pace) error {
	p := f.current
	copy(p.x, f.origin.x)
	unset.Fill(p.plain)
	unset.Fill(p.jac[:min(len(p.jac), markedElements)])
	unset.Ends(p.jac)
	p.qr.Reset()
	f.other.qr.Reset()
	f.objective.differences.Reset(&f.objective, f.set.box())
	if err := f.objective.evaluate(p, true); err != nil {
		return err
	}
	if scalar.Finite(p.norm) {
		if err := f.objective.differentiate(p); err != nil {
			return err
		}
	}
	if !scalar.Finite(p.norm) || !p.factor() {
		return f.blameStart()
	}
	f.origin.norm = p.norm
	copy(f.origin.norms, p.qr.Norms)
	f.model.Reset()
	f.region.reset(p, pace)
	f.noise.reset(p, f.objective.dataNorm)
	f.step.reset()
	f.step.leastNullity = len(p.x)
	f.curvature.reset()
	f.setModel()
	return nil
}

func (f *Fitter) blameStart() error {
	p, n := f.current, len(f.x)
	if err := f.objective.halted(); err != nil {
		return err
	}
	if i := unset.Index(p.plain); i >= 0 {
		return invalid("the residual of row %d was not set, or only added to; the arguments come in the order (r, jac, x)", i)
	}
	if i := firstNonFinite(p.plain); i >= 0 {
		return nonFiniteStart("the residual of row %d is %v: check that row's data, and that x is inside the model's domain", i, p.plain[i])
	}
	if !scalar.Finite(p.norm) {
		return nonFiniteStart("the norm of the residuals overflows")
	}
	if k := unset.Index(p.jac); k >= 0 {
		return suspectJacobian("the derivative of row %d by %s was not set, or only added to", k/n, name(f.set.Names, k%n))
	}
	if k := firstNonFinite(p.jac); k >= 0 {
		return nonFiniteStart("the derivative of row %d by %s is %v", k/n, name(f.set.Names, k%n), p.jac[k])
	}
	return nonFiniteStart("the norm of the Jacobian overflows")
}
