package trust

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
)

func Example() {
	r := qr.NewTriangle(2) // (u − 0.6)² + (v − 0.8)²
	copy(r.Row(0), []float64{1, 0, -0.6})
	copy(r.Row(1), []float64{0, 1, -0.8})
	m, u := New(2), make([]float64, 2)
	m.Set(r, []float64{1, 1}, 1e-15)
	limited := m.Step(u, 0.5, []float64{-1, -1}, []float64{0.1, 1})
	fmt.Printf("%.2f %v\n", u, limited)
	// Output: [0.10 0.40] true
}

// A step that no bound stops solves (AᵀA + S + λI)u = −Aᵀb. Any step lowers the model and keeps to the box.
func TestSteps(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	normals := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = rng.NormFloat64()
		}
		return v
	}
	for k := range 400 {
		rows, n := 1+rng.IntN(12), 1+rng.IntN(8)
		f, m, u, r := qr.New(rows, n), New(n), make([]float64, n), normals(rows)
		f.Factor(normals(rows*n), nil, r, qr.Norm(r))
		lengths, lower, upper := make([]float64, n), slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)
		for j := range n {
			if lengths[j] = float64(min(rng.IntN(8), 1)) * (0.1 + rng.Float64()); k%2 == 0 {
				lower[j], upper[j] = -rng.Float64()/4, rng.Float64()/4
			}
		}
		m.Set(f.R, lengths, 1e-14)
		if m.Augmented = k%3 == 0; m.Augmented {
			s, z := normals(n), normals(n)
			m.Secant.Update(s, z, s)
			if got := m.Secant.Curvature(s); !(math.Abs(got-Dot(s, z)) < 1e-12) {
				t.Errorf("%d: sᵀSs is %g, want %g", k, got, Dot(s, z))
			}
		}
		radius := math.Exp(2 * rng.NormFloat64())
		m.Step(u, radius, lower, upper)
		value := func() float64 {
			slope, curvature := m.Slope(u)
			return 2*slope + curvature + m.Secant.Curvature(u) + m.lambda*Dot(u, u)
		}
		least := value()
		if !(least <= 0) || k%2 == 1 && math.Sqrt(Dot(u, u)) > 1.1*radius {
			t.Errorf("%d: the step %v changes the model by %g, within %g", k, u, least, radius)
		}
		for j, e := range slices.Clone(u) {
			if e < lower[j] || e > upper[j] || lengths[j] == 0 && e != 0 {
				t.Errorf("%d: u[%d] is %g", k, j, e)
			}
			for _, move := range []float64{-1e-5, 1e-5} {
				if u[j] = e + move; lengths[j] > 0 && lower[j] < e && e < upper[j] && value() < least-1e-12*(1+math.Abs(least)) {
					t.Errorf("%d: u[%d] is not at the minimum", k, j)
				}
			}
			u[j] = e
		}
	}
}
