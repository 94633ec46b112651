package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
)

// A line describes the direction d and the search along it.
type line struct {
	beta   float64
	gg, dd float64 // ‖g‖² where the line starts, and ‖d‖², as the preconditioner weighs them
	slope  float64 // dᵀg there
	length float64 // ‖d‖₂, or a bound on it
	noise  float64 // the level at which the search began

	step, fall float64 // the accepted α, and what it took off f
	conjugable bool    // the step was good enough for the next direction to build on d
}

// minDescent is the least share of steepest descent's slope that a direction must keep.
const minDescent = 1e-3

// turn forms the next direction and the first trial along it, in one pass.
func (s *Solver) turn() error {
	if err := s.rescale(); err != nil {
		return err
	}
	for {
		xTrial := s.points.newTrial()
		terms := s.terms()
		z := s.g
		if s.preconditioned() {
			z = xTrial // Advance reads each element before it writes it
			s.precondition(z, &terms)
		}

		b := s.chooseBeta(&terms)
		next := line{beta: b, gg: terms.GG, dd: terms.GG, slope: -terms.GG}
		if b != 0 {
			next.slope += b * terms.DG
			next.dd += b * (b*terms.DD - 2*terms.DG)
		}
		alpha := s.trialStep(&next)
		s.advance(&next, xTrial, z, alpha)

		switch {
		case next.slope < 0 && finite(next.slope) && finite(next.length):
			s.line = next
			s.beginSearch(alpha)
			return nil
		case b != 0 || s.memory.count > 0:
			s.forget()
		case s.set.Preconditioner != nil && s.here.gMax > 0:
			return invalid("Settings.Preconditioner must set all of z, and be finite and positive definite: gᵀz is %g", terms.GG)
		default:
			return s.diagnose()
		}
	}
}

func (s *Solver) terms() beta.Terms {
	return beta.Terms{
		GG: s.here.gg, GY: s.here.gy, YY: s.here.yy, DG: s.here.dg,
		PrevGG: s.line.gg, PrevDG: s.line.slope, DD: s.line.dd, Step: s.line.step,
	}
}

// chooseBeta asks the rule, and restarts with β = 0 when Powell's test finds
// successive gradients far from orthogonal or d⁺ would not descend.
func (s *Solver) chooseBeta(t *beta.Terms) float64 {
	if !s.line.conjugable {
		return 0
	}
	b := s.set.Rule(*t)
	orthogonal := s.set.Restart < 0 || math.Abs(t.GG-t.GY) < s.set.Restart*t.GG
	if orthogonal && finite(b) && b*t.DG <= (1-minDescent)*t.GG {
		return b
	}
	return 0
}

// advance sets d ← βd − z and xTrial ← x + αd, and replaces predictions in next
// by what it measures, so that nothing drifts.
func (s *Solver) advance(next *line, xTrial, z []float64, alpha float64) {
	var dd, dz float64
	if next.beta == 0 {
		dd, dz = s.team.Restart(xTrial, s.d, s.points.x(), z, -1, alpha)
	} else {
		dd, dz = s.team.Advance(xTrial, s.d, s.points.x(), z, next.beta, alpha)
	}
	dd, dz = s.totals(dd, dz)
	next.length = math.Sqrt(dd + 1e-300) // no less than squares that underflow
	if !s.preconditioned() {
		next.dd, next.slope = dd, dz
	}
}
