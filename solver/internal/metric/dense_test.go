package metric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

var denseSizes = []int{1, 2, 3, 4, 5, 9}

func normalVector(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func positiveDefinite(r *rand.Rand, n int) *mat.Dense {
	var a mat.Dense
	root := mat.NewDense(n, 2*n, normalVector(r, 2*n*n))
	a.Mul(root, root.T())
	return &a
}

func times(a mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(a, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

// denseAt returns a matrix that holds h/γ, and a Space at x = 0 with the gradient g.
func denseAt(h *mat.Dense, gamma float64, g, lower, upper []float64) (*dense, *space.Space) {
	m, s := new(dense), new(space.Space)
	s.Init(&space.Config{N: len(g), Backend: vec.Active, Bounded: lower != nil})
	if lower != nil {
		s.SetBounds(lower, upper)
	}
	s.Begin(make([]float64, len(g)), true)
	moveWithGradient(s, g)
	m.allocate(s)
	for i := range g {
		floats.ScaleTo(m.h[i*m.stride:][:len(g)], 1/gamma, h.RawRowView(i))
	}
	return m, s
}

func moveWithGradient(s *space.Space, g []float64) {
	grad, _ := s.Arguments(false)
	copy(grad, g)
	s.Measure(0)
	s.Move(0)
}

// bfgs is (I − ρsyᵀ)H(I − ρysᵀ) + ρssᵀ, with ρ = 1/sᵀy.
func bfgs(h *mat.Dense, s, y []float64) *mat.Dense {
	n, rho := len(s), 1/floats.Dot(s, y)
	var v, next mat.Dense
	v.RankOne(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), -rho, mat.NewVecDense(n, s), mat.NewVecDense(n, y))
	next.Product(&v, h, v.T())
	next.RankOne(&next, rho, mat.NewVecDense(n, s), mat.NewVecDense(n, s))
	return &next
}

func TestDenseUpdateIsBFGS(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range denseSizes {
		for trial := range 40 {
			h, gamma, alpha := positiveDefinite(r, n), math.Exp(r.NormFloat64()), math.Exp(r.NormFloat64())
			g, d := normalVector(r, n), normalVector(r, n)
			step := floats.ScaleTo(make([]float64, n), alpha, d)
			y := times(positiveDefinite(r, n), step)
			floats.Scale(math.Pow(10, -3*r.Float64()), y) // so that H may be too small or too large

			m, s := denseAt(h, gamma, g, nil, nil)
			m.measured = n > DenseUpTo || trial%2 == 0
			copy(s.D(), d)
			s.Step(alpha)
			floats.Add(g, y)
			moveWithGradient(s, g)
			m.update(s, alpha/gamma, floats.Dot(d, y), gamma)

			if !m.measured {
				h.Scale(max(floats.Dot(step, y)/floats.Dot(y, times(h, y)), 1), h)
			}
			var got mat.Dense
			got.Scale(gamma, mat.NewDense(m.stride, m.stride, m.h).Slice(0, n, 0, n))
			if want := bfgs(h, step, y); !mat.EqualApprox(&got, want, 1e-8) {
				t.Fatalf("n = %d: got\n%v\nwant\n%v", n, mat.Formatted(&got), mat.Formatted(want))
			}
			if hy := times(&got, y); !floats.EqualApprox(hy, step, 1e-8) {
				t.Fatalf("n = %d: Hy = %v, want the step %v", n, hy, step)
			}
			z := floats.ScaleTo(make([]float64, n), 1/gamma, times(&got, g))
			if !floats.EqualApprox(m.z, z, 1e-8) || !(math.Abs(m.gz/floats.Dot(g, z)-1) < 1e-8) {
				t.Fatalf("n = %d: z = %v and gᵀz = %v, want %v and %v", n, m.z, m.gz, z, floats.Dot(g, z))
			}
		}
	}
}

// The step stays in the box, is the model's minimum over the variables that it leaves off the bounds, and
// gains at least as much as the Newton step does up to the first bound.
func TestDenseStepBendsAtBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, n := range denseSizes {
		var bent int
		for range 50 {
			hessian, gamma, g := positiveDefinite(r, n), math.Exp(r.NormFloat64()), normalVector(r, n)
			var h mat.Dense
			if err := h.Inverse(hessian); err != nil {
				t.Fatal(err)
			}
			newton, lower, upper, share := times(&h, g), make([]float64, n), make([]float64, n), 1.0
			floats.Scale(-1, newton)
			for i, v := range newton {
				lower[i], upper[i] = -2*r.ExpFloat64()*math.Abs(v), 2*r.ExpFloat64()*math.Abs(v)
				share = min(share, max(lower[i]/v, upper[i]/v))
			}
			m, s := denseAt(&h, gamma, g, lower, upper)
			m.apply(s, gamma)
			if m.reduced != (share < 1) || !(math.Abs(m.gz/floats.Dot(g, m.z)-1) < 1e-10) {
				t.Fatalf("n = %d: reduced is %t where %v of the Newton step fits; gᵀz = %v, want %v", n, m.reduced, share, m.gz, floats.Dot(g, m.z))
			}
			if m.reduced {
				bent++
			}

			step := floats.ScaleTo(make([]float64, n), -gamma, m.z)
			for i, change := range times(hessian, step) {
				reach := max(step[i]/lower[i], step[i]/upper[i])
				if !(reach < 1+1e-8) || reach < 1 && !(math.Abs(g[i]+change) < 1e-7) {
					t.Fatalf("n = %d: variable %d goes %v of the way to its bound, where its slope is %v", n, i, reach, g[i]+change)
				}
			}
			model := func(s []float64) float64 { return floats.Dot(g, s) + floats.Dot(s, times(hessian, s))/2 }
			floats.Scale(share, newton)
			if got, cut := model(step), model(newton); !(got <= cut*(1-1e-8)) {
				t.Fatalf("n = %d: the model falls to %v, but to %v at the first bound", n, got, cut)
			}
		}
		if bent == 0 {
			t.Errorf("n = %d: no step met a bound", n)
		}
	}
}
