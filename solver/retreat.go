package solver

import "github.com/hybridcg/hybridcg/solver/internal/progress"

// retreat answers a failed search with a fresh start along −g, unless that is what failed.
func (s *Solver) retreat() error {
	s.monitor.Failed(s.result.Evaluations, s.trouble())
	s.learnNoise()
	switch {
	case s.monitor.Exhausted():
	case s.monitor.Overtaken(s.space.Here.F):
		return s.revisit(true)
	case s.space.Here.Inferred:
		return s.revisit(false)
	case s.stride.alpha != 0:
		s.forget()
		return nil
	}
	return s.end(s.monitor.Diagnose())
}

// turnBack answers a run that has come to rest above a point that it has seen. It
// starts again from that point, unless the difference proves to be noise.
func (s *Solver) turnBack() error {
	if _, err := s.probe(scrutiny); err != nil {
		return err
	}
	if status := s.judge(); status != progress.Going {
		return s.end(status)
	}
	if status := s.monitor.Strayed(s.space.Here.F); status != progress.Going {
		return s.end(status)
	}
	return s.revisit(true)
}

// revisit starts afresh from the best point or the iterate, which it evaluates for its gradient.
func (s *Solver) revisit(best bool) error {
	s.forget()
	if best = best || s.space.HereIsBest(); best {
		s.space.TryBest()
	} else {
		s.space.TryHere()
	}
	switch err := s.land(); {
	case err != nil:
		return err
	case s.space.Here.Finite():
		return s.end(s.judge())
	case !best: // a model step has left the domain
		return s.revisit(true)
	}
	return ErrNoProgress
}

// land evaluates the trial point and makes it the iterate, with no step leading to it.
func (s *Solver) land() error {
	s.space.ResetUnits()
	err := s.evaluate()
	s.space.Move(0)
	s.model.Reset()
	return err
}

// forget drops all that past steps have taught.
func (s *Solver) forget() {
	s.stride.alpha, s.line.conjugable = 0, false
	s.metric.Forget()
}
