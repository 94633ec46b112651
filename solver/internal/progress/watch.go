package progress

import "math"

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

func (w *watch) begin(start Point) {
	*w = watch{f: start.F, best: start.F, norm: start.Norm, evaluations: 1, expected: math.Abs(start.F) + start.Norm}
}

// A Move is a search that ended in a step.
type Move struct {
	To                      Point   // if inferred, with the Norm of the trial that it replaced
	Iterations, Evaluations int     // so far
	Length, Extent          float64 // of the step, and of x
	Settled                 bool    // for less than a Wolfe step
	Contradicted            bool    // f was at odds with its gradient
}

// Moved accounts for a step, and says whether the run is to be given up.
func (m *Monitor) Moved(move *Move) Status {
	w, norm := &m.watch, move.To.Norm
	fall := w.best - m.Best.F
	if !move.To.Inferred { // estimates set no records
		// The best point may be a rejected trial that the iterates have yet to pass.
		fall, w.f = max(fall, w.f-move.To.F), min(w.f, move.To.F)
	}
	total := m.origin.F - m.Best.F
	// A fall at the last digits of both the run's progress and x is noise.
	if fall > 1e-18*total || fall > 0 && move.Length > 1e-11*move.Extent || norm < w.norm {
		w.recordAt = move.Iterations
	}
	if move.Iterations == 1 {
		w.expected += fall
	}
	switch {
	case move.Settled && fall <= 1e-6*total:
		w.charge(move.Evaluations, 0, move.Contradicted)
	case fall > rounding*math.Abs(m.Best.F)+1e-18*total || norm < w.norm/2:
		w.evaluations, w.waste, w.contradicted = move.Evaluations, max(0, w.waste-refund), false
	case m.TightSearch:
		w.charge(move.Evaluations, tightAllowance, false)
	default:
		w.charge(move.Evaluations, allowance, false)
	}
	w.best, w.norm = m.Best.F, min(w.norm, norm)

	switch {
	case m.runaway(1e30, w.expected): // along a valley, where every line has a minimum
		return Unbounded
	case m.Exhausted() || m.stalled(move.Iterations):
		return m.Diagnose()
	}
	return Going
}

// Failed accounts for a search that found no step.
func (m *Monitor) Failed(evaluations int, contradicted bool) {
	m.watch.charge(evaluations, 0, contradicted)
}

func (w *watch) charge(evaluations, free int, contradicted bool) {
	w.waste = max(0, w.waste+max(evaluations-w.evaluations-free, -1))
	w.evaluations, w.contradicted = evaluations, w.contradicted || contradicted
}

// Troubled reports whether searches have gone badly of late.
func (m *Monitor) Troubled() bool { return m.watch.waste > 0 }

// Exhausted reports whether the run has wasted all that it may. Patience is
// shorter once the gradient has lost so many digits that noise is the likely cause.
func (m *Monitor) Exhausted() bool {
	return m.watch.waste > maxWaste || m.watch.waste > maxWaste/3 && m.watch.norm < 1e-10*m.origin.Norm
}

// stalled reports whether neither f nor ‖g‖ has set a record for long. CG's
// gradient can wander for many iterations, the more so the harder the problem.
func (m *Monitor) stalled(iterations int) bool {
	return iterations-m.watch.recordAt > 20+int(min(m.size, 100))+m.watch.recordAt/2
}

// runaway reports whether f has fallen by the given multiple of what could be
// expected, and is about as steep as ever.
func (m *Monitor) runaway(multiple, expected float64) bool {
	return m.origin.F-m.Best.F > multiple*expected && m.Best.Norm >= 1e-3*m.origin.Norm
}

// Diagnose names the likeliest reason why the run cannot go on.
func (m *Monitor) Diagnose() Status {
	switch {
	case m.runaway(1e12, m.watch.expected), m.Best.F < -1e250 && m.runaway(1e12, math.Abs(m.origin.F)):
		return Unbounded // and stopped only because float64 ran out of range or digits
	case m.watch.contradicted && m.Best.Norm > 1e-7*m.origin.Norm: // any gradient is noise in the end
		return SuspectGradient
	}
	return NoProgress
}
