package gonumopt

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/optimize"
)

// unset marks an element that Grad has yet to write. Gonum hands Grad zeros, which it may
// leave, scale or add to, so the mark is a number too small to survive a sum.
const unset = 0x1.badbadbadbadp-1000

func mark(gradient []float64) {
	for i := range gradient {
		gradient[i] = unset
	}
}

// examineSkips zeroes the elements that Grad skipped at the start, and chooses a witness among the
// rest. It returns a skipped variable on which f depends, or any if all were skipped, or else −1.
func (r *run) examineSkips() int {
	start := r.best
	r.witness = slices.IndexFunc(start.Gradient, func(g float64) bool { return g != unset })
	var skipped []int
	for i, g := range start.Gradient {
		if g == unset {
			start.Gradient[i], skipped = 0, append(skipped, i)
		}
	}
	switch {
	case r.witness < 0:
		return 0
	case len(skipped) == 0 || !r.dependsOn(skipped):
		return -1
	}
	return skipped[sort.Search(len(skipped)-1, func(k int) bool { return r.dependsOn(skipped[:k+1]) })]
}

// dependsOn reports whether f changes when the variables move from the start, by unlike amounts.
func (r *run) dependsOn(variables []int) bool {
	if r.ended || math.IsNaN(r.best.F) {
		return false
	}
	p := r.next(r.best.X)
	for _, i := range variables {
		v, step := p.X[i], 1e-6*max(1, math.Abs(p.X[i]))*(2+math.Sin(float64(i)))
		if lower, upper := p.bounds.At(i); upper-v < min(step, v-lower) {
			step = -step
		}
		p.X[i] = p.bounds.Clip(i, v+step)
	}
	return r.perform(optimize.FuncEvaluation, p) && math.Abs(p.F-r.best.F) > rounding*math.Abs(r.best.F)
}

// prepare readies a later gradient for Grad.
func (r *run) prepare(p *point) {
	clear(p.Gradient)
	p.Gradient[r.witness] = unset
}

// settle takes the mark out again. If Grad wrote nothing, the point is outside the domain, not a minimum.
func (r *run) settle(p *point) {
	if p.Gradient[r.witness] != unset {
		return
	}
	if p.Gradient[r.witness] = 0; !slices.ContainsFunc(p.Gradient, func(g float64) bool { return g != 0 }) {
		p.Gradient[r.witness] = math.NaN()
	}
}
