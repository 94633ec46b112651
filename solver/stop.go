package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/progress"
)

// review decides, after a step, whether the run ends.
func (s *Solver) review(verdict linesearch.Verdict) error {
	here, length := point(&s.space.Here), s.line.step*s.line.length
	met, steep := progress.Going, s.monitor.Steep(here.Norm)
	if !steep {
		met = s.judge()
	}
	if small := s.monitor.SmallChange(s.line.fall, here.F, length); small != progress.Going &&
		met == progress.Going && verdict == linesearch.Accept && s.monitor.Trustworthy(here) {
		met = small
	}
	if s.set.Callback != nil && !s.set.Callback(s.progress()) {
		s.halter.callback = stopped
	}
	if here.Inferred {
		here.Norm = s.line.trialNorm
	}
	outlook := s.monitor.Moved(&progress.Move{
		To: here, Iterations: s.result.Iterations, Evaluations: s.result.Evaluations, Length: length, Extent: s.space.Extent,
		Settled: verdict == linesearch.Settle, Rough: s.line.rough, Trouble: s.trouble(),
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
	case outlook == progress.Going && !steep && s.astray():
		return s.turnBack()
	}
	return s.end(outlook)
}

// judge returns the tolerance that ends the run at the iterate. If that only passes it, it keeps the iterate.
func (s *Solver) judge() progress.Status {
	here := point(&s.space.Here)
	met := s.monitor.Solved(here)
	if met == progress.Going && here.Norm <= s.monitor.Grad && s.poll() != cancelled && s.monitor.Pass(here) {
		s.space.KeepHere()
	}
	return met
}

// astray reports whether the run has come to rest above a point that it has seen.
func (s *Solver) astray() bool {
	here := point(&s.space.Here)
	return s.monitor.Overtaken(here.F) && !here.Inferred && s.monitor.Flat(here)
}

func (s *Solver) trouble() progress.Trouble {
	return progress.Trouble{Biased: s.search.Biased(), Contradicted: s.search.Contradicted(), Blocked: s.search.Blocked()}
}

// end returns the error that ends the run with the given status, or nil if it goes on.
func (s *Solver) end(status progress.Status) error {
	switch status {
	case progress.Going:
		return nil
	case progress.NoProgress:
		return ErrNoProgress
	case progress.Walled:
		return errWalled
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
		Step: s.stride.alpha, Beta: s.line.beta,
	}
}
