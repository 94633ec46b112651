// Package check compares a gradient with finite differences of its function.
package check

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/unset"
)

const (
	allUpTo           = 200  // variables
	relativeTolerance = 1e-6 // relative to the derivative
	epsilon           = 0x1p-52
)

// A Component is one element of the gradient beside its estimate.
type Component struct {
	Index                                int
	Gradient, Estimate, Error, Tolerance float64
}

// A Checker examines a function around one point.
type Checker struct {
	Value       float64 // at the point
	Gradient    []float64
	Evaluations int

	f           func(grad, x []float64) float64
	x           []float64
	box         box.Box
	free        []int // the variables that can move
	direction   []float64
	xNear, near []float64 // a point beside x, and its gradient
}

// At evaluates f at the point of b that is nearest to a finite x. The Checker never calls f outside b.
func At(f func(grad, x []float64) float64, x []float64, b box.Box) *Checker {
	c := &Checker{f: f, box: b, x: make([]float64, len(x)), direction: make([]float64, len(x)), near: make([]float64, len(x))}
	c.free = make([]int, 0, len(x))
	for i, v := range x {
		if c.x[i] = b.Clip(i, v); !b.Fixed(i) {
			c.free = append(c.free, i)
		}
	}
	c.xNear = slices.Clone(c.x)
	c.Value = c.evaluate()
	c.Gradient = slices.Clone(c.near)
	return c
}

// Swapped reports whether the first call of f left all of the gradient unset and wrote to x. Ask before Worst.
func (c *Checker) Swapped() bool {
	for i := range c.Gradient {
		if unset.Index(c.Gradient[i:i+1]) < 0 {
			return false
		}
	}
	return !slices.Equal(c.xNear, c.x)
}

// Fixed reports whether no variable can move, which leaves nothing to examine.
func (c *Checker) Fixed() bool { return len(c.free) == 0 }

// Worst returns the component whose Error is largest beside its Tolerance. Value and Gradient must
// be finite. If f is not finite on either side of x, the Estimate is NaN, and the Index may be −1.
func (c *Checker) Worst() (worst Component) {
	lo, hi := 0, len(c.free)
	if hi > allUpTo {
		if lo = c.bisect(); lo < 0 {
			return Unestimated(-1, math.NaN())
		}
		hi = lo + 1
	}
	for k := lo; k < hi; k++ {
		next := c.component(k)
		if math.IsNaN(next.Estimate) {
			return next
		}
		if k == lo || excess(next.Error, next.Tolerance) > excess(worst.Error, worst.Tolerance) {
			worst = next
		}
	}
	return worst
}

// Unestimated describes a component that could not be examined.
func Unestimated(i int, gradient float64) Component {
	return Component{Index: i, Gradient: gradient, Estimate: math.NaN(), Error: math.NaN(), Tolerance: math.NaN()}
}

func (c *Checker) evaluate() float64 {
	unset.Fill(c.near)
	c.Evaluations++
	return c.f(c.near, c.xNear)
}

// excess is |miss| in units of allowance, and 0 for 0/0.
func excess(miss, allowance float64) float64 {
	return math.Abs(miss) / max(allowance, math.SmallestNonzeroFloat64)
}

// component examines the kth free variable. A small xᵢ may be in small units or just happen to
// be near 0, so it gets steps of both sizes.
func (c *Checker) component(k int) Component {
	i := c.free[k]
	g, size := c.Gradient[i], math.Abs(c.x[i])
	scales := []float64{max(size, 1)}
	if 0x1p-900 < size && size < 0.01 {
		scales = []float64{size, 1}
	}
	c.direction[i] = 1
	below, above := c.room(i)
	best := difference{miss: math.NaN(), doubt: math.Inf(1)}
	var ladders []ladder
	for _, scale := range scales {
		l := climb(min(scale, max(below, above)/(2*firstRung)), g, true, func(step float64) difference { return c.difference(k, k+1, step) })
		if rung := slices.IndexFunc(l, func(d difference) bool { return d.confirms(g) }); rung >= 0 {
			best = l[rung]
			best.doubt = best.blur
			break
		}
		if d := l.best(); d.sharpens(best) || best.change == 0 && scalar.Finite(d.doubt) {
			best = d
		}
		ladders = append(ladders, l)
	}

	if len(ladders) > 0 {
		long := ladders[len(ladders)-1]
		best = long.restore(best)
		if g == 0 && long.best().curvature == 0 {
			ladders = nil // over long enough steps, any bounded f sides with a gradient that is always 0
		}
	}
	// Rounding inside f acts like a shift of x by some ulps, and so of the gradient.
	tolerance := 3*best.doubt + 1e-13*size*best.curvature + relativeTolerance*max(math.Abs(g), math.Abs(g+best.miss))
	for _, l := range ladders {
		if d, ok := l.dissent(best.miss); ok && math.Abs(best.miss) > tolerance {
			best, tolerance = d, math.Abs(best.miss)
		}
	}
	return Component{Index: i, Gradient: g, Estimate: g + best.miss, Error: math.Abs(best.miss), Tolerance: tolerance}
}

// bisect returns the k of the free variable that adds most to the miss along a random
// direction, or −1 if there is no step at which f is finite.
func (c *Checker) bisect() int {
	whole := func(step float64) difference { return c.difference(0, len(c.free), step).simpson() }
	c.aim(1)
	best := climb(1, 0, false, whole).best()
	if slices.ContainsFunc(c.x, func(v float64) bool { return v != 0 && math.Abs(v) < 0.01 }) {
		c.aim(0)
		relative := climb(1, 0, false, whole).best()
		if math.IsNaN(best.miss) || excess(relative.miss, relative.doubt) > excess(best.miss, best.doubt) {
			best = relative
		} else {
			c.aim(1)
		}
	}
	if math.IsNaN(best.miss) {
		return -1
	}

	lo, hi, miss := 0, len(c.free), best.miss
	for hi-lo > 1 {
		mid := lo + (hi-lo)/2
		left := c.difference(lo, mid, best.step).simpson().miss
		switch right := miss - left; { // a miss is linear in the direction
		case math.IsNaN(left):
			lo = mid
		case math.Abs(left) >= math.Abs(right):
			hi, miss = mid, left
		default:
			lo, miss = mid, right
		}
	}
	return lo
}

// aim sets the direction to random multiples of max(|xᵢ|, floor). Their sizes
// vary as well as their signs, so that two equal faults cannot cancel.
func (c *Checker) aim(floor float64) {
	var mean float64
	for _, v := range c.x {
		mean += math.Abs(v) / float64(len(c.x))
	}
	random := rand.NewPCG(1, 2)
	for i, v := range c.x {
		bits := random.Uint64()
		weight := 0.5 + float64(bits>>11)*0x1p-54
		if v == 0 { // upwards, because many a domain ends at 0
			c.direction[i] = weight * max(floor, (1-floor)*mean)
		} else {
			c.direction[i] = weight * max(floor, math.Abs(v)) * (float64(bits&1)*2 - 1)
		}
		// Where the box is in the way, go to the wider side, and fit the first steps into it.
		below, above := c.room(i)
		if length := math.Abs(c.direction[i]); length > min(below, above) {
			c.direction[i] = math.Copysign(min(length, weight*max(below, above)/firstRung), above-below)
		}
	}
}

// room returns how far xᵢ may move down and up.
func (c *Checker) room(i int) (below, above float64) {
	lower, upper := c.box.At(i)
	return c.x[i] - lower, upper - c.x[i]
}
