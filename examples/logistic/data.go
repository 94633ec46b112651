package main

import (
	"math"
	"math/rand/v2"

	"github.com/hybridcg/hybridcg/kernels"
)

// samples are the rows of a matrix, and their labels.
type samples struct {
	width    int
	features []float64 // by rows; the first of each is 1, for the intercept
	labels   []float64 // 0 or 1
}

func (s samples) row(i int) []float64 { return s.features[i*s.width:][:s.width] }

// split parts the samples before the given one from the rest.
func (s samples) split(at int) (first, rest samples) {
	return samples{s.width, s.features[:at*s.width], s.labels[:at]}, samples{s.width, s.features[at*s.width:], s.labels[at:]}
}

// generate draws weights, and then samples from the logistic model with those
// weights. Neighbouring features have a correlation of 0.8.
func generate(count, width int) (weights []float64, s samples) {
	random := rand.New(rand.NewPCG(1, 2))
	for range width {
		weights = append(weights, 0.4*random.NormFloat64())
	}
	s = samples{width, make([]float64, count*width), make([]float64, count)}
	for i := range count {
		row := s.row(i)
		row[0] = 1
		value := random.NormFloat64()
		for j := 1; j < width; j++ {
			value = 0.8*value + 0.6*random.NormFloat64()
			row[j] = value
		}
		if random.Float64() < sigmoid(kernels.Dot(weights, row)) {
			s.labels[i] = 1
		}
	}
	return weights, s
}

func sigmoid(z float64) float64 { return 1 / (1 + math.Exp(-z)) }
