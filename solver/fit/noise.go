package fit

import "math"

// noise estimates what rounding hides at the current point. A residual is taken to be a
// sum of terms of the sizes |∂rᵢ/∂xⱼ·xⱼ|, since the last digit of x alone moves it that far.
type noise struct {
	residuals       float64 // the norm of their errors, over their norm
	cost            float64 // its error, as a fraction
	coversResiduals bool    // each is within its error

	dataNorm float64 // of terms that do not depend on x
	measured float64 // the norm of the errors that probes have shown
}

func (n *noise) reset(p *point, dataNorm float64) {
	n.dataNorm, n.measured = dataNorm, 0
	n.update(p)
}

func (n *noise) update(p *point) {
	terms := n.dataNorm
	for j, x := range p.x {
		terms += p.qr.Norms[j] * math.Abs(x)
	}
	measured := max(n.measured, p.noise) / p.norm
	n.residuals = max(epsilon*(1+terms/p.norm), measured)
	if n.cost, n.coversResiduals = 2*n.residuals, false; n.cost > tightDecrement {
		n.measureRows(p, measured)
	}
	n.cost = max(n.cost, 16*epsilon)
}

// measureRows is slower and sharper: the large terms may all be in rows that are already 0.
func (n *noise) measureRows(p *point, measured float64) {
	var sum, sumSquares float64
	n.coversResiduals = true
	for i, r := range p.r {
		terms := 0.0
		for j, slope := range p.jac[i*len(p.x):][:len(p.x)] {
			terms += math.Abs(slope * p.x[j])
		}
		if p.weights != nil {
			terms *= p.weights[i]
		}
		n.coversResiduals = n.coversResiduals && math.Abs(r) <= epsilon/4*terms
		terms /= p.norm
		sum += math.Abs(r) / p.norm * terms
		sumSquares += terms * terms
	}
	// What was measured beyond these errors is in rows unknown.
	if measured < 4*epsilon*math.Sqrt(sumSquares) {
		measured = 0
	}
	n.cost = 2 * max(epsilon*(1+sum+n.dataNorm/p.norm), measured)
}

// clear is a fall of the cost that stands well clear of its error.
func (n *noise) clear() float64 { return 16 * n.cost }

// decrement is the one that the errors can account for.
func (n *noise) decrement() float64 {
	return min(n.cost, max(looseDecrement, 16*n.residuals*n.residuals))
}
