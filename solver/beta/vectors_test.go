package beta_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/hybridcg/hybridcg/solver/beta"
)

// TestMain fixes rapid's seed and raises its count. The command line overrides both.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "500"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// A step holds the vectors that the papers write their formulas in.
type step struct {
	g, next, y, d []float64 // next is g⁺
	alpha         float64
}

// steps draws a descent direction and two gradients, from nearly equal to nearly orthogonal.
var steps = rapid.Custom(func(t *rapid.T) step {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	n := rapid.IntRange(2, 12).Draw(t, "n")
	gScale := math.Pow(10, float64(rapid.IntRange(-20, 20).Draw(t, "log ‖g‖")))
	dScale := gScale * math.Exp(random.NormFloat64())
	kept, fresh := random.NormFloat64(), math.Exp(random.NormFloat64())

	s := step{alpha: math.Exp(2 * random.NormFloat64())}
	for range n {
		g := gScale * random.NormFloat64()
		next := kept*g + fresh*gScale*random.NormFloat64()
		s.g, s.next, s.y = append(s.g, g), append(s.next, next), append(s.y, next-g)
		s.d = append(s.d, dScale*random.NormFloat64())
	}
	if dot(s.d, s.g) > 0 {
		for i := range s.d {
			s.d[i] = -s.d[i]
		}
	}
	return s
})

func (s step) terms() beta.Terms {
	return beta.Terms{
		GG: dot(s.next, s.next), GY: dot(s.next, s.y), YY: dot(s.y, s.y), DG: dot(s.d, s.next),
		PrevGG: dot(s.g, s.g), PrevDG: dot(s.d, s.g), DD: dot(s.d, s.d), Step: s.alpha,
	}
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func mustRule(t *testing.T, name string) beta.Rule {
	t.Helper()
	rule, err := beta.ByName(name)
	if err != nil {
		t.Fatal(err)
	}
	return rule
}
