package speed_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/gear/speed"
)

func TestBothFormsOfAModelAgree(t *testing.T) {
	for _, m := range speed.Models {
		o, err := m.At(1000)
		if err != nil {
			t.Fatal(err)
		}
		got, want := make([]float64, len(o.X)), make([]float64, len(o.X))
		f, fWanted := o.Formula(got, o.X), o.ByHand(want, o.X)
		if !floats.EqualApprox(append(got, f), append(want, fWanted), 1e-11) {
			t.Errorf("%s: the formula gives %v and the loop %v, or their gradients differ", m.Name, f, fWanted)
		}
	}
}
