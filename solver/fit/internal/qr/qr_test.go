package qr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// minimum returns the u that minimises ‖Ru + b‖.
func minimum(t Triangle) []float64 {
	u := make([]float64, t.n)
	for i := range u {
		u[i] = -t.Row(i)[t.n]
	}
	t.Solve(u)
	return u
}

func Example() {
	f := New(3, 2) // the line through (0, 1), (1, 3) and (2, 5)
	f.Factor([]float64{1, 0, 1, 1, 1, 2}, nil, []float64{-1, -3, -5}, 1)
	u := minimum(f.R)
	fmt.Printf("%.3f + %.3f t\n", u[0]/f.Norms[0], u[1]/f.Norms[1])
	// Output: 1.000 + 2.000 t
}

func TestDampedSolutionsMatchGonumInAnyUnits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][2]int{{1, 1}, {3, 5}, {20, 3}, {1001, 9}, {150, 40}} {
		const lambda = 0.01
		rows, n := size[0], size[1]
		jac, r, weights := normals(rng, rows*n), normals(rng, rows), normals(rng, rows)
		a, b := mat.NewDense(rows+n, n, nil), mat.NewVecDense(rows+n, append(r[:rows:rows], make([]float64, n)...))
		norms := make([]float64, n)
		for j := range n {
			unit := math.Pow(10, 250*(2*rng.Float64()-1))
			for i := range rows {
				a.Set(i, j, jac[i*n+j]*weights[i])
				jac[i*n+j] *= unit
			}
			norm := mat.Norm(a.ColView(j), 2)
			for i := range rows {
				a.Set(i, j, -a.At(i, j)/norm)
			}
			a.Set(rows+j, j, math.Sqrt(lambda))
			norms[j] = norm * unit
		}
		var want mat.VecDense
		if err := want.SolveVec(a, b); err != nil {
			t.Fatal(err)
		}
		f, gram, work := New(rows, n), NewTriangle(n), NewBlock(n, n)
		f.Factor(jac, weights, r, 1)
		f.R.Gram(gram)
		for j := range n {
			gram.Row(j)[j] += lambda
		}
		if f.R.Damp(lambda, &work); !gram.Cholesky() {
			t.Fatal("the Gram matrix is not positive definite")
		}
		for j := range n {
			if !(math.Abs(minimum(f.R)[j]-want.AtVec(j))+math.Abs(minimum(gram)[j]-want.AtVec(j))+math.Abs(f.Norms[j]/norms[j]-1) < 1e-10) {
				t.Errorf("%v: element %d is %g and %g, want %g", size, j, minimum(f.R)[j], minimum(gram)[j], want.AtVec(j))
			}
		}
	}
}

func TestPivotFindsTheRank(t *testing.T) {
	const rows, n = 30, 8
	rng := rand.New(rand.NewPCG(3, 4))
	for rank := 1; rank <= n; rank++ {
		var jac mat.Dense
		jac.Mul(mat.NewDense(rows, rank, normals(rng, rows*rank)), mat.NewDense(rank, n, normals(rng, rank*n)))
		f, order, before, after := New(rows, n), make([]int, n), make([]float64, n), make([]float64, n)
		f.Factor(jac.RawMatrix().Data, nil, normals(rng, rows), 1)
		f.R.Gradient(before)
		if got := f.R.Pivot(order, 1e-14, make([]float64, n+1)); got != rank {
			t.Errorf("the rank is %d, want %d", got, rank)
		}
		f.R.Gradient(after)
		for k, j := range order {
			if !(math.Abs(after[k]-before[j]) < 1e-12) {
				t.Errorf("rank %d: the gradient has changed from %v to %v", rank, before, after)
			}
		}
	}
}
