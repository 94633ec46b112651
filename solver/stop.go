package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/linesearch"
	"github.com/hybridcg/hybridcg/solver/internal/progress"
)

// checkTermination decides, after a step, whether the run ends.
func (s *Solver) checkTermination(verdict linesearch.Verdict) error {
	current, length := point(&s.space.Current), s.line.step*s.line.length
	met, steep := progress.Going, s.monitor.Steep(current.Norm)
	if !steep {
		met = s.checkConvergence()
	}
	if small := s.monitor.SmallChange(s.line.fall, current.F, length); small != progress.Going &&
		met == progress.Going && verdict == linesearch.Accept && s.monitor.Trustworthy(current) {
		met = small
	}
	if s.set.Callback != nil && !s.set.Callback(s.progress()) {
		s.halter.Stop()
	}
	if current.Inferred {
		current.Norm = s.line.trialNorm
	}
	outlook := s.monitor.Moved(&progress.Move{
		To: current, Iterations: s.result.Iterations, Evaluations: s.result.Evaluations, Length: length, Extent: s.space.Extent,
		Fallback: verdict == linesearch.Fallback, Rough: s.line.rough, Trouble: s.trouble(),
	})

	switch {
	case met != progress.Going:
		return s.end(met)
	case halt.Demand(s.space.Agreed(int(s.halter.Requested()))) == halt.Stopped:
		return ErrStopped
	case verdict == linesearch.AtLimit && s.space.Headroom() < s.set.MaxStep:
		return ErrUnbounded
	case outlook == progress.Going && s.result.Iterations >= s.set.MaxIterations:
		return ErrIterationLimit
	case outlook == progress.Going && !steep && s.aboveBest():
		return s.returnToBest()
	}
	return s.end(outlook)
}

// checkConvergence returns the tolerance that ends the run at the iterate. If that only passes it, it keeps the iterate.
func (s *Solver) checkConvergence() progress.Status {
	current := point(&s.space.Current)
	met := s.monitor.Solved(current)
	if met == progress.Going && current.Norm <= s.monitor.Grad && s.poll() != halt.Cancelled && s.monitor.Pass(current) {
		s.space.KeepCurrent()
	}
	return met
}

// aboveBest reports whether the run has come to rest above a point that it has seen.
func (s *Solver) aboveBest() bool {
	current := point(&s.space.Current)
	return s.monitor.Overtaken(current.F) && !current.Inferred && s.monitor.Flat(current)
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
	current := &s.space.Current
	return Progress{
		Iterations: s.result.Iterations, Evaluations: s.result.Evaluations,
		X: s.space.X(), F: current.F, GradNorm: current.Norm, Evaluated: !current.Inferred,
		Step: s.stride.alpha, Beta: s.line.beta,
	}
}
