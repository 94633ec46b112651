package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A line describes the direction d and the search along it.
type line struct {
	beta            float64
	gg, dd          float64 // ‖g‖² where the line starts, and ‖d‖², as the preconditioner weighs them
	slope           float64 // dᵀg there
	squares, length float64 // ‖d‖₂², and ‖d‖₂ or a bound on it
	noise           float64 // the level at which the search began

	modelled  bool    // a model step has been taken
	trialNorm float64 // ‖g‖ at the trial that it replaced

	step, fall float64 // the accepted α, and what it took off f
	rough      bool    // f was far from a parabola on the way
	conjugable bool    // the step was good enough for the next direction to build on d
}

// minDescent is the least share of steepest descent's slope that a direction must keep.
const minDescent = 1e-3

// turn forms the next direction and the first trial along it, in one pass.
func (s *Solver) turn() error {
	if err := s.rescale(); err != nil {
		return err
	}
	for share := 1.0; ; {
		terms := s.terms()
		z, conjugable := s.metric.Apply(&terms, s.stride.alpha == 0)
		next := line{gg: terms.GG, dd: terms.GG, slope: -terms.GG}
		if conjugable && s.line.conjugable {
			next.beta = s.chooseBeta(&terms)
		}
		if b := next.beta; b != 0 {
			next.slope += b * terms.DG
			if next.dd += b * (b*terms.DD - 2*terms.DG); !(next.dd > 0) { // the sum has cancelled
				next.dd = next.slope * (next.slope / next.gg)
			}
		}
		s.line.dd = terms.DD
		alpha := share * s.trialStep(&next)
		squares, slope := s.space.Advance(z, next.beta, alpha)
		s.measure(&next, squares, slope)

		switch {
		case next.slope < 0 && finite(next.slope) && finite(next.length):
			s.line = next
			s.beginSearch(alpha)
			return nil
		case s.space.Path != space.Straight && finite(next.slope) && terms.GG > 0 && share > 1e-9 && !s.metric.Learnt():
			// The bounds have bent the step uphill. A shorter one meets fewer of them.
			s.line.conjugable, share = false, share/8
		case next.beta != 0 || s.metric.Learnt():
			s.forget()
		case s.set.Preconditioner != nil && s.space.Here.GMax > 0 && !(s.space.Bounded() && terms.GG > 0 && finite(terms.GG)):
			return invalid("Settings.Preconditioner must set all of z, and be finite and positive definite: gᵀz is %g", terms.GG)
		default:
			return s.end(s.monitor.Diagnose())
		}
	}
}

// measure takes the sums of the pass that formed d. Where they are what scalars
// have foretold, they replace that, so that nothing drifts.
func (s *Solver) measure(l *line, squares, slope float64) {
	l.squares, l.length = squares, math.Sqrt(squares+1e-300) // no less than squares that underflow
	if s.metric.Identity() {
		l.dd, l.slope = squares, slope
	} else if s.space.Bounded() {
		l.slope = slope
	}
}

// rescale changes the units of f when the gradient has left the safe range.
func (s *Solver) rescale() error {
	if s.space.InRange() {
		return nil
	}
	if s.space.Flushed() {
		if err := s.revisit(false); err != nil {
			return err
		}
	}
	if s.space.Rescale() {
		s.forget()
	}
	return nil
}

func (s *Solver) terms() beta.Terms {
	here := &s.space.Here
	return beta.Terms{
		GG: here.GG, GY: here.GY, YY: here.YY, DG: here.DG,
		PrevGG: s.line.gg, PrevDG: s.line.slope, DD: s.line.dd, Step: s.line.step,
	}
}

// chooseBeta asks the rule, and restarts with β = 0 when Powell's test finds
// successive gradients far from orthogonal or d⁺ would not descend.
func (s *Solver) chooseBeta(t *beta.Terms) float64 {
	b := s.set.Rule(*t)
	orthogonal := s.set.Restart < 0 || math.Abs(t.GG-t.GY) < s.set.Restart*t.GG
	if orthogonal && finite(b) && b*t.DG <= (1-minDescent)*t.GG {
		return b
	}
	return 0
}
