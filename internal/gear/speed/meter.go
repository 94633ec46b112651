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
}

func newPrice(tight Loop) *price { return &price{tight, math.Inf(1)} }

func (p *price) refine() {
	const reps = 64
	for range 3 {
		p.perCall = min(p.perCall, float64(elapsed(p.tight, reps))/reps)
	}
}

// A meter adds up the nanoseconds spent in objectives.
type meter struct {
	spent  float64
	prices []*price
}

// reset starts a new count.
func (m *meter) reset() {
	m.spent = 0
	for _, p := range m.prices {
		p.refine()
	}
}

// watch returns f, with its calls added to the count. It prices them at x.
func (m *meter) watch(f solver.Func, x []float64) solver.Func {
	switch {
	case f == nil:
		return nil
	case len(x) >= 1e4:
		return func(grad, x []float64) float64 {
			begun := time.Now()
			value := f(grad, x)
			m.spent += float64(time.Since(begun))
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
		m.spent += p.perCall
		return f(grad, x)
	}
}
