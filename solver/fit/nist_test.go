package fit_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/nist"
	"github.com/hybridcg/hybridcg/solver/expr"
	"github.com/hybridcg/hybridcg/solver/fit"
)

func TestNIST(t *testing.T) {
	dir := os.Getenv(nist.Env)
	if dir == "" {
		t.Skipf("set %s to a folder with the 27 .dat files of NIST's nonlinear regressions", nist.Env)
	}
	sets, err := nist.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range sets {
		y := d.Data["y"]
		formula, err := expr.Compile(d.Formula, expr.Spec{Params: d.Params, Data: d.Data})
		if err != nil {
			t.Fatal(err)
		}
		rows := make([]float64, len(y))
		for i := range rows {
			rows[i] = float64(i)
		}
		for k, start := range d.Starts {
			check := func(name string, solve func(x []float64) (fit.Result, error)) {
				t.Run(fmt.Sprintf("%s/%s/start%d", name, d.Name, k+1), func(t *testing.T) {
					x := slices.Clone(start)
					result, err := solve(x)
					if err != nil {
						t.Fatal(err)
					}
					values, errs := nist.Digits(x, d.Values), nist.Digits(result.StdErr(), d.StdErr)
					t.Logf("%.1f digits, %.1f of the errors, %d evaluations", values, errs, result.Evaluations)
					// The residuals of Lanczos1 are near the rounding of its data.
					if !(values >= 6) || !(errs >= 4) && d.Name != "Lanczos1" {
						t.Errorf("too few digits:\n%v", result)
					}
				})
			}
			check("formula", func(x []float64) (fit.Result, error) {
				return fit.LeastSquares(background, formula.Residuals, len(y), x, fit.Settings{})
			})
			check("Curve", func(x []float64) (fit.Result, error) {
				return fit.Curve(background, func(row float64, b []float64) float64 { return d.Model(int(row), b) }, rows, y, x, fit.Settings{})
			})
		}
	}
}
