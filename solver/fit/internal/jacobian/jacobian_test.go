package jacobian

import (
	"fmt"
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/solver/internal/box"
)

type function func(r, x []float64)

func (f function) Residuals(r, x []float64) error { f(r, x); return nil }

func estimate(f function, rows int, x float64, b box.Box) []float64 {
	e, r, jac := New(rows, 1), make([]float64, rows), make([]float64, rows)
	f(r, []float64{x})
	e.Reset(f, b)
	if e.Estimate(jac, r, []float64{x}, 0) != nil {
		return nil
	}
	return jac
}

func Example() {
	fmt.Printf("%.8f\n", estimate(func(r, x []float64) { r[0], r[1] = x[0]*x[0], math.Log(x[0]) }, 2, 4, box.Box{}))
	// Output: [8.00000000 0.25000000]
}

func TestFaintEffect(t *testing.T) {
	for effect := 1e-12; effect < 1; effect *= 3 {
		jac := estimate(func(r, x []float64) { r[0], r[1] = math.Pi+effect*x[0], math.E-effect*x[0] }, 2, 1, box.Box{})
		if !(math.Abs(jac[0]/effect-1) < 1e-8) {
			t.Errorf("the slope is %g, want %g", jac[0], effect)
		}
	}
}

func TestAnyUnitsOriginAndEdge(t *testing.T) {
	for _, unit := range []float64{1e-20, 1e-9, 1, 1e9, 1e20} {
		for _, x := range []float64{0, 1e-9 * unit, unit, 1e4 * unit, 1.7e8 * unit} {
			for _, edge := range []string{"none", "bound", "domain"} {
				var b box.Box
				if edge == "bound" {
					b.Upper = []float64{x}
				}
				jac := estimate(func(r, v []float64) {
					for i := range r {
						if r[i] = math.Sin((v[0]-x)/unit + float64(i)); v[0] > x && edge != "none" {
							r[i] = math.NaN()
						}
					}
					if !b.Contains(v) {
						t.Fatalf("%v is outside the box", v)
					}
				}, 5, x, b)
				for i, slope := range jac {
					if want := math.Cos(float64(i)); !(math.Abs(slope*unit-want) < 1e-7) {
						t.Errorf("unit %g, x %g, edge %s: the slope is %g, want %g", unit, x, edge, slope*unit, want)
						break
					}
				}
			}
		}
	}
}
