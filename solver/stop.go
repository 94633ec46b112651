package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/progress"
)

// review decides, after a step, whether the run ends.
func (s *Solver) review(verdict linesearch.Verdict) error {
	here, length := point(&s.space.Here), s.line.step*s.line.length
	met := s.monitor.Solved(here)
	if met == progress.Going && verdict == linesearch.Accept && s.monitor.Trustworthy(here) {
		met = s.monitor.SmallChange(s.line.fall, here.F, length)
	}
	if s.set.Callback != nil && !s.set.Callback(s.progress()) {
		s.halter.callback = stopped
	}
	if here.Inferred {
		here.Norm = s.line.trialNorm
	}
	outlook := s.monitor.Moved(&progress.Move{
		To: here, Iterations: s.result.Iterations, Evaluations: s.result.Evaluations, Length: length, Extent: s.space.Extent,
		Settled: verdict == linesearch.Settle, Contradicted: s.search.Contradicted(),
	})

	switch {
	case met != progress.Going:
		return s.end(met)
	case halt(s.space.Agreed(int(s.halter.callback))) == stopped:
		return ErrStopped
	case verdict == linesearch.AtLimit && s.space.Headroom() < s.set.MaxStep:
		return ErrUnbounded
	case outlook == progress.Going && s.result.Iterations >= s.set.MaxIterations:
		return ErrIterationLimit
	}
	return s.end(outlook)
}

// end returns the error that ends the run with the given status, or nil if it goes on.
func (s *Solver) end(status progress.Status) error {
	switch status {
	case progress.Going:
		return nil
	case progress.NoProgress:
		return ErrNoProgress
	case progress.Unbounded:
		return ErrUnbounded
	case progress.SuspectGradient:
		return ErrSuspectGradient
	}
	s.result.Criterion = Criterion(status)
	return errConverged
}

func (s *Solver) progress() Progress {
	here := &s.space.Here
	return Progress{
		Iterations: s.result.Iterations, Evaluations: s.result.Evaluations,
		X: s.space.X(), F: here.F, GradNorm: here.Norm, Evaluated: !here.Inferred,
		Step: s.lastStep, Beta: s.line.beta,
	}
}
