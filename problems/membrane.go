package problems

import (
	"math"
	"math/rand/v2"
)

// A membrane is the energy ∫ ½w‖∇v‖² − qv of a height v that is 0 on the rim of
// a rectangle, and lies between two surfaces.
type membrane struct {
	width, depth        float64
	stiffness, load     func(s float64) float64 // w and q, which vary along the width only
	lower, upper, start surface                 // a nil surface is no bound
}

type surface func(s, t float64) float64

func uniform(v float64) func(float64) float64 { return func(float64) float64 { return v } }

// torsion is the stress potential in a square elastic-plastic bar twisted by
// the angle c (Averick, Carter, Moré and Xue, the MINPACK-2 collection, 1992).
func torsion(c float64) membrane {
	toRim := func(s, t float64) float64 { return min(s, t, 1-s, 1-t) }
	return membrane{1, 1, uniform(1), uniform(c), func(s, t float64) float64 { return -toRim(s, t) }, toRim, toRim}
}

// bearing is the pressure in the oil film of a journal bearing of the given eccentricity (MINPACK-2).
func bearing(eccentricity float64) membrane {
	return membrane{
		width: 2 * math.Pi, depth: 20,
		stiffness: func(s float64) float64 { return math.Pow(1+eccentricity*math.Cos(s), 3) },
		load:      func(s float64) float64 { return eccentricity * math.Sin(s) },
		lower:     func(_, _ float64) float64 { return 0 },
		start:     func(s, _ float64) float64 { return max(math.Sin(s), 0) },
	}
}

// obstacleA rests on one hump, and obstacleB is caught between two wavy
// surfaces (Dembo and Tulowitzki, 1983). Each starts on the lower one.
var (
	obstacleA = obstacle(func(s, t float64) float64 { return math.Sin(3.2*s) * math.Sin(3.3*t) }, nil)
	obstacleB = obstacle(
		func(s, t float64) float64 { return math.Pow(waves(s, t), 3) },
		func(s, t float64) float64 { return sq(waves(s, t)) + 0.02 })
)

func waves(s, t float64) float64 { return math.Sin(9.2*s) * math.Sin(9.3*t) }

func obstacle(lower, upper surface) membrane {
	return membrane{1, 1, uniform(1), uniform(1), lower, upper, lower}
}

// on discretises the membrane on side × side inner points of a regular grid.
func (m membrane) on(name string, side int) boxed {
	return boxed{
		synthetic{name, side * side, func(*rand.Rand) (objective, []float64) { return m.energy(side), m.sample(m.start, side) }},
		func() (lower, upper []float64) { return m.sample(m.lower, side), m.sample(m.upper, side) },
	}
}

func (m membrane) spacing(side int) (hs, ht float64) {
	return m.width / float64(side+1), m.depth / float64(side+1)
}

// sample puts s in the outer index and t in the inner.
func (m membrane) sample(height surface, side int) []float64 {
	if height == nil {
		return nil
	}
	hs, ht := m.spacing(side)
	v := make([]float64, side*side)
	for k := range v {
		v[k] = height(float64(k/side+1)*hs, float64(k%side+1)*ht)
	}
	return v
}

// energy is ½vᵀAv − bᵀv from linear elements on right triangles, each with the
// mean of w at its corners. A couples a point to its four neighbours.
func (m membrane) energy(side int) objective {
	type stencil struct{ before, after, beside, load float64 }
	hs, ht := m.spacing(side)
	stencils, rim := make([]stencil, side), make([]float64, side)
	for i := range stencils {
		s := float64(i+1) * hs
		before, here, after := m.stiffness(s-hs), m.stiffness(s), m.stiffness(s+hs)
		stencils[i] = stencil{(before + here) / 2 * ht / hs, (here + after) / 2 * ht / hs, (before + 4*here + after) / 6 * hs / ht, m.load(s) * hs * ht}
	}
	line := func(x []float64, i int) []float64 {
		if i < 0 || i == side {
			return rim
		}
		return x[i*side:][:side]
	}
	return func(g, x []float64) (f float64) {
		for i, a := range stencils {
			before, here, after, grad := line(x, i-1), line(x, i), line(x, i+1), line(g, i)
			left := 0.0
			for j, v := range here {
				right := 0.0
				if j+1 < side {
					right = here[j+1]
				}
				force := a.before*(v-before[j]) + a.after*(v-after[j]) + a.beside*((v-left)+(v-right))
				grad[j], left = force-a.load, v
				f += v * (force/2 - a.load)
			}
		}
		return f
	}
}
