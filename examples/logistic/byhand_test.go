package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/kernels"
	"github.com/hybridcg/hybridcg/solver"
)

// lossByHand is loss as a loop on the kernels, with its gradient derived by hand.
func lossByHand(s samples, lambda float64) solver.Func {
	share := 1 / float64(len(s.labels))
	return func(grad, w []float64) float64 {
		clear(grad)
		kernels.Axpy(lambda, w[1:], grad[1:])
		sum := lambda / 2 * kernels.Dot(w[1:], w[1:])
		for i, label := range s.labels {
			sign := 2*label - 1
			margin := sign * kernels.Dot(w, s.row(i))
			sum += share * (max(-margin, 0) + math.Log1p(math.Exp(-math.Abs(margin)))) // cannot overflow
			kernels.Axpy(-share*sign*sigmoid(-margin), s.row(i), grad)
		}
		return sum
	}
}

func TestLossAgreesWithTheLoop(t *testing.T) {
	weights, s := generate(100, 10)
	e, err := loss(s, 0.1)
	if err != nil {
		t.Fatal(err)
	}
	for _, scale := range []float64{0, 1000} { // the second overflows a naive exp
		kernels.Axpy(scale, weights, weights)
		got, want := make([]float64, s.width), make([]float64, s.width)
		got, want = append(got, e.Sum(got, weights)), append(want, lossByHand(s, 0.1)(want, weights))
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("the gradient and the loss are %v, want %v", got, want)
		}
	}
}

// BenchmarkSolution times the whole fit, with the compiling of the formula.
func BenchmarkSolution(b *testing.B) {
	_, s := generate(15_000, 100)
	b.Run("hand", func(b *testing.B) {
		for b.Loop() {
			if _, err := solver.Minimize(b.Context(), lossByHand(s, 1e-3), make([]float64, s.width), solver.Settings{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("formula", func(b *testing.B) {
		for b.Loop() {
			if _, _, err := fit(s, 1e-3); err != nil {
				b.Fatal(err)
			}
		}
	})
}
