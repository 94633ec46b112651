package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
)

const (
	// maxWaste is how many evaluations may go into searches that find no Wolfe step.
	maxWaste = 150
	// refund is how many of them each search that does find one earns back.
	refund = 4
)

// A watch notices when a run is getting nowhere.
type watch struct {
	f, norm  float64 // the lowest so far
	recordAt int     // the iteration that last lowered either

	evaluations  int // when the last search ended
	waste        int
	contradicted bool // a search since the last good one found f at odds with its gradient
}

func (w *watch) begin(start *sample) { *w = watch{f: start.f, norm: start.norm, evaluations: 1} }

func (w *watch) stepped(s *Solver, verdict linesearch.Verdict) {
	if s.result.F < w.f {
		w.f, w.recordAt = s.result.F, s.result.Iterations
	}
	if s.here.norm < w.norm {
		w.norm, w.recordAt = s.here.norm, s.result.Iterations
	}
	good := verdict != linesearch.Settle || s.line.fall > 1e-3*(s.origin.f-s.here.f)
	w.searched(s.result.Evaluations, good, s.search.Contradicted())
}

func (w *watch) searched(evaluations int, good, contradicted bool) {
	if good {
		w.waste, w.contradicted = max(0, w.waste-refund), false
	} else {
		w.waste += evaluations - w.evaluations
		w.contradicted = w.contradicted || contradicted
	}
	w.evaluations = evaluations
}

func (w *watch) exhausted() bool { return w.waste > maxWaste }

// stalled reports whether neither f nor ‖g‖ has set a record for long. CG's
// gradient can wander for many iterations, the more so the harder the problem.
func (w *watch) stalled(iterations int, size float64) bool {
	return iterations-w.recordAt > 20+int(min(size, 50))+w.recordAt/2
}

// diagnose names the likeliest reason why the run cannot go on.
func (s *Solver) diagnose() error {
	// A fall that dwarfs all the start suggested, with the gradient as steep as
	// ever, has stopped only because float64 ran out of range or digits.
	expected := math.Abs(s.origin.f) + s.origin.norm
	switch {
	case s.origin.f-s.result.F > 1e12*expected && s.result.GradNorm >= 1e-3*s.origin.norm:
		return ErrUnbounded
	case s.watch.contradicted:
		return ErrSuspectGradient
	}
	return ErrNoProgress
}
