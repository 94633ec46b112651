package expr

import (
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// The time of a call follows its passes over a stripe, which can be counted without a clock.
func TestCommonFormulasTakeFewPasses(t *testing.T) {
	column := []float64{1, 2, 3}
	for _, c := range []struct {
		formula, params string
		passes          int
	}{
		{"log(s) + (y - a - b*t)^2/(2*s^2)", "a b s", 2},
		{"(a*t/(t + b) - y)^2", "a b", 3},
		{"z = (t - mu)/sigma; (a*exp(-z^2/2) + c - y)^2", "a mu sigma c", 4},
		{"(a/(1 + ((t - b)/c)^2) + d - y)^2", "a b c d", 5},
		{"z = t/scale; z^k - log(k/scale) - (k - 1)*log(z)", "k scale", 6},
		{"(y - a*exp(-b*t) - c*exp(-d*t))^2", "a b c d", 7},
		{"(a*exp(-b*t)*cos(c*t + d) - y)^2", "a b c d", 8},
		{"z = dot(t, w); softplus(z) - y*z", "w[1]", 6},
		{"(u[i] - y)^2 + sqrt(0.01 + (u[i+1] - u[i])^2)", "u[4]", 6},
	} {
		s := source{c.formula, Spec{Params: strings.Fields(c.params), Data: map[string][]float64{"t": column, "y": column}}}
		var p params
		if err := p.declare(s.spec.Params); err != nil {
			t.Fatal(err)
		}
		b, err := bind(s, &p)
		if err != nil {
			t.Fatal(err)
		}
		g, root := b.graph.Fast(b.root)
		if got := len(schedule.Sum(g, root, b.rows).Steps); got > c.passes {
			t.Errorf("%s takes %d passes, want at most %d", c.formula, got, c.passes)
		}
	}
}
