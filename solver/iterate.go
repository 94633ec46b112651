package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// iterate makes one iteration. It returns nil if the run goes on.
func (s *Solver) iterate() error {
	for {
		descends, err := s.computeDirection() // d ← βd − Hg, and the first trial x + αd
		verdict := linesearch.Fail
		if descends {
			verdict, err = s.searchLine()
		}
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

// takeStep takes the step that the search has found.
func (s *Solver) takeStep(verdict linesearch.Verdict) {
	l, sp := &s.line, &s.space
	if sp.Path == space.Bent {
		s.setDirectionSums(sp.Straighten())
	}
	s.learnNoise()
	alpha := s.search.Step
	l.step, l.conjugable = alpha, verdict == linesearch.Accept
	s.stride.record(sp.Units.In(alpha), alpha*l.length)

	sp.Move(alpha * l.length)
	s.metric.Learn(alpha, l.slope, l.squares, l.beta != 0)
	if verdict == linesearch.Fallback {
		s.metric.Reset() // it would lead back to the same edge or kink
	}

	s.result.Iterations++
	if l.fromMemory {
		s.result.MemoryIterations++
	}
	if sp.Current.Inferred {
		s.result.ModelSteps++
	} else {
		s.model.Reset()
	}
}
