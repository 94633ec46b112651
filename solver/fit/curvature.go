package fit

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	probeSize  = 1e-4 // the change of r that a probe aims for, over ‖r‖; or the root of that, if r bends
	probeSlack = 30   // the factor by which it may miss
	maxProbes  = 14   // of one parameter
)

// curvature holds the measured Hessian of the cost, JᵀJ + S, scaled to a diagonal of about 1.
type curvature struct {
	hessian []float64 // by rows; its eigenvectors, once it has been decomposed
	values  []float64
	scale   []float64 // 0 for a parameter that is held, or has no effect
	moves   []float64 // of the probes
	slopes  []float64 // Jᵀr/‖r‖, rounded as it is at the probes
	work    []float64

	blur      float64 // the error of its elements, from how far S is from symmetric
	suspect   int     // a free parameter that has no effect, or that the verdict names; or −1
	blocked   bool    // a parameter is at a jump of r, or at the edge of its domain
	settled   bool    // the last measurement found a stationary point
	norm      float64 // ‖r‖ there
	poorSteps int     // Newton steps in a row that gained next to nothing
}

func newCurvature(n int) curvature {
	v := vec.Alloc(4, n)
	return curvature{hessian: make([]float64, n*n), values: v[0], scale: v[1], moves: v[2], slopes: v[3], work: make([]float64, 3*n)}
}

func (c *curvature) reset() { c.poorSteps, c.settled = 0, false }

func (c *curvature) row(j int) []float64 { return c.hessian[j*len(c.scale):][:len(c.scale)] }

// flattest returns the parameter with the largest part in the first eigenvector.
func (c *curvature) flattest() (index int) {
	for j := range c.scale {
		if math.Abs(c.row(j)[0]) > math.Abs(c.row(index)[0]) {
			index = j
		}
	}
	return index
}

// measureCurvature probes each free parameter. Row j of S is then (J⁺ − J)ᵀr over the move.
func (f *Fitter) measureCurvature() error {
	p, c := f.current, &f.curvature
	if c.hessian == nil {
		*c = newCurvature(len(p.x))
	}
	f.step.reset()
	c.suspect, c.blocked, c.settled = -1, false, false
	p.transposedProduct(c.slopes, p.r, p.norm)
	for j := range p.x {
		row := c.row(j)
		if c.scale[j] = 0; f.held(j) {
			continue
		}
		move, seen, jumps, err := f.findProbe(j)
		if err != nil {
			return err
		}
		if jumps {
			c.blocked = true
			continue
		}
		if seen.size() >= f.probeTarget()/probeSlack {
			f.other.transposedProduct(row, p.r, p.norm)
			vec.Active.Axpy(row, c.slopes, -1)
			c.moves[j] = move
			c.scale[j] = max(p.qr.Norms[j], p.norm*seen.size()/math.Abs(move))
		} else if c.suspect < 0 {
			c.suspect = j
		}
		if f.objective.exact() && !seen.consistent(f.noise.residuals) {
			if err := f.explainMismatch(j, move, seen); err != nil {
				return err
			}
		}
	}
	f.assembleHessian()
	return nil
}

// assembleHessian scales S, makes it symmetric, and adds JᵀJ.
func (f *Fitter) assembleHessian() {
	p, c := f.current, &f.curvature
	c.blur = 0
	for j, dj := range c.scale {
		for k, dk := range c.scale[:j+1] {
			h := 0.0
			if dj > 0 && dk > 0 {
				for i := range k + 1 {
					h += p.qr.R.Row(i)[j] * p.qr.R.Row(i)[k]
				}
				h *= p.qr.Norms[j] / dj * (p.qr.Norms[k] / dk)
				jk, kj := c.row(j)[k]/dk*(p.norm/dj/c.moves[j]), c.row(k)[j]/dj*(p.norm/dk/c.moves[k])
				h, c.blur = h+(jk+kj)/2, max(c.blur, math.Abs(jk-kj))
			} else if j == k {
				h = 1
			}
			c.row(j)[k], c.row(k)[j] = h, h
		}
	}
}

func (f *Fitter) probeTarget() float64 {
	return max(probeSize, min(probeSlack*math.Sqrt(f.noise.residuals), 1))
}

// findProbe moves parameter j downhill, as far as gives the change that a probe aims for. It
// leaves that probe in the other point. If there is no such move, r ignores the parameter, or it jumps.
func (f *Fitter) findProbe(j int) (move float64, seen comparison, jumps bool, err error) {
	p, target := f.current, f.probeTarget()
	size := math.Abs(p.x[j])
	length, reach := target*p.norm/f.region.scale[j], math.MaxFloat64
	if !scalar.Finite(length) {
		if length = probeSize * size; size == 0 {
			length = probeSize
		} else {
			reach = max(size, 1) / 2 // a parameter with no effect here may overflow the model far away
		}
	}
	direction, room, behind := 1.0, f.upper[j]-p.x[j], p.x[j]-f.lower[j]
	if p.cosines[j] > 0 {
		direction, room, behind = -1, behind, room
	}
	if room < length && behind > room {
		direction, room = -direction, behind
	}
	tooShort, tooLong := 0.0, math.Inf(1)
	for range maxProbes {
		length = min(max(length, 2*epsilon*size), room, reach)
		if move, seen, err = f.probeAxis(j, direction*length); err != nil {
			return 0, seen, false, err
		}
		ratio := target / seen.size()
		switch {
		case ratio > probeSlack && length < min(room, reach):
			tooShort = length
		case !(ratio >= 1.0/probeSlack) && length > 2*epsilon*size:
			tooLong = length
		default:
			return move, seen, !(ratio >= 1.0/probeSlack) && !seen.consistent(f.noise.residuals), nil
		}
		if length *= min(max(ratio, 1e-12), 1e3); !(tooShort < length && length < tooLong) {
			length = max(math.Sqrt(tooShort)*math.Sqrt(tooLong), tooLong*1e-12)
		}
	}
	return move, seen, !math.IsInf(tooLong, 1), nil
}

// probeAxis makes the other point a move of parameter j away, and returns the move as rounded.
func (f *Fitter) probeAxis(j int, move float64) (float64, comparison, error) {
	p, q := f.current, f.other
	copy(q.x, p.x)
	q.x[j] = f.clip(j, p.x[j]+move)
	seen, err := f.probe()
	return q.x[j] - p.x[j], seen, err
}

// explainMismatch tells a wrong Jacobian, whose error grows with the move, from noise in the residuals.
func (f *Fitter) explainMismatch(j int, move float64, near comparison) error {
	const factor = 64
	other, far, err := f.probeAxis(j, move*factor)
	if err == nil && !(other/move > factor/2 && far.finite()) {
		other, far, err = f.probeAxis(j, move/factor)
		near, far, move, other = far, near, other, move
	}
	if err != nil {
		return err
	}
	if far.mismatch > near.mismatch*(other/move)/3 && far.mismatch > 1e-3*far.change && !near.consistent(f.noise.residuals) {
		return suspectJacobian("the derivatives by %s are off by %.2g%% of what differences of the residuals give; "+
			"jac[i*len(x)+j] must be ∂r[i]/∂x[j]", name(f.set.Names, j), 100*near.mismatch/near.change)
	}
	f.noise.measured = max(f.noise.measured, min(near.mismatch, near.change)*f.current.norm)
	f.noise.update(f.current)
	return nil
}
