package solver

import (
	"context"
	"runtime"
	"time"
)

// A halt is a demand from outside that the run end. The greatest one wins.
type halt int

const (
	carryOn halt = iota
	stopped      // by the callback
	expired
	cancelled
)

// poll returns the halt to obey. Solvers that Combine joins obey only what they have agreed on.
func (s *Solver) poll() halt {
	if s.set.Combine != nil {
		return s.message.agreed
	}
	return s.localHalt()
}

// localHalt reads the clock itself, because a context's timer can fire late.
func (s *Solver) localHalt() halt {
	switch err := s.ctx.Err(); {
	case err == nil && (s.deadline.IsZero() || time.Until(s.deadline) > 0):
		return s.halt
	case err == nil || err == context.DeadlineExceeded: //nolint:errorlint // Err does not wrap
		return expired
	}
	return cancelled
}

// timerPatience bounds the wait for a late timer, which alone reveals a deadline's cause.
const timerPatience = 2 * time.Millisecond

func (s *Solver) cause(h halt) error {
	switch {
	case h == stopped:
		return ErrStopped
	case h != s.localHalt() && h == cancelled: // on another rank
		return context.Canceled
	case h == s.localHalt():
		for begun := time.Now(); s.ctx.Err() == nil && time.Since(begun) < timerPatience; {
			runtime.Gosched()
		}
		if cause := context.Cause(s.ctx); cause != nil {
			return cause
		}
	}
	return context.DeadlineExceeded
}
