package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/metric"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// iterate makes one iteration. It returns nil if the run goes on.
func (s *Solver) iterate() error {
	for {
		if err := s.computeDirection(); err != nil { // d ← βd − Hg, and the first trial x + αd
			return err
		}
		verdict, err := s.searchLine()
		if err != nil {
			return err
		}
		if verdict != linesearch.Fail {
			s.takeStep(verdict)
			return s.checkTermination(verdict)
		}
		if err := s.handleSearchFailure(); err != nil {
			return err
		}
	}
}

// searchLine evaluates trials along d until one will do, or none can.
func (s *Solver) searchLine() (linesearch.Verdict, error) {
	trial := &s.space.Trial
	for {
		if s.suspectsNoise() {
			if err := s.measureNoise(); err != nil {
				return linesearch.Fail, err
			}
		}
		if err := s.evaluate(); err != nil {
			return linesearch.Fail, err
		}
		deltaF := s.space.DeltaF()
		if p := point(trial); s.monitor.Suffices(p) && s.monitor.Trustworthy(p) && s.search.SufficientDecrease(deltaF, trial.DG) {
			return linesearch.Accept, nil
		}
		if s.modelStep(deltaF) {
			if !s.monitor.Flat(point(trial)) && s.space.Path == space.Straight {
				return linesearch.Accept, nil
			}
			continue // only a real evaluation can end the run, or follow a bend
		}
		if verdict := s.search.Next(deltaF, trial.DG, s.space.Path != space.Straight); verdict != linesearch.Retry {
			return verdict, nil
		}
		if s.space.Current.Inferred && s.search.StartInDoubt() { // the likely cause is the model
			s.model.Distrust()
			return linesearch.Fail, nil
		}
		if s.space.Path == space.Bent && s.search.NeedsBreakpoint() {
			s.search.SetBreakpoint(s.space.FirstBreakpoint())
		}
		s.space.Step(s.search.Step)
	}
}

// takeStep takes the step that the search has found.
func (s *Solver) takeStep(verdict linesearch.Verdict) {
	if s.space.Path == space.Bent {
		squares, slope := s.space.Straighten()
		s.setDirectionSums(squares, slope)
	}
	alpha := s.search.Step
	s.line.step, s.line.fall = alpha, s.space.Current.F-s.space.Trial.F
	s.line.rough = s.space.Path == space.Straight && s.search.Rough(s.space.DeltaF(), s.space.Trial.DG)
	s.line.conjugable = verdict == linesearch.Accept
	s.stride = stride{s.space.Units.In(alpha), scalar.Greater(alpha*s.line.length, s.stride.longest)}
	s.learnNoise()

	s.space.Move(alpha * s.line.length)
	s.metric.Learn(&metric.Step{Alpha: alpha, Slope: s.line.slope, DD: s.line.squares, Conjugate: s.line.beta != 0, Clipped: s.space.Path != space.Straight})
	if verdict == linesearch.Fallback {
		s.metric.Reset() // it would lead back to the same edge or kink
	}

	s.result.Iterations++
	if s.line.fromMemory {
		s.result.MemoryIterations++
	}
	if s.space.Current.Inferred {
		s.result.ModelSteps++
	} else {
		s.model.Reset()
	}
}
