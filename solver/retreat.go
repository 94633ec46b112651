package solver

import "github.com/hybridcg/hybridcg/solver/internal/progress"

// handleSearchFailure answers a failed search with a fresh start along −g, unless that is what failed.
func (s *Solver) handleSearchFailure() error {
	s.monitor.Failed(s.result.Evaluations, s.trouble())
	s.learnNoise()
	switch {
	case s.monitor.Exhausted():
	case s.monitor.Overtaken(s.space.Current.F):
		return s.restart(true)
	case s.space.Current.Inferred:
		return s.restart(false)
	case s.stride.alpha != 0:
		s.resetMetric()
		return nil
	}
	return s.end(s.monitor.Diagnose())
}

// returnToBest answers a run that has come to rest above a point that it has seen. It
// starts again from that point, unless the difference proves to be noise.
func (s *Solver) returnToBest() error {
	if _, err := s.probe(finalNoiseSamples); err != nil {
		return err
	}
	if status := s.checkConvergence(); status != progress.Going {
		return s.end(status)
	}
	if status := s.monitor.Strayed(s.space.Current.F); status != progress.Going {
		return s.end(status)
	}
	return s.restart(true)
}

// restart starts afresh from the best point or the iterate, which it evaluates for its gradient.
func (s *Solver) restart(best bool) error {
	s.resetMetric()
	if best = best || s.space.CurrentIsBest(); best {
		s.space.TryBest()
	} else {
		s.space.TryCurrent()
	}
	switch err := s.evaluateIterate(); {
	case err != nil:
		return err
	case s.space.Current.Finite():
		return s.end(s.checkConvergence())
	case !best: // a model step has left the domain
		return s.restart(true)
	}
	return ErrNoProgress
}

// evaluateIterate evaluates the trial point and makes it the iterate, with no step leading to it.
func (s *Solver) evaluateIterate() error {
	s.space.ResetUnits()
	err := s.evaluate()
	s.space.Move(0)
	s.model.Reset()
	return err
}

// resetMetric drops all that past steps have taught.
func (s *Solver) resetMetric() {
	s.stride.alpha, s.line.conjugable = 0, false
	s.metric.Reset()
}
