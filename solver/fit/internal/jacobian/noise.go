package jacobian

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
)

// Relative moves of x, from which noise is judged. They are irregular, so that rounding errors do not repeat.
const shortestMove, longestMove, moveGrowth = 37 * epsilon, 1e-3, 31

// measureNoise returns the norm of the residuals' errors. It moves all the variables at once, by the shortest
// fraction of their sizes over which r looks straight. What bend is left there is noise. That sees
// cancellation, float32 and an inner iteration alike, and usually takes two evaluations.
func (e *Estimator) measureNoise(side float64) (noise float64, err error) {
	for move := e.move; move < longestMove; move *= moveGrowth {
		if err := e.shift(e.near, side*move, 1); err != nil {
			return 0, err
		}
		if err := e.shift(e.far, side*move, 2); err != nil {
			return 0, err
		}
		vec.Active.Axpy(e.far, e.near, -2)
		first, bend := qr.Norm(e.near), qr.Norm(e.far)
		switch {
		case !(first+bend <= math.MaxFloat64):
			return noise, nil
		case first > 100*bend:
			if e.move = move; first > 1e4*bend {
				e.move = max(move/moveGrowth, shortestMove)
			}
			return bend / 2, nil
		case noise == 0:
			noise = bend / 2
		}
	}
	return noise, nil
}

// shift sets change to what r gains if each variable moves into the box, once or twice, by about that fraction of its size.
func (e *Estimator) shift(change []float64, fraction, times float64) error {
	for j, x := range e.x {
		lower, upper := e.box.At(j)
		move := fraction * math.Abs(x) * (1 + float64(j%7)/7)
		if !(lower <= x+2*move && x+2*move <= upper) {
			move = -move
		}
		move = (x + move) - x // as rounded, so that twice is exact
		if e.moved[j] = x + times*move; !(lower <= x+2*move && x+2*move <= upper) || math.IsInf(x+2*move, 0) {
			e.moved[j] = x
		}
	}
	err := e.source.Residuals(change, e.moved)
	vec.Active.Axpy(change, e.r, -1)
	return err
}
