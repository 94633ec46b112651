package solver

// retreat answers a failed search with a fresh start along −g, unless that is what failed.
func (s *Solver) retreat() error {
	s.watch.charge(s.result.Evaluations, 0, s.search.Contradicted())
	s.learnNoise()
	// A rejected trial may have been lower than the iterate.
	overtaken := s.here.f-s.result.F > max(s.search.Noise.Cap*s.unit, s.worstNoise)
	switch {
	case s.exhausted():
	case overtaken:
		return s.revisit(s.points.best)
	case s.here.inferred:
		return s.revisit(s.points.here)
	case s.lastStep != 0:
		s.forget()
		return nil
	}
	return s.diagnose()
}

// revisit starts afresh from one of the points, which it evaluates for its gradient.
func (s *Solver) revisit(point int) error {
	s.forget()
	s.points.trial = point
	switch err := s.land(); {
	case err != nil:
		return err
	case s.here.finite():
		return s.testGradient()
	case point != s.points.best: // a model step has left the domain
		return s.revisit(s.points.best)
	}
	return ErrNoProgress
}

// land evaluates the trial point and makes it the iterate, with no step leading to it.
func (s *Solver) land() error {
	s.scale, s.unit = 1, 1 // the old units may not suit the point at all
	err := s.evaluate()
	s.adoptTrial()
	s.model = model{}
	return err
}
