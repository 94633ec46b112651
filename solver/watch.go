package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

const (
	// maxWaste is how many evaluations may go into searches that gain nothing.
	maxWaste = 150
	// allowance is what a search that finds a Wolfe step may spend without waste; more if σ is tight.
	allowance, tightAllowance = 5, 20
	// refund is what a search that gains something earns back.
	refund = 10
)

// A watch notices when a run is getting nowhere, or is running away.
type watch struct {
	f, norm  float64 // the lowest among the iterates
	best     float64 // the lowest f among all trials
	recordAt int     // the iteration that last lowered one of these

	evaluations  int // when the last search ended
	waste        int
	contradicted bool // a search since the last gain found f at odds with its gradient

	expected float64 // a fall of f that the start and the first step make plausible
}

func (w *watch) begin(start *sample) {
	*w = watch{f: start.f, best: start.f, norm: start.norm, evaluations: 1, expected: math.Abs(start.f) + start.norm}
}

// watchStep accounts for a search that ended in a step.
func (s *Solver) watchStep(verdict linesearch.Verdict) {
	w, r := &s.watch, &s.result
	fall := w.best - r.F
	norm := s.model.trialNorm // estimates set no records
	if !s.here.inferred {
		// The best point may be a rejected trial that the iterates have yet to pass.
		norm = s.here.norm
		fall, w.f = max(fall, w.f-s.here.f), min(w.f, s.here.f)
	}
	total := s.origin.f - r.F
	// A fall at the last digits of both the run's progress and x is noise.
	if fall > 1e-18*total || fall > 0 && s.line.step*s.line.length > 1e-11*s.xBound || norm < w.norm {
		w.recordAt = r.Iterations
	}
	if r.Iterations == 1 {
		w.expected += fall
	}
	switch {
	case verdict == linesearch.Settle && fall <= 1e-6*total:
		w.charge(r.Evaluations, 0, s.search.Contradicted())
	case fall > rounding*math.Abs(r.F)+1e-18*total || norm < w.norm/2:
		w.evaluations, w.waste, w.contradicted = r.Evaluations, max(0, w.waste-refund), false
	case s.set.Sigma < 0.01:
		w.charge(r.Evaluations, tightAllowance, false)
	default:
		w.charge(r.Evaluations, allowance, false)
	}
	w.best, w.norm = r.F, min(w.norm, norm)
}

func (w *watch) charge(evaluations, free int, contradicted bool) {
	w.waste = max(0, w.waste+max(evaluations-w.evaluations-free, -1))
	w.evaluations, w.contradicted = evaluations, w.contradicted || contradicted
}

// exhausted reports whether the run has wasted all that it may. Patience is
// shorter once the gradient has lost so many digits that noise is the likely cause.
func (s *Solver) exhausted() bool {
	return s.watch.waste > maxWaste || s.watch.waste > maxWaste/3 && s.watch.norm < 1e-10*s.origin.norm
}

// stalled reports whether neither f nor ‖g‖ has set a record for long. CG's
// gradient can wander for many iterations, the more so the harder the problem.
func (w *watch) stalled(iterations int, size float64) bool {
	return iterations-w.recordAt > 20+int(min(size, 100))+w.recordAt/2
}

// runaway reports whether f has fallen by the given multiple of what could be
// expected, and is about as steep as ever.
func (s *Solver) runaway(multiple, expected float64) bool {
	return s.origin.f-s.result.F > multiple*expected && s.result.GradNorm >= 1e-3*s.origin.norm
}

// diagnose names the likeliest reason why the run cannot go on.
func (s *Solver) diagnose() error {
	switch {
	case s.runaway(1e12, s.watch.expected), s.result.F < -1e250 && s.runaway(1e12, math.Abs(s.origin.f)):
		return ErrUnbounded // and stopped only because float64 ran out of range or digits
	case s.watch.contradicted && s.result.GradNorm > 1e-7*s.origin.norm: // any gradient is noise in the end
		return ErrSuspectGradient
	}
	return ErrNoProgress
}
