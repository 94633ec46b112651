package problems

import "math/rand/v2"

const (
	lowRankRows, lowRankColumns, lowRankRank            = 80, 60, 6
	completionRows, completionColumns, completionRank   = 400, 300, 3
	tensorRows, tensorColumns, tensorLayers, tensorRank = 20, 16, 12, 5
)

// entry is an observed element of UVᵀ. x holds the rows of U and then of V, and
// u and v are the offsets in x of the two that meet here.
type entry struct {
	u, v  int
	value float64
}

// decayingFactors draws rows of the given rank whose columns shrink from 1 to least.
func decayingFactors(rng *rand.Rand, rows, rank int, least float64) []float64 {
	factors := normals(rng, rows*rank, 1)
	for i := range factors {
		factors[i] *= geometric(1, least, i%rank, rank)
	}
	return factors
}

// factorisation is Σ(uᵢᵀvⱼ − aᵢⱼ)² + ½λ‖x‖² over a random share of the
// elements of a noisy matrix of low rank, from small random factors.
func factorisation(rng *rand.Rand, rows, columns, rank int, least, share, lambda float64) (objective, []float64) {
	truth := decayingFactors(rng, rows+columns, rank, least)
	var observed []entry
	for u := 0; u < rows*rank; u += rank {
		for v := rows * rank; v < len(truth); v += rank {
			if rng.Float64() < share {
				observed = append(observed, entry{u, v, dot(truth[u:u+rank], truth[v:]) + 0.02*rng.NormFloat64()})
			}
		}
	}
	return func(g, x []float64) float64 {
		f := ridge(g, x, lambda)
		for _, e := range observed {
			u, v := x[e.u:][:rank], x[e.v:][:rank]
			r := dot(u, v) - e.value
			f += r * r
			axpy(2*r, v, g[e.u:])
			axpy(2*r, u, g[e.v:])
		}
		return f
	}, normals(rng, len(truth), 0.1)
}

func lowRank(rng *rand.Rand) (objective, []float64) {
	return factorisation(rng, lowRankRows, lowRankColumns, lowRankRank, 0.15, 1, 0)
}

func matrixCompletion(rng *rand.Rand) (objective, []float64) {
	return factorisation(rng, completionRows, completionColumns, completionRank, 0.5, 0.07, 0.1)
}

// tensorFactorisation is Σ(Σᵣ aᵢᵣbⱼᵣcₖᵣ − tᵢⱼₖ)² + ½λ‖x‖², the canonical
// polyadic fit of a noisy tensor. The true factors share an offset, which makes
// them partly collinear and the fit slow.
func tensorFactorisation(rng *rand.Rand) (objective, []float64) {
	const (
		firstB = tensorRows * tensorRank
		firstC = firstB + tensorColumns*tensorRank
		n      = firstC + tensorLayers*tensorRank
	)
	type factor = [tensorRank]float64
	type element struct {
		a, b, c int // offsets in x
		value   float64
	}
	truth := normals(rng, n, 0.5)
	for i := range truth {
		truth[i] += 0.5
	}
	var tensor []element
	for a := 0; a < firstB; a += tensorRank {
		for b := firstB; b < firstC; b += tensorRank {
			for c := firstC; c < n; c += tensorRank {
				value := 0.02 * rng.NormFloat64()
				for r := range tensorRank {
					value += truth[a+r] * truth[b+r] * truth[c+r]
				}
				tensor = append(tensor, element{a, b, c, value})
			}
		}
	}
	return func(g, x []float64) float64 {
		f := ridge(g, x, 0.1)
		for _, e := range tensor {
			a, b, c := (*factor)(x[e.a:]), (*factor)(x[e.b:]), (*factor)(x[e.c:])
			ga, gb, gc := (*factor)(g[e.a:]), (*factor)(g[e.b:]), (*factor)(g[e.c:])
			misfit := -e.value
			for r := range tensorRank {
				misfit += a[r] * b[r] * c[r]
			}
			f += misfit * misfit
			for r := range tensorRank {
				ga[r] += 2 * misfit * b[r] * c[r]
				gb[r] += 2 * misfit * a[r] * c[r]
				gc[r] += 2 * misfit * a[r] * b[r]
			}
		}
		return f
	}, normals(rng, n, 0.3)
}
