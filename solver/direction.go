package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/beta"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// A line describes the direction d and the search along it.
type line struct {
	beta            float64
	gg, dd          float64 // ‖g‖² where the line starts, and ‖d‖², as the metric weighs them
	slope           float64 // dᵀg there
	squares, length float64 // ‖d‖₂², and ‖d‖₂ or a bound on it
	fromMemory      bool    // past steps formed d

	began     int     // the evaluations before the search
	noise     float64 // the level at which the search began
	hinted    float64 // a shorter step, in case the first trial of the run leaves the basin
	pulls     int     // how often the search has started again, clear of a bound
	modelled  bool    // a model step has been taken
	trialNorm float64 // ‖g‖ at the trial that it replaced

	step       float64 // the accepted α; 0 during the search
	conjugable bool    // the step was good enough for the next direction to build on d
	left       bool    // the Space no longer holds the step
}

// begin starts a line along −z, with gg = gᵀz.
func (l *line) begin(gg float64, fromMemory bool) {
	l.beta, l.gg, l.dd, l.slope, l.fromMemory = 0, gg, gg, -gg, fromMemory
	l.hinted, l.pulls, l.modelled, l.step, l.conjugable, l.left = 0, 0, false, 0, false, false
}

// add foretells the line along βd − z.
func (l *line) add(b float64, t *beta.Terms) {
	l.beta, l.slope = b, l.slope+b*t.DG
	if l.dd += b * (b*t.DD - 2*t.DG); !(l.dd > 0) { // the sum has cancelled
		l.dd = l.slope * (l.slope / l.gg)
	}
}

// minDescent is the least share of steepest descent's slope that a direction must keep.
const minDescent = 1e-3

// computeDirection forms the next direction and the first trial along it, in one pass.
func (s *Solver) computeDirection() (descends bool, err error) {
	if !s.space.InRange() {
		if err := s.rescale(); err != nil {
			return false, err
		}
	}
	l, current := &s.line, &s.space.Current
	var terms beta.Terms
	terms.PrevGG, terms.PrevDG, terms.DD, terms.Step = l.gg, l.slope, l.dd, l.step
	for share := 1.0; ; {
		var rest space.Finisher
		z, gz, alpha := s.metric.DenseStep()
		if z != nil && s.set.Restart >= 0 && s.set.NextTrial == NextAuto { // H alone forms the direction
			l.begin(gz, true)
		} else {
			terms.GG, terms.GY, terms.YY, terms.DG = current.GG, current.GY, current.YY, current.DG
			z, rest, alpha = s.conjugateDirection(&terms)
		}
		alpha *= share
		s.setDirectionSums(s.space.Advance(z, rest, l.beta, alpha))

		if l.slope < 0 && l.length-l.slope <= math.MaxFloat64 && !math.IsNaN(l.gg) { // clipping hides a NaN in z
			s.beginSearch(alpha)
			return true, nil
		}
		switch {
		case s.space.Path != space.Straight && scalar.Finite(l.slope) && l.gg > 0 && share > 1e-9 && !s.metric.Learnt():
			// The bounds have bent the step uphill. A shorter one meets fewer of them.
			share /= 8
		case l.beta != 0 || s.metric.Learnt():
			s.resetMetric()
		case s.metric.Measured():
			s.resetScale()
		case s.set.Preconditioner != nil && current.GMax > 0 && !(s.space.Bounded() && l.gg > 0 && scalar.Finite(l.gg)):
			return false, invalid("Settings.Preconditioner must set all of z, and be finite and positive definite: gᵀz is %g", terms.GG)
		default:
			s.beginSearch(0)
			s.limitSearch()
			return false, nil
		}
	}
}

// conjugateDirection begins the line along βd − z, and returns z and the first α to try.
func (s *Solver) conjugateDirection(t *beta.Terms) (z []float64, rest space.Finisher, alpha float64) {
	l := &s.line
	z, rest, conjugable := s.metric.Apply(t, s.stride.alpha == 0)
	conjugable = conjugable && l.conjugable
	l.begin(t.GG, s.metric.HoldsSteps())
	if conjugable {
		if b := s.chooseBeta(t); b != 0 {
			l.add(b, t)
		}
	}
	return z, rest, s.trialStep(t)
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

// rescale changes the units of f if the gradient has left the safe range.
func (s *Solver) rescale() error {
	if s.space.InRange() {
		return nil
	}
	if s.space.Flushed() {
		if err := s.obey(s.reevaluate(termination.Continue)); err != nil {
			return err
		}
	}
	if old := s.space.Units; s.space.Rescale() {
		s.convertMetric(old)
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
