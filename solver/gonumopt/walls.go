package gonumopt

import (
	"errors"
	"math"
)

// errWall ends a leg of the run at a point that a wrapper of the Method has moved.
var errWall = errors.New("the point was moved")

// walls are where a wrapper has clipped the variables. The solver knows nothing of them, and would
// follow the gradient beyond them for ever. So it starts a new leg from the clipped point, and
// sees no slope in the variables that press on a wall until the others have converged.
type walls struct {
	held     []int
	push     []int8  // for each variable: +1 or −1 if it has met a wall on that side; nil until one has
	released float64 // f when all were last let go
	legs     int
}

// diverted reports whether the step from origin to x arrived elsewhere, by more than a rounding of it.
func diverted(origin, x, arrived []float64) bool {
	var step, miss float64
	for i, v := range x {
		step, miss = max(step, math.Abs(v-origin[i])), max(miss, math.Abs(arrived[i]-v))
	}
	return !(miss <= step/10)
}

// meet holds the variables that were to be at x and are elsewhere in p, with those already
// held, as far as p's gradient presses them on their walls.
func (w *walls) meet(x []float64, p *point) {
	if w.push == nil {
		w.push, w.released = make([]int8, len(x)), math.Inf(1)
	}
	w.held = w.held[:0]
	for i, v := range p.X {
		if x[i] != v {
			w.push[i] = int8(math.Copysign(1, x[i]-v))
		}
		if float64(w.push[i])*p.Gradient[i] < 0 {
			w.held = append(w.held, i)
		} else {
			w.push[i] = 0
		}
	}
}

// release lets all variables go, and reports whether it did: only if f has fallen since the last time.
func (w *walls) release(f float64) bool {
	if len(w.held) == 0 || f+rounding*math.Abs(f) >= w.released {
		return false
	}
	clear(w.push)
	w.held, w.released = w.held[:0], f
	return true
}

func (w *walls) mask(grad []float64) {
	for _, i := range w.held {
		grad[i] = 0
	}
}

// another counts a leg, and reports whether there may be one. A box needs about one for each
// variable, and a wrapper that moves every point would never have enough.
func (w *walls) another() bool {
	w.legs++
	return w.legs <= 50+2*len(w.push)
}
