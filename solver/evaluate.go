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
	if len(g) <= poisonAllUpTo || s.watch.waste > 0 {
		poison(g)
	} else {
		g[0], g[len(g)-1] = unwritten, unwritten
	}
	s.result.Evaluations++
	t.f, t.inferred = s.f(g, s.points.xTrial()), false

	skipped := s.measure(t, g)

	switch r := &s.result; {
	case (t.f == 0 || t.norm == 0) && s.poll() >= expired:
		t.f, t.norm = math.NaN(), math.NaN() // zeros from an objective that gave up are no answer
		return s.cause(s.poll())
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

// measure scales the gradient g and fills p from it. It reports whether the
// objective skipped an element.
func (s *Solver) measure(p *sample, g []float64) (skipped bool) {
	if s.scale != 1 {
		p.norm = s.carefulNorm(g) // before scaling can flush g to zero
		s.team.Scale(g, g, s.scale)
	}
	p.gg, p.gy, p.yy, p.dg, p.gMax = s.team.Measure(g, s.g, s.d)
	switch {
	case math.IsNaN(p.gMax):
		p.norm, skipped = p.gMax, slices.ContainsFunc(g, isUnwritten)
	case s.scale != 1:
	case s.set.Norm == NormInf:
		p.norm = p.gMax
	case squaresAreSafe(p.gg):
		p.norm = math.Sqrt(p.gg)
	default:
		p.norm = s.carefulNorm(g)
	}
	if s.set.Combine != nil {
		skipped = s.combineSample(p, skipped)
	}
	return skipped
}

func (p *sample) finite() bool { return finite(p.f) && finite(p.norm) }

// unwritten is a NaN that no arithmetic produces. It exposes an objective that
// leaves elements of grad as they were. A long gradient is filled with it only
// at the start and when searches go badly, and otherwise just at its ends.
var unwritten = math.Float64frombits(0x7ff8_0bad_0bad_0bad)

const poisonAllUpTo = 32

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
