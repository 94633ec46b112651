package main

import "testing"

func TestFitPredictsAlmostAsWellAsTheTruth(t *testing.T) {
	truth, all := generate(4000, 30)
	train, test := all.split(3000)
	weights, _, err := fit(train, 1e-3)
	if err != nil {
		t.Fatal(err)
	}
	if got, best := accuracy(weights, test), accuracy(truth, test); got < best-0.02 || got < 0.7 {
		t.Errorf("accuracy %g, where the true weights reach %g", got, best)
	}
}
