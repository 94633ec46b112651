package main

import (
	"math/rand/v2"

	"github.com/hybridcg/hybridcg/kernels"
)

type sample struct {
	features []float64 // the first is 1, for the intercept
	label    float64   // ±1
}

// generate draws weights, and then samples from the logistic model with those
// weights. Neighbouring features have a correlation of 0.8.
func generate(count, features int) (weights []float64, samples []sample) {
	random := rand.New(rand.NewPCG(1, 2))
	for range features {
		weights = append(weights, 0.4*random.NormFloat64())
	}
	for range count {
		s := sample{features: make([]float64, features), label: -1}
		s.features[0] = 1
		value := random.NormFloat64()
		for i := 1; i < features; i++ {
			value = 0.8*value + 0.6*random.NormFloat64()
			s.features[i] = value
		}
		if random.Float64() < sigmoid(kernels.Dot(weights, s.features)) {
			s.label = 1
		}
		samples = append(samples, s)
	}
	return weights, samples
}
