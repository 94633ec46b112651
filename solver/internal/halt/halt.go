// Package halt gathers the demands from outside that a run end: its context's and its callback's.
package halt

import (
	"context"
	"runtime"
	"time"
)

// A Demand is a reason to end the run. The greatest one wins.
type Demand int

// The demands.
const (
	None    Demand = iota
	Stopped        // by the callback
	Expired
	Cancelled
)

// A Halter holds the demands of one rank.
type Halter struct {
	ctx       context.Context
	deadline  time.Time // zero if there is none
	requested Demand
	canEnd    bool // the context can
}

// New returns a Halter for one run.
func New(ctx context.Context) Halter {
	h := Halter{ctx: ctx, canEnd: ctx != context.Background()}
	if h.canEnd {
		if deadline, ok := ctx.Deadline(); ok {
			h.deadline = deadline
		}
	}
	return h
}

// CanEnd reports whether the context can end.
func (h *Halter) CanEnd() bool { return h.canEnd }

// Stop notes that the callback has returned false.
func (h *Halter) Stop() { h.requested = Stopped }

// Requested returns Stopped after Stop, and else None.
func (h *Halter) Requested() Demand { return h.requested }

// Own returns this rank's greatest demand.
func (h *Halter) Own() Demand {
	if h.canEnd {
		return h.ask()
	}
	return h.requested
}

// ask reads the clock itself, because a context's timer can fire late.
func (h *Halter) ask() Demand {
	switch err := h.ctx.Err(); {
	case err == nil && (h.deadline.IsZero() || time.Until(h.deadline) > 0):
		return h.requested
	case err == nil || err == context.DeadlineExceeded: //nolint:errorlint // Err does not wrap
		return Expired
	}
	return Cancelled
}

// timerPatience bounds the wait for a late timer, which alone reveals a deadline's cause.
const timerPatience = 2 * time.Millisecond

// Cause returns the error for Expired or Cancelled, which may be another rank's demand.
func (h *Halter) Cause(agreed Demand) error {
	switch {
	case agreed != h.Own() && agreed == Cancelled:
		return context.Canceled
	case agreed == h.Own():
		for begun := time.Now(); h.ctx.Err() == nil && time.Since(begun) < timerPatience; {
			runtime.Gosched()
		}
		if cause := context.Cause(h.ctx); cause != nil {
			return cause
		}
	}
	return context.DeadlineExceeded
}
