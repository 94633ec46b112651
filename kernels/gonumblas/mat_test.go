package gonumblas_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/internal/vec/vectest"
)

// matResults runs package mat on a random m×n matrix, m ≥ n, with impl installed.
func matResults(t *testing.T, impl blas.Float64, m, n int) map[string]mat.Matrix {
	defer blas64.Use(blas64.Implementation())
	blas64.Use(impl)

	a := mat.NewDense(m, n, vectest.Random(1, m*n))
	u, v := mat.NewVecDense(m, vectest.Random(2, m)), mat.NewVecDense(n, vectest.Random(3, n))
	var av, atu, fit, solution mat.VecDense
	av.MulVec(a, v)
	atu.MulVec(a.T(), u)
	norms := []float64{mat.Dot(u, &av), u.Norm(1), u.Norm(2), u.Norm(math.Inf(1)), a.Norm(1), a.Norm(2)}

	var product, updated, outer, q, r, left, right mat.Dense
	product.Mul(a.T(), a)
	updated.RankOne(a, 0.3, u, v)
	outer.Outer(0.3, u, v)

	var qr mat.QR
	qr.Factorize(a)
	qr.QTo(&q)
	qr.RTo(&r)
	if err := qr.SolveVecTo(&fit, false, u); err != nil {
		t.Fatal(err)
	}
	if err := solution.SolveVec(&product, v); err != nil { // LU
		t.Fatal(err)
	}

	var cholesky mat.Cholesky
	var svd mat.SVD
	if !cholesky.Factorize(mat.NewSymDense(n, product.RawMatrix().Data)) || !svd.Factorize(a, mat.SVDThin) {
		t.Fatal("a factorisation failed")
	}
	svd.UTo(&left)
	svd.VTo(&right)
	var polar mat.Dense // UVᵀ, in which the signs of singular vectors cancel
	polar.Mul(&left, right.T())

	return map[string]mat.Matrix{
		"Av": &av, "Aᵀu": &atu, "norms": mat.NewVecDense(len(norms), norms), "AᵀA": &product,
		"RankOne": &updated, "Outer": &outer, "Q": &q, "R": &r, "least squares": &fit, "LU": &solution,
		"Cholesky": cholesky.RawU(), "singular values": mat.NewVecDense(n, svd.Values(nil)), "UVᵀ": &polar,
	}
}

func TestMatGivesTheSameResults(t *testing.T) {
	shapes := [][2]int{{3, 2}, {45, 30}, {300, 9}, {200, 140}}
	if testing.Short() {
		shapes = shapes[:2]
	}
	vectest.Each(t, vectest.Fused, func(t *testing.T, _ vec.Backend) {
		for _, s := range shapes {
			want := matResults(t, theirs, s[0], s[1])
			for name, got := range matResults(t, ours, s[0], s[1]) {
				if !mat.EqualApprox(got, want[name], 1e-11) {
					t.Errorf("%d×%d: %s differs", s[0], s[1], name)
				}
			}
		}
	})
}
