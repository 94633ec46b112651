package beta_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/hybridcg/hybridcg/solver/beta"
)

// published returns every rule's β as its paper writes it: from vectors, and
// with weights in place of medians.
func published(s step) map[string]float64 {
	gg, prevGG, overlap := dot(s.next, s.next), dot(s.g, s.g), dot(s.next, s.g)
	gy, yy, dy := dot(s.next, s.y), dot(s.y, s.y), dot(s.d, s.y)
	dg, prevDG := dot(s.d, s.next), dot(s.d, s.g)

	T := 2 * yy * dg / dy
	HS, FR, PRP, CD, LS, DY, HZ := gy/dy, gg/prevGG, gy/prevGG, -gg/prevDG, -gy/prevDG, gg/dy, (gy-T)/dy
	ZA := choose(math.Abs(overlap) < gg, HS, 0)
	wyl := gg - math.Sqrt(gg)/math.Sqrt(prevGG)*overlap
	HRM := wyl / (0.4*prevGG + 0.6*dot(s.d, s.d))

	clamp := func(w, limit float64) float64 { return min(max(w, 0), limit) }
	mix := func(theta, a, b float64) float64 { return theta*a + (1-theta)*b }
	ssh1 := func(delta float64) float64 { return delta*DY + HS/2 + (0.5-delta)*HZ }
	gamma := clamp(1-(overlap+T)/(2*T), 0.5)

	return map[string]float64{
		"HS": HS, "FR": FR, "PRP": PRP, "CD": CD, "LS": LS, "DY": DY, "HZ": HZ, "ZA": ZA, "HRM": HRM,

		"PRP+": max(0, PRP),
		"WYL":  wyl / prevGG,
		"TAS":  choose(0 <= PRP && PRP <= FR, PRP, FR),
		"HuS":  max(0, min(PRP, FR)),
		"GN":   max(-FR, min(PRP, FR)),
		"hDY":  max(0, min(HS, DY)),
		"DDF":  gg / max(-prevDG, dy),

		"hLSHZ":         mix(clamp(2*yy*prevDG/(2*yy*prevDG-gy*dy), 1), LS, HZ),
		"HCDHZ":         mix(clamp(T/(CD*dy-gy+T), 1), CD, HZ),
		"hSSH1":         ssh1(clamp(0.5*T/(overlap+T), 0.5)),
		"hSSH1-printed": ssh1(clamp(-1.5*T/(overlap+T), 0.5)),
		"hSH":           DY/2 + gamma*HS + (0.5-gamma)*HZ,
		"hZACD":         mix(clamp(prevDG*s.alpha*dg/(gg*dy+prevDG*gy), 1), CD, ZA),
		"PRP-HRM":       choose(0 <= overlap && overlap <= gg, PRP, HRM),
	}
}

func choose(condition bool, a, b float64) float64 {
	if condition {
		return a
	}
	return b
}

func TestRulesEqualTheirPublishedFormulas(t *testing.T) {
	for _, name := range beta.Names() {
		t.Run(name, func(t *testing.T) {
			rule := mustRule(t, name)
			rapid.Check(t, func(t *rapid.T) {
				s := steps.Draw(t, "step")
				all := published(s)
				want, ok := all[name]
				if !ok {
					t.Fatal("the rule has no formula in this test")
				}
				// The formulas cancel, so their error goes by the size of their parts.
				size := math.Abs(want) + math.Abs(all["HS"]) + all["FR"]
				if got := rule(s.terms()); !(math.Abs(got-want) <= 1e-9*size) {
					t.Fatalf("β = %g, want %g", got, want)
				}
			})
		})
	}
}

func TestHybridsWhereTheirWeightsDivideByZero(t *testing.T) {
	for _, test := range []struct {
		name  string
		terms beta.Terms
		want  float64
	}{
		// A weight of 0 leaves the second parent.
		{"hLSHZ", beta.Terms{GG: 1, GY: -4, YY: 1, DG: -1, PrevDG: -2}, -2},
		{"HCDHZ", beta.Terms{GG: 1, GY: 4, YY: 2, DG: 1, PrevDG: -1}, 1},
		{"hSSH1", beta.Terms{GG: 1, GY: 3, YY: 2, DG: 1, PrevDG: -1}, 1},
		{"hSSH1-printed", beta.Terms{GG: 1, GY: 3, YY: 2, DG: 1, PrevDG: -1}, 1},
		{"hSH", beta.Terms{GG: 1, GY: 3, YY: 2, DG: 0, PrevDG: -2}, 1},
		{"hZACD", beta.Terms{GG: 2, GY: 3, YY: 2, DG: 1, PrevDG: -2, Step: 1}, 1},
	} {
		if got := mustRule(t, test.name)(test.terms); got != test.want {
			t.Errorf("%s(%+v) = %g, want %g", test.name, test.terms, got, test.want)
		}
	}
}

// The solver restarts on a β that is not finite, so rules need no guard for dᵀy = 0.
func TestEqualGradientsGiveARestartOrAParent(t *testing.T) {
	equal := beta.Terms{GG: 4, DG: -4, PrevGG: 4, PrevDG: -4, DD: 4, Step: 1}
	finite := map[string]float64{
		"FR": 1, "CD": 1, "DDF": 1,
		"PRP": 0, "PRP+": 0, "LS": 0, "ZA": 0, "WYL": 0, "HRM": 0, "TAS": 0, "HuS": 0, "GN": 0, "hZACD": 0, "PRP-HRM": 0,
	}
	for _, name := range beta.Names() {
		got := mustRule(t, name)(equal)
		if want, ok := finite[name]; ok && got != want {
			t.Errorf("%s = %g, want %g", name, got, want)
		} else if !ok && !math.IsNaN(got) && !math.IsInf(got, 0) {
			t.Errorf("%s = %g, want a value that is not finite", name, got)
		}
	}
}

// At these scales the fourth powers in the published weights would under- or overflow.
func TestRulesIgnoreTheUnitsOfF(t *testing.T) {
	for _, name := range beta.Names() {
		rule := mustRule(t, name)
		rapid.Check(t, func(t *rapid.T) {
			a := steps.Draw(t, "step").terms()
			c := rapid.SampledFrom([]float64{0x1p-700, 0x1p700}).Draw(t, "c")
			b := beta.Terms{
				GG: c * a.GG, GY: c * a.GY, YY: c * a.YY, DG: c * a.DG,
				PrevGG: c * a.PrevGG, PrevDG: c * a.PrevDG, DD: c * a.DD, Step: a.Step,
			}
			if rule(a) != rule(b) {
				t.Fatalf("%s: β = %g, but %g once scaled", name, rule(a), rule(b))
			}
		})
	}
}
