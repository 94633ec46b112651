package gonumopt_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/hybridcg/hybridcg/solver/gonumopt"
)

// A program that compares errors with == changes only the line that names the method.
func ExampleMethod_bareErrors() {
	problem := optimize.Problem{
		Func: func(x []float64) float64 { return x[0] * x[0] },
		Grad: func(grad, x []float64) { grad[0] = -2 * x[0] }, // the wrong sign
	}
	method := &gonumopt.Method{BareErrors: true} // was &optimize.CG{}

	_, err := optimize.Minimize(problem, []float64{1}, nil, method)
	fmt.Println(err == optimize.ErrLinesearcherFailure) //nolint:errorlint // such programs are the point
	// Output: true
}

//nolint:errorlint // the errors must be bare
func TestBareErrors(t *testing.T) {
	bare := &gonumopt.Method{BareErrors: true}
	eachDriver(t, func(t *testing.T, minimize minimizer) {
		for want, p := range map[error]optimize.Problem{
			optimize.ErrLinesearcherBound:   scalar(func(x float64) float64 { return x }, constant(1)),
			optimize.ErrLinesearcherFailure: scalar(func(x float64) float64 { return x * x }, constant(-1)),
		} {
			if got, err := minimize(p, at(1), nil, bare); err != want || got.Status != optimize.Failure {
				t.Errorf("got %v, %v; want %v", got.Status, err, want)
			}
		}
		_, err := minimize(optimize.Problem{Func: bowl{}.Func, Grad: func(_, _ []float64) {}}, at(0), nil, bare)
		if _, ok := err.(optimize.ErrGrad); !ok {
			t.Errorf("no gradient: %#v", err)
		}
	})
	if _, err := gonumopt.Minimize(optimize.Problem{Func: bowl{1e30}.Func}, at(0), nil, bare); err != optimize.ErrNoProgress {
		t.Errorf("differences lost in rounding: %v", err)
	}
}
