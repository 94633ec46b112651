package main

import (
	"testing"

	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/solver"
)

func TestLossHasTheRightGradient(t *testing.T) {
	weights, samples := generate(100, 10)
	for _, scale := range []float64{0, 1000} { // the second overflows a naive exp
		kernels.Axpy(scale, weights, weights)
		if _, err := solver.CheckGradient(loss(samples, 0.1), weights); err != nil {
			t.Error(err)
		}
	}
}

func TestFitPredictsAlmostAsWellAsTheTruth(t *testing.T) {
	truth, samples := generate(4000, 30)
	weights, _, err := fit(samples[:3000], 1e-3)
	if err != nil {
		t.Fatal(err)
	}
	if got, best := accuracy(weights, samples[3000:]), accuracy(truth, samples[3000:]); got < best-0.02 || got < 0.7 {
		t.Errorf("accuracy %g, where the true weights reach %g", got, best)
	}
}
