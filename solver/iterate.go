package solver

import "github.com/hybridcg/hybridcg/solver/internal/linesearch"

// iterate makes one iteration. It returns nil if the run goes on.
func (s *Solver) iterate() error {
	for {
		if err := s.turn(); err != nil { // d ← βd − g, and the first trial x + αd
			return err
		}
		verdict, err := s.searchLine()
		if err != nil {
			return err
		}
		if verdict != linesearch.Fail {
			s.move(verdict)
			return s.review(verdict)
		}
		if err := s.retreat(); err != nil {
			return err
		}
	}
}

// searchLine evaluates trials along d until one will do, or none can.
func (s *Solver) searchLine() (linesearch.Verdict, error) {
	for {
		if err := s.evaluate(); err != nil {
			return linesearch.Fail, err
		}
		rise := (s.trial.f - s.here.f) * s.scale
		if s.solves(&s.trial) && s.search.Lowest(rise) {
			return linesearch.Accept, nil
		}
		if s.modelStep(rise) {
			if s.trial.norm > s.gradTol {
				return linesearch.Accept, nil
			}
			continue // only a real evaluation can end the run
		}
		if verdict := s.search.Next(rise, s.trial.dg); verdict != linesearch.Retry {
			return verdict, nil
		}
		s.team.Step(s.points.newTrial(), s.points.x(), s.d, s.search.Step)
	}
}

// move takes the step that the search has found.
func (s *Solver) move(verdict linesearch.Verdict) {
	alpha := s.search.Step
	s.line.step, s.line.fall = alpha, s.here.f-s.trial.f
	s.line.conjugable = verdict == linesearch.Accept
	s.lastStep = alpha * s.scale
	s.xBound += alpha * s.line.length
	s.learnNoise()

	s.adoptTrial()
	s.model.move(s.here.inferred)
	if s.remember(); verdict == linesearch.Settle {
		s.memory.clear() // it would lead back to the same edge or kink
	}

	s.result.Iterations++
	if s.here.inferred {
		s.result.ModelSteps++
	}
}

// adoptTrial makes the trial the iterate, by swapping buffers.
func (s *Solver) adoptTrial() {
	s.here, s.points.here = s.trial, s.points.trial
	s.g, s.gTrial = s.gTrial, s.g
}
