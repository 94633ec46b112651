package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// A line describes the direction d and the search along it.
type line struct {
	beta            float64
	gg, dd          float64 // ‖g‖² where the line starts, and ‖d‖², as the preconditioner weighs them
	slope           float64 // dᵀg there
	squares, length float64 // ‖d‖₂², and ‖d‖₂ or a bound on it
	noise           float64 // the level at which the search began

	fromMemory bool // past steps formed d

	modelled  bool    // a model step has been taken
	trialNorm float64 // ‖g‖ at the trial that it replaced

	step, fall float64 // the accepted α, and what it took off f
	rough      bool    // f was far from a parabola on the way
	conjugable bool    // the step was good enough for the next direction to build on d
}

// begin foretells the line along βd − z.
func (l *line) begin(t *beta.Terms, b float64) {
	*l = line{}
	l.beta, l.gg, l.dd, l.slope = b, t.GG, t.GG, -t.GG
	if b != 0 {
		l.slope += b * t.DG
		if l.dd += b * (b*t.DD - 2*t.DG); !(l.dd > 0) { // the sum has cancelled
			l.dd = l.slope * (l.slope / l.gg)
		}
	}
}

// minDescent is the least share of steepest descent's slope that a direction must keep.
const minDescent = 1e-3

// computeDirection forms the next direction and the first trial along it, in one pass.
func (s *Solver) computeDirection() error {
	if !s.space.InRange() {
		if err := s.rescale(); err != nil {
			return err
		}
	}
	current, next := &s.space.Current, &s.line
	gg, dd, slope, step, conjugable := next.gg, next.dd, next.slope, next.step, next.conjugable // of the last line
	for share := 1.0; ; conjugable = false {
		var terms beta.Terms
		terms.GG, terms.GY, terms.YY, terms.DG = current.GG, current.GY, current.YY, current.DG
		terms.PrevGG, terms.PrevDG, terms.DD, terms.Step = gg, slope, dd, step
		z, rest, current := s.metric.Apply(&terms, s.stride.alpha == 0)
		var b float64
		if conjugable && current {
			b = s.chooseBeta(&terms)
		}
		next.begin(&terms, b)
		next.fromMemory = s.metric.HoldsSteps()
		alpha := share * s.trialStep(&terms)
		s.setDirectionSums(s.space.Advance(z, rest, b, alpha))

		switch {
		case next.slope < 0 && scalar.Finite(next.slope) && scalar.Finite(next.length) && !math.IsNaN(terms.GG): // clipping hides a NaN in z
			s.beginSearch(alpha)
			return nil
		case s.space.Path != space.Straight && scalar.Finite(next.slope) && terms.GG > 0 && share > 1e-9 && !s.metric.Learnt():
			// The bounds have bent the step uphill. A shorter one meets fewer of them.
			share /= 8
		case b != 0 || s.metric.Learnt():
			s.resetMetric()
		case s.set.Preconditioner != nil && s.space.Current.GMax > 0 && !(s.space.Bounded() && terms.GG > 0 && scalar.Finite(terms.GG)):
			return invalid("Settings.Preconditioner must set all of z, and be finite and positive definite: gᵀz is %g", terms.GG)
		default:
			return s.end(s.monitor.Diagnose())
		}
	}
}

// setDirectionSums takes the sums of the pass that formed d. Where they are what scalars
// have foretold, they replace that, so that nothing drifts.
func (s *Solver) setDirectionSums(squares, slope float64) {
	l := &s.line
	l.squares, l.length = squares, math.Sqrt(squares+1e-300) // no less than squares that underflow
	if s.metric.Identity() {
		l.dd, l.slope = squares, slope
	} else if s.space.Bounded() {
		l.slope = slope
	}
}

// rescale changes the units of f when the gradient has left the safe range.
func (s *Solver) rescale() error {
	if s.space.Flushed() {
		if err := s.restart(false); err != nil {
			return err
		}
	}
	if s.space.Rescale() {
		s.resetMetric()
	}
	return nil
}

// chooseBeta asks the rule, and restarts with β = 0 when Powell's test finds
// successive gradients far from orthogonal or d⁺ would not descend.
func (s *Solver) chooseBeta(t *beta.Terms) float64 {
	orthogonal := s.set.Restart < 0 || math.Abs(t.GG-t.GY) < s.set.Restart*t.GG
	if !orthogonal && s.metric.UsesMemory() { // as it nearly always is then
		return 0
	}
	if b := s.set.Rule(*t); orthogonal && scalar.Finite(b) && b*t.DG <= (1-minDescent)*t.GG {
		return b
	}
	return 0
}
