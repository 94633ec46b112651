package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/model"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// searchLine evaluates trials along d until one will do, or none can.
func (s *Solver) searchLine() (linesearch.Verdict, error) {
	sp, search := &s.space, &s.search
	for s.line.began = s.result.Evaluations; ; {
		if err := s.evaluate(); err != nil {
			return linesearch.Fail, err
		}
		deltaF, straight := sp.DeltaF(), sp.Path == space.Straight
		if s.line.hinted > 0 && s.backToHint(deltaF) {
			continue
		}
		if s.monitor.EndsSearch(point(&sp.Trial)) && !s.monitor.Overtaken(sp.Trial.F) && search.SufficientDecrease(deltaF, sp.Trial.DG) {
			return linesearch.Accept, nil
		}
		if straight && s.modelStep(deltaF) {
			if sp.Path == space.Straight && !s.monitor.EndsSearch(point(&sp.Trial)) && !s.monitor.Stagnating(s.result.Evaluations) {
				return linesearch.Accept, nil
			}
			continue // only a real evaluation can end the run, follow a bend, or be checked for noise without a restart
		}
		if search.AcceptsFirst(deltaF, sp.Trial.DG) {
			return linesearch.Accept, nil
		}
		if verdict, err := s.nextTrial(deltaF); verdict != linesearch.Retry {
			return verdict, err
		}
	}
}

// nextTrial hands the search a trial that is not plainly good, and readies the next if it asks for one.
func (s *Solver) nextTrial(deltaF float64) (linesearch.Verdict, error) {
	sp, search := &s.space, &s.search
	if search.Trials() == 0 {
		s.limitSearch()
	} else if factor := search.SlopeFactor(deltaF, sp.Trial.DG); factor != 1 && sp.Path == space.Straight {
		sp.CorrectValues(factor)
		search.StartOver()
		deltaF = sp.DeltaF()
	}
	if sp.Path != space.Straight && !sp.Trial.Finite() && s.line.pulls < maxPulls {
		if verdict, pulled := s.pullInside(); pulled {
			return verdict, nil
		}
	}
	if verdict := search.Next(deltaF, sp.Trial.DG, sp.Path != space.Straight); verdict != linesearch.Retry {
		return verdict, nil
	}
	switch {
	case sp.Current.Inferred && search.StartInDoubt(): // the likely cause is the model
		s.model.Distrust()
		return linesearch.Fail, nil
	case search.NeedsNoiseEstimate() && !sp.Current.Inferred:
		if err := s.measureNoise(); err != nil {
			return linesearch.Fail, err
		}
		search.SetNoise(sp.Values.In(s.monitor.Noise(sp.Current.F)))
	}
	if sp.Path == space.Bent && search.NeedsBreakpoint() {
		search.SetBreakpoint(sp.FirstBreakpoint())
	}
	sp.Step(search.Step)
	return linesearch.Retry, nil
}

// beginSearch starts the search at α, for which the trial point is ready. It first shortens
// a step that would leap beyond the steps so far, exceed MaxStep or let x overflow.
func (s *Solver) beginSearch(alpha float64) {
	if most := scalar.Lesser(s.stride.familiar(), s.longestStep()); alpha*s.line.length > most {
		alpha = most / s.line.length
		s.space.Step(alpha)
	}
	conditions := &s.conditions[withoutMemory]
	if s.metric.UsesMemory() {
		conditions = &s.conditions[withMemory]
	}
	s.line.noise = scalar.Greater(s.model.ValueError, s.space.Values.In(s.monitor.Noise(s.space.Current.F)))
	s.search.Begin(s.line.slope, alpha, conditions, s.line.noise)
}

// longestStep is the length that no step may exceed.
func (s *Solver) longestStep() float64 { return scalar.Lesser(s.set.MaxStep, s.space.Headroom()) }

// limitSearch tells a search that needs more than its first trial how far to go, and how far to trust values of f.
func (s *Solver) limitSearch() {
	perLength := 1 / s.line.length
	reach := s.space.Extent * perLength // the step that would move x by its own size
	limits := linesearch.Limits{
		Resolution: 1e-8 * reach,
		Most:       scalar.Lesser(s.longestStep()*perLength, math.MaxFloat64),
		Noise:      s.space.Values.In(s.monitor.NoiseLimit(s.space.Current.F)),
		// Curvature times ‖x‖² hints at the size of terms that cancel in f.
		NoisePerCurvature: 1e-15 * s.space.Size * reach * reach,
	}
	if familiar := s.stride.familiar(); familiar < math.MaxFloat64 {
		limits.Familiar = familiar * perLength
	}
	s.search.Limit(&limits)
}

// learnNoise passes on what the last search found out. Far from the steps so far, a plateau can pass for noise.
func (s *Solver) learnNoise() {
	if s.search.Noise > s.line.noise && !s.space.Current.Inferred && (!s.stride.unfamiliar || s.result.Iterations == 0) {
		s.monitor.LearnNoise(s.space.Values.Out(s.search.Noise), s.space.Current.F)
	} else {
		s.monitor.FadeNoise()
	}
}

// backToHint follows the first trial of a run. If f is far from a parabola up to it, the search begins again at the hinted step.
func (s *Solver) backToHint(deltaF float64) bool {
	l, step, hinted := &s.line, s.search.Step, s.line.hinted
	if l.hinted = 0; hinted >= step || !(math.Abs(deltaF-step*(l.slope+s.space.Trial.DG)/2) > -0.1*step*l.slope) {
		return false
	}
	s.space.Step(hinted)
	s.beginSearch(hinted)
	return true
}

// maxPulls bounds how often a search starts again because a bound lies outside the domain.
const maxPulls = 12

// pullInside answers a trial that has landed on bounds where f is not finite. The search starts
// again with those variables stopped short, so that they do not hold up the rest.
func (s *Solver) pullInside() (verdict linesearch.Verdict, pulled bool) {
	s.line.pulls++
	squares, slope := s.space.PullInside()
	if !(slope < 0) {
		return linesearch.Fail, squares > 0
	}
	s.setDirectionSums(squares, slope)
	s.beginSearch(s.search.Step)
	return linesearch.Retry, true
}

// modelStep replaces the trial by the minimum of the parabola through it and the
// iterate, if the parabola can be trusted, and reports whether it did.
func (s *Solver) modelStep(deltaF float64) bool {
	p, step := &s.space.Trial, s.search.Step
	if s.set.NoModelSteps || s.line.modelled || s.search.Trials() >= model.MaxTrials || !model.Parabolic(step, deltaF, s.line.slope, p.DG, s.search.Noise) {
		return false
	}
	low, trusted := s.model.Propose(&model.Trial{
		Step: step, DeltaF: deltaF, Slope0: s.line.slope, Slope: p.DG, GG: p.GG, GY: p.GY, YY: p.YY, Noise: s.search.Noise,
	})
	if !trusted {
		return false
	}
	alpha, f := low.Part*step, p.F-s.space.Values.Out(low.Fall)
	if length := alpha * s.line.length; !s.search.Brackets(alpha) || length > s.longestStep() || !scalar.Finite(f) ||
		s.monitor.SmallChange(s.space.Current.F-f, f, length) != termination.Continue {
		return false
	}
	s.model.Take()
	s.line.modelled, s.line.trialNorm = true, p.Norm
	s.search.MoveTo(alpha)
	s.space.Blend(low.Part, alpha, f, low.GG)
	return true
}
