// Logistic fits a logistic regression with a ridge penalty to data that it
// generates, and scores the fit on data that it has not seen.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr"
)

func main() {
	truth, all := generate(20_000, 100)
	train, test := all.split(15_000)

	weights, result, err := fit(train, 1e-3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("loss %.4f after %d iterations and %d evaluations\n", result.F, result.Iterations, result.Evaluations)
	fmt.Printf("accuracy on unseen data %.1f%%; the true weights reach %.1f%%\n", 100*accuracy(weights, test), 100*accuracy(truth, test))
}

func fit(s samples, lambda float64) ([]float64, solver.Result, error) {
	e, err := loss(s, lambda)
	if err != nil {
		return nil, solver.Result{}, err
	}
	weights := make([]float64, e.Variables())
	result, err := solver.Minimize(context.Background(), e.Sum, weights, solver.Settings{})
	return weights, result, err
}

// loss is the mean negative log-likelihood, plus ½λ‖w‖² without the intercept w₀.
func loss(s samples, lambda float64) (*expr.Expr, error) {
	params := []string{fmt.Sprintf("w[%d]", s.width)}
	likelihood, err := expr.Compile(fmt.Sprintf("z = dot(A, w); (softplus(z) - y*z)/%d", len(s.labels)), expr.Spec{
		Params: params,
		Data:   map[string][]float64{"A": s.features, "y": s.labels},
	})
	if err != nil {
		return nil, err
	}
	penalty, err := expr.Compile(fmt.Sprintf("%v/2 * w[i+1]^2", lambda), expr.Spec{Params: params, Rows: s.width - 1})
	if err != nil {
		return nil, err
	}
	return expr.Add(likelihood, penalty)
}

func accuracy(w []float64, s samples) float64 {
	var right int
	for i, label := range s.labels {
		if (kernels.Dot(w, s.row(i)) > 0) == (label == 1) {
			right++
		}
	}
	return float64(right) / float64(len(s.labels))
}
