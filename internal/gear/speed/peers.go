package speed

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Gonum does the arithmetic with package floats. It keeps y in xNew, which is
// free until Advance, and so touches no more memory than the fused kernels.
func Gonum() Contender {
	return Contender{Name: "gonum", Loop: func(k Kernel, v *Operands) Loop {
		g, gPrev, d, x, xNew := v.g, v.gPrev, v.d, v.x, v.xNew
		measure := func(reps int) {
			for range reps {
				y := floats.SubTo(xNew, g, gPrev)
				sink = floats.Dot(g, g) + floats.Dot(g, y) + floats.Dot(y, y) + floats.Dot(d, g) + floats.Norm(g, math.Inf(1))
			}
		}
		advance := func(reps int) {
			for range reps {
				floats.Scale(beta, d)
				floats.Sub(d, g)
				floats.AddScaledTo(xNew, x, alpha, d)
				sink = floats.Dot(d, d) + floats.Dot(d, g)
			}
		}
		return map[Kernel]Loop{
			Iteration: inTurn(measure, advance), Measure: measure, Advance: advance,
			Step: func(reps int) {
				for range reps {
					floats.AddScaledTo(xNew, x, alpha, d)
				}
			},
			Dot: func(reps int) {
				for range reps {
					sink = floats.Dot(g, d)
				}
			},
			Axpy: func(reps int) {
				for range reps {
					floats.AddScaled(x, alpha, d)
				}
			},
		}[k]
	}}
}

// Plain is the fused loops as anyone would write them in Go, with no fixed order of summation.
func Plain() Contender {
	return Contender{Name: "loop", Loop: func(k Kernel, v *Operands) Loop {
		return map[Kernel]Loop{
			Iteration: inTurn(v.measure, v.advance), Measure: v.measure, Advance: v.advance,
			Step: func(reps int) { step(reps, v.xNew, v.x, v.d) },
			Dot:  v.dot,
			Axpy: func(reps int) { step(reps, v.x, v.x, v.d) },
		}[k]
	}}
}

func inTurn(first, second Loop) Loop {
	return func(reps int) {
		for range reps {
			first(1)
			second(1)
		}
	}
}

func (v *Operands) measure(reps int) {
	gPrev, d := v.gPrev[:len(v.g)], v.d[:len(v.g)]
	for range reps {
		var gg, gy, yy, dg, gMax float64
		for i, g := range v.g {
			y := g - gPrev[i]
			gg, gy, yy, dg = gg+g*g, gy+g*y, yy+y*y, dg+d[i]*g
			if size := math.Abs(g); size > gMax {
				gMax = size
			}
		}
		sink = gg + gy + yy + dg + gMax
	}
}

func (v *Operands) advance(reps int) {
	d, x, xNew := v.d[:len(v.g)], v.x[:len(v.g)], v.xNew[:len(v.g)]
	for range reps {
		var dd, dg float64
		for i, g := range v.g {
			next := beta*d[i] - g
			d[i], xNew[i], dd, dg = next, x[i]+alpha*next, dd+next*next, dg+next*g
		}
		sink = dd + dg
	}
}

func (v *Operands) dot(reps int) {
	d := v.d[:len(v.g)]
	for range reps {
		var sum float64
		for i, g := range v.g {
			sum += g * d[i]
		}
		sink = sum
	}
}

func step(reps int, xNew, x, d []float64) {
	x, d = x[:len(xNew)], d[:len(xNew)]
	for range reps {
		for i := range xNew {
			xNew[i] = x[i] + alpha*d[i]
		}
	}
}
