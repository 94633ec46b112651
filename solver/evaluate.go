package solver

import (
	"fmt"
	"math"
	"slices"
)

// evaluate calls the objective at the trial point and measures its gradient.
// Every call of the objective goes through here.
func (s *Solver) evaluate() error {
	if h := s.poll(); h != carryOn {
		return s.cause(h)
	}
	if s.result.Evaluations >= s.set.MaxEvaluations {
		return ErrEvaluationLimit
	}
	g, t := s.gTrial, &s.trial
	if len(g) > 0 {
		g[0], g[len(g)-1] = unwritten, unwritten
	}
	s.result.Evaluations++
	t.f, t.inferred = s.f(g, s.points.xTrial()), false

	if s.scale != 1 {
		t.norm = s.team.AbsMax(g) // before scaling can flush it to zero
		s.team.Scale(g, g, s.scale)
	}
	t.gg, t.gy, t.yy, t.dg, t.gMax = s.team.Measure(g, s.g, s.d)
	if s.scale == 1 || math.IsNaN(t.gMax) {
		t.norm = t.gMax
	}
	skipped := math.IsNaN(t.gMax) && slices.ContainsFunc(g, isUnwritten)
	if s.set.Combine != nil {
		skipped = s.combineTrial(skipped)
	}
	if s.set.Norm == Norm2 {
		t.norm = s.euclidean(t, g)
	}

	switch r := &s.result; {
	case t.finite():
		if !(t.f > r.F || t.f == r.F && t.norm >= r.GradNorm) {
			r.F, r.GradNorm, s.points.best = t.f, t.norm, s.points.trial
		}
	case math.IsInf(t.f, -1):
		return ErrUnbounded
	case skipped && finite(t.f):
		return skippedError(g)
	default:
		t.dg = math.NaN() // the search treats the point as outside the domain
	}
	return nil
}

func (p *sample) finite() bool { return finite(p.f) && finite(p.norm) }

// unwritten is a NaN that no arithmetic produces. It fills both gradient buffers
// at the start, and their ends before every call, to expose an objective that
// leaves elements as they were.
var unwritten = math.Float64frombits(0x7ff8_0bad_0bad_0bad)

func isUnwritten(v float64) bool { return math.Float64bits(math.Abs(v)) == math.Float64bits(unwritten) }

func poison(v []float64) {
	for i := range v {
		v[i] = unwritten
	}
}

func skippedError(g []float64) error {
	if i := slices.IndexFunc(g, isUnwritten); i >= 0 {
		return fmt.Errorf("%w (grad[%d] was not set, or only added to)", ErrSuspectGradient, i)
	}
	return fmt.Errorf("%w (an element of grad was not set on another rank)", ErrSuspectGradient)
}
