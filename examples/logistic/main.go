// Logistic fits a logistic regression with a ridge penalty to data that it
// generates, and scores the fit on data that it has not seen.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/solver"
)

func main() {
	truth, samples := generate(20_000, 100)
	train, test := samples[:15_000], samples[15_000:]

	weights, result, err := fit(train, 1e-3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("loss %.4f after %d iterations and %d evaluations\n", result.F, result.Iterations, result.Evaluations)
	fmt.Printf("accuracy on unseen data %.1f%%; the true weights reach %.1f%%\n", 100*accuracy(weights, test), 100*accuracy(truth, test))
}

func fit(samples []sample, lambda float64) ([]float64, solver.Result, error) {
	weights := make([]float64, len(samples[0].features))
	result, err := solver.Minimize(context.Background(), loss(samples, lambda), weights, solver.Settings{})
	return weights, result, err
}

// loss is the mean of ln(1 + exp(−label·wᵀfeatures)), plus ½λ‖w‖² without the intercept w₀.
func loss(samples []sample, lambda float64) solver.Func {
	share := 1 / float64(len(samples))
	return func(grad, w []float64) float64 {
		clear(grad)
		kernels.Axpy(lambda, w[1:], grad[1:])
		sum := lambda / 2 * kernels.Dot(w[1:], w[1:])
		for _, s := range samples {
			margin := s.label * kernels.Dot(w, s.features)
			sum += share * (max(-margin, 0) + math.Log1p(math.Exp(-math.Abs(margin)))) // cannot overflow
			kernels.Axpy(-share*s.label*sigmoid(-margin), s.features, grad)
		}
		return sum
	}
}

func sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

func accuracy(w []float64, samples []sample) float64 {
	var right int
	for _, s := range samples {
		if s.label*kernels.Dot(w, s.features) > 0 {
			right++
		}
	}
	return float64(right) / float64(len(samples))
}
