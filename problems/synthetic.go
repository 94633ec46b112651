package problems

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
)

// synthetic is a problem whose data is generated from a seed.
type synthetic struct {
	name  string
	n     int
	build builder
}

// builder generates the data. The objective that it returns only reads them.
type builder func(rng *rand.Rand) (eval objective, x0 []float64)

// split makes a suite of every third problem, or of the rest.
func split(list []synthetic, thirds bool) func() []Case {
	return func() []Case {
		var cases []Case
		for i, s := range list {
			if (i%3 == 2) == thirds {
				cases = append(cases, s.lazyCase())
			}
		}
		return cases
	}
}

func (s synthetic) lazyCase() Case {
	built := sync.OnceValues(func() (objective, []float64) { return s.build(seededBy(s.name)) })
	return Case{
		Name:  s.name,
		N:     s.n,
		Start: standardStart,
		Eval: func(grad, x []float64) float64 {
			if len(grad) != s.n || len(x) != s.n {
				return math.NaN()
			}
			eval, _ := built()
			return eval(grad, x)
		},
		X0: func() []float64 {
			_, x0 := built()
			return slices.Clone(x0)
		},
	}
}

// seededBy keeps a problem's data independent of its place in a list.
func seededBy(name string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return rand.New(rand.NewPCG(hash.Sum64(), 0))
}

func normals(rng *rand.Rand, n int, deviation float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = deviation * rng.NormFloat64()
	}
	return v
}

// geometric returns term i of n that run from first to last in a fixed ratio.
func geometric(first, last float64, i, n int) float64 {
	return first * math.Pow(last/first, float64(i)/float64(n-1))
}

// ridge overwrites g with the gradient of ½λ‖x‖² and returns that value.
func ridge(g, x []float64, lambda float64) float64 {
	return separable(g, x, func(_, a float64) (f, da float64) {
		return lambda / 2 * a * a, lambda * a
	})
}

func dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for i, a := range x {
		sum += a * y[i]
	}
	return sum
}

// axpy sets y ← y + αx.
func axpy(alpha float64, x, y []float64) {
	y = y[:len(x)]
	for i, a := range x {
		y[i] += alpha * a
	}
}
