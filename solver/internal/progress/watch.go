package progress

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// maxWaste is how many evaluations may go into searches that gain nothing.
	maxWaste = 150
	// allowance is what a search that finds a Wolfe step may spend without waste: more if σ is
	// tight, and less in an idle run, where a smooth f is a parabola.
	allowance, tightAllowance, idleAllowance = 5, 20, 2
	// refund is what a search that gains something earns back.
	refund = 10
	// worthwhile is the share of the fall so far, or of f, that pays for an evaluation in a troubled search.
	worthwhile = 1e-6
	// doubt is how many evaluations without a gain call for a probe of the noise.
	doubt = 20
	// maxLevel is how many iterations of work that nobody asked for may leave f as it is.
	maxLevel = 4
	// maxCircles leaves room for the evidence of noise that would break them.
	maxCircles = 5
)

// A watch notices when a run is getting nowhere, or is running away.
type watch struct {
	f, norm  float64 // the lowest among the iterates
	best     float64 // the lowest f among all trials
	recordAt int     // the iteration that last lowered one of these
	busyAt   int     // the last that lowered f, if only by inference, or ended above Best
	peak     float64 // the greatest ‖g‖ since it last eased

	// A gain is a fall of f by more than its noise, or of ‖g‖ by half, in any number of steps.
	fallen, gainNorm float64 // since the last gain, and at it
	gainAt, doubtAt  int     // the evaluations by then, and after which to suspect noise

	evaluations int // when the last search ended
	waste       int
	trouble     Trouble // of the searches since the last gain

	strayed float64 // the lowest f when the run last came to rest above it
	circles int

	expected float64 // a fall of f that the start and the first step make plausible
}

func (w *watch) begin(start Point) {
	*w = watch{f: start.F, best: start.F, norm: start.Norm, evaluations: 1, strayed: math.Inf(1), expected: math.Abs(start.F) + start.Norm}
	w.gain(start.Norm, 1)
}

func (w *watch) gain(norm float64, evaluations int) {
	w.fallen, w.gainNorm, w.gainAt, w.doubtAt = 0, norm, evaluations, evaluations+doubt
}

// eases reports whether ‖g‖ has dropped well below its recent peak. Steps along a curved valley are rough
// and slow, like those among kinks. But there ‖g‖ swings, whereas kinks keep it at the size of their jumps.
func (w *watch) eases(norm float64) bool {
	eased := 4*norm < w.peak
	if eased || norm > w.peak {
		w.peak = norm
	}
	return eased
}

// idle reports whether the run has long gained nothing.
func (w *watch) idle() bool { return w.evaluations-w.gainAt > 2*doubt }

// A Move is a search that ended in a step.
type Move struct {
	To                      Point   // if inferred, with the Norm of the trial that it replaced
	Iterations, Evaluations int     // so far
	Length, Extent          float64 // of the step, and of x
	Fallback                bool    // for less than a Wolfe step
	Rough                   bool    // f was far from a parabola along it
	Trouble
}

// Trouble is what a search has run into.
type Trouble struct {
	Biased       bool // f was at odds with its gradient
	Contradicted bool // and in a way that noise is not
	Blocked      bool // f fell right up to where it is not finite
}

// Moved accounts for a step, and says whether the run is to be given up.
func (m *Monitor) Moved(move *Move) Status {
	w := &m.watch
	fall := w.best - m.lowest
	if !move.To.Inferred { // estimates set no records
		// The best point may be a rejected trial that the iterates have yet to pass.
		fall, w.f = scalar.Greater(fall, w.f-move.To.F), scalar.Lesser(w.f, move.To.F)
	}
	m.noteRecords(move, fall)
	m.noteWaste(move, fall)
	w.best, w.norm = m.lowest, scalar.Lesser(move.To.Norm, w.norm)

	switch {
	case m.runaway(1e30, w.expected): // along a valley, where every line has a minimum
		return Unbounded
	case m.goal.passed && m.ScaledGrad == 0 && move.Iterations-w.busyAt >= maxLevel:
		return NoProgress
	case m.Exhausted() || m.stalled(move.Iterations):
		return m.Diagnose()
	}
	return Going
}

// noteRecords keeps the times at which the run last got anywhere.
func (m *Monitor) noteRecords(move *Move, fall float64) {
	w, to := &m.watch, &move.To
	// A fall at the last digits of both the run's progress and x is noise.
	if fall > 1e-18*(m.origin.F-m.lowest) || fall > 0 && move.Length > 1e-11*move.Extent || to.Norm < w.norm {
		w.recordAt = move.Iterations
	}
	if fall > 0 || to.F < m.lowest || m.Overtaken(to.F) {
		w.busyAt = move.Iterations
	}
	if move.Iterations == 1 {
		w.expected += fall
	}
	if w.fallen += fall; w.fallen > m.tie(m.lowest) || to.Norm < w.gainNorm/2 {
		w.gain(scalar.Lesser(to.Norm, w.norm), move.Evaluations)
	}
}

// noteWaste charges a search for its evaluations, or refunds some if it has gained enough.
func (m *Monitor) noteWaste(move *Move, fall float64) {
	w, tie, total := &m.watch, m.tie(m.lowest), m.origin.F-m.lowest
	worth, halved := worthwhile*float64(move.Evaluations-w.evaluations), move.To.Norm < w.norm/2
	slight := fall <= worth*total && fall <= worth*math.Abs(m.lowest) && !halved
	switch eased := w.eases(move.To.Norm); {
	case eased && slight && fall > tie && !move.Fallback:
		w.credit(move.Evaluations)
	case move.Fallback && fall <= worth*total, move.Rough && slight:
		w.charge(move.Evaluations, 0, move.Trouble)
	case !slight && fall > tie+1e-18*total || halved:
		w.credit(move.Evaluations)
		w.trouble = Trouble{}
	case m.TightSearch:
		w.charge(move.Evaluations, tightAllowance, Trouble{})
	case w.idle():
		w.charge(move.Evaluations, idleAllowance, Trouble{})
	default:
		w.charge(move.Evaluations, allowance, Trouble{})
	}
}

// Strayed accounts for a run that has come to rest at f, above a point that it has seen, and says
// whether it may start again from there. A start that gains less than is then lost goes in a circle.
func (m *Monitor) Strayed(f float64) Status {
	w := &m.watch
	if gain, loss := w.strayed-m.lowest, f-m.lowest; gain < loss {
		w.circles++
	}
	if w.strayed = m.lowest; w.circles > maxCircles {
		return m.Diagnose()
	}
	return Going
}

// Failed accounts for a search that found no step.
func (m *Monitor) Failed(evaluations int, t Trouble) {
	m.watch.charge(evaluations, 0, t)
}

func (w *watch) credit(evaluations int) { w.evaluations, w.waste = evaluations, max(0, w.waste-refund) }

func (w *watch) charge(evaluations, free int, t Trouble) {
	w.waste = max(0, w.waste+max(evaluations-w.evaluations-free, -1))
	w.evaluations, w.trouble = evaluations, Trouble{w.trouble.Biased || t.Biased, w.trouble.Contradicted || t.Contradicted, w.trouble.Blocked || t.Blocked}
}

// Stagnating reports whether the run has gained nothing for so long that its gradient may be mere noise.
func (m *Monitor) Stagnating(evaluations int) bool { return evaluations >= m.watch.doubtAt }

// Troubled reports whether searches have gone badly of late.
func (m *Monitor) Troubled() bool { return m.watch.waste > 0 }

// Exhausted reports whether the run has wasted all that it may. Patience is
// shorter in an idle run, and if the gradient is at odds with f or has lost so many digits that noise is the likely cause.
func (m *Monitor) Exhausted() bool {
	w := &m.watch
	return w.waste > maxWaste/3 && (w.waste > maxWaste || w.idle() || w.trouble.Biased || w.norm < 1e-10*m.origin.Norm)
}

// stalled reports whether neither f nor ‖g‖ has set a record for long. CG's
// gradient can wander for many iterations, the more so the harder the problem.
func (m *Monitor) stalled(iterations int) bool {
	return iterations-m.watch.recordAt > m.wander+m.watch.recordAt/2
}

// runaway reports whether f has fallen by the given multiple of what could be
// expected, and is about as steep as ever.
func (m *Monitor) runaway(multiple, expected float64) bool {
	return m.origin.F-m.lowest > multiple*expected && m.Best.Norm >= 1e-3*m.origin.Norm
}

// Diagnose names the likeliest reason why the run cannot go on.
func (m *Monitor) Diagnose() Status {
	switch {
	case m.runaway(1e12, m.watch.expected), m.lowest < -1e250 && m.runaway(1e12, math.Abs(m.origin.F)):
		return Unbounded // and stopped only because float64 ran out of range or digits
	case m.watch.trouble.Contradicted && m.Best.Norm > 1e-7*m.origin.Norm, // any gradient is noise in the end
		m.watch.trouble.Biased && m.Best.Norm > 1e-2*m.origin.Norm && m.noise.worst == 0:
		return SuspectGradient
	case m.watch.trouble.Blocked:
		return Walled
	}
	return NoProgress
}
