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

// A halter gathers the halts of one rank.
type halter struct {
	ctx      context.Context
	deadline time.Time // zero if there is none
	callback halt
	mortal   bool // the context can end
}

func newHalter(ctx context.Context) halter {
	h := halter{ctx: ctx, mortal: ctx != context.Background()}
	if deadline, ok := ctx.Deadline(); ok {
		h.deadline = deadline
	}
	return h
}

func (h *halter) own() halt {
	if h.mortal {
		return h.ask()
	}
	return h.callback
}

// ask reads the clock itself, because a context's timer can fire late.
func (h *halter) ask() halt {
	switch err := h.ctx.Err(); {
	case err == nil && (h.deadline.IsZero() || time.Until(h.deadline) > 0):
		return h.callback
	case err == nil || err == context.DeadlineExceeded: //nolint:errorlint // Err does not wrap
		return expired
	}
	return cancelled
}

// timerPatience bounds the wait for a late timer, which alone reveals a deadline's cause.
const timerPatience = 2 * time.Millisecond

// cause returns the error for a halt, which may be another rank's.
func (h *halter) cause(agreed halt) error {
	switch {
	case agreed == stopped:
		return ErrStopped
	case agreed != h.own() && agreed == cancelled:
		return context.Canceled
	case agreed == h.own():
		for begun := time.Now(); h.ctx.Err() == nil && time.Since(begun) < timerPatience; {
			runtime.Gosched()
		}
		if cause := context.Cause(h.ctx); cause != nil {
			return cause
		}
	}
	return context.DeadlineExceeded
}
