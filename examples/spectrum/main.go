// Spectrum fits the hydrogen α line in a simulated spectrum, prints its parameters with their errors,
// and draws the data, the fit and the residuals. Everything is in SI units, 20 decades apart, and nothing is rescaled.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/hybridcg/hybridcg/solver/expr"
	"github.com/hybridcg/hybridcg/solver/fit"
)

func main() {
	out := flag.String("out", "", "file for the picture, such as spectrum.png; by default none is drawn")
	flag.Parse()

	s := observe()
	x, result, err := s.fit()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result)
	if *out != "" {
		if err := s.draw(*out, x); err != nil {
			log.Fatal(err)
		}
	}
}

// A spectrum has a count rate and its standard deviation, both in 1/s, at each wavelength in metres.
type spectrum struct{ wavelength, rate, sigma []float64 }

// The line is a Gaussian on a sloping continuum.
const formula = "z = (wavelength - centre)/width; height*exp(-z^2/2) + floor + slope*(wavelength - 656e-9) - rate"

var (
	names = []string{"height", "centre", "width", "floor", "slope"}
	truth = []float64{5e4, 656.28e-9, 0.35e-9, 1e4, 5e11}
)

// line is the formula's model in Go, for the simulation and the picture.
func line(wavelength float64, x []float64) float64 {
	z := (wavelength - x[1]) / x[2]
	return x[0]*math.Exp(-z*z/2) + x[3] + x[4]*(wavelength-656e-9)
}

// observe adds the noise of counting photons for a short exposure.
func observe() (s spectrum) {
	const channels, exposure = 200, 0.01
	rng := rand.New(rand.NewPCG(6, 563))
	for i := range channels {
		wavelength := 652e-9 + 8e-9*float64(i)/(channels-1)
		rate := line(wavelength, truth)
		sigma := math.Sqrt(rate / exposure)
		s.wavelength, s.rate, s.sigma = append(s.wavelength, wavelength), append(s.rate, rate+sigma*rng.NormFloat64()), append(s.sigma, sigma)
	}
	return s
}

func (s spectrum) fit() ([]float64, fit.Result, error) {
	model, err := expr.Compile(formula, expr.Spec{Params: names, Data: map[string][]float64{"wavelength": s.wavelength, "rate": s.rate}})
	if err != nil {
		return nil, fit.Result{}, err
	}
	x := []float64{4e4, 656e-9, 0.5e-9, 7500, 0}
	result, err := fit.LeastSquares(context.Background(), model.Residuals, len(s.rate), x, fit.Settings{Sigma: s.sigma, Names: names})
	return x, result, err
}
