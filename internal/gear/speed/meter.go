package speed

import (
	"math"
	"time"

	"github.com/hybridcg/hybridcg/solver"
)

// A price is the least time that a call has taken in a tight loop. Reading the
// clock would swamp a short call, so each is charged that instead.
type price struct {
	tight   Loop
	perCall float64
	calls   int // since the last reset
}

func newPrice(tight Loop) *price { return &price{tight: tight, perCall: math.Inf(1)} }

// of returns the nanoseconds of some calls, having tried again for a lower price.
func (p *price) of(calls int) float64 {
	const reps = 64
	for range 4 {
		p.perCall = min(p.perCall, float64(elapsed(p.tight, reps))/reps)
	}
	return p.perCall * float64(calls)
}

// A meter adds up the time spent in objectives.
type meter struct {
	clocked time.Duration
	prices  []*price
}

// read returns the nanoseconds since the last read.
func (m *meter) read() float64 {
	spent := float64(m.clocked)
	for _, p := range m.prices {
		spent += p.of(p.calls)
		p.calls = 0
	}
	m.clocked = 0
	return spent
}

// watch returns f, with its calls added to the count. It prices them at x.
func (m *meter) watch(f solver.Func, x []float64) solver.Func {
	switch {
	case f == nil:
		return nil
	case len(x) >= 1000:
		epoch := time.Now() // Since reads one clock, and Now two
		return func(grad, x []float64) float64 {
			begun := time.Since(epoch)
			value := f(grad, x)
			m.clocked += time.Since(epoch) - begun
			return value
		}
	}
	grad := make([]float64, len(x))
	p := newPrice(func(reps int) {
		for range reps {
			sink = f(grad, x)
		}
	})
	m.prices = append(m.prices, p)
	return func(grad, x []float64) float64 {
		p.calls++
		return f(grad, x)
	}
}

// A toll is what cgo adds to a solve: a call into C, and a call back for each evaluation.
type toll struct{ entry, callback *price }

func newToll(cross func(evaluations int)) *toll {
	return &toll{callback: newPrice(cross), entry: newPrice(func(reps int) {
		for range reps {
			cross(0)
		}
	})}
}

func (t *toll) of(evaluations int) float64 { return t.entry.of(1) + t.callback.of(evaluations) }
