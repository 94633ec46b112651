// Package beta holds the rules that choose β in d⁺ = −g⁺ + βd, where g and g⁺ are
// the gradients before and after a step along d, and y = g⁺ − g.
//
// A rule is a pure function of eight scalars and never sees a vector. It need
// not guard against a zero denominator: the solver restarts along −g⁺ when β is
// not finite or d⁺ does not descend.
package beta

import (
	"fmt"
	"strings"

	"github.com/hybridcg/hybridcg/internal/alias"
)

// Terms holds the inner products of one step. Under a preconditioner M, products
// of two gradients are weighted by M⁻¹ and DD by M. When f is extremely large or
// small, the Terms are those of f times a power of two.
type Terms struct {
	GG     float64 // ‖g⁺‖²
	GY     float64 // g⁺ᵀy
	YY     float64 // ‖y‖²
	DG     float64 // dᵀg⁺
	PrevGG float64 // ‖g‖²
	PrevDG float64 // dᵀg, which is negative
	DD     float64 // ‖d‖²
	Step   float64 // α, in x⁺ = x + αd
}

// dy is dᵀy.
func (t *Terms) dy() float64 { return t.DG - t.PrevDG }

// overlap is g⁺ᵀg.
func (t *Terms) overlap() float64 { return t.GG - t.GY }

// A Rule returns β.
type Rule func(Terms) float64

var rules = []struct {
	name string
	rule Rule
}{
	{"hLSHZ", hLSHZ},
	{"HCDHZ", hCDHZ},
	{"hSSH1", hSSH1},
	{"hSH", hSH},
	{"hZACD", hZACD},
	{"PRP-HRM", prpHRM},
	{"hSSH1-printed", hSSH1Printed},
	{"HS", func(t Terms) float64 { return t.hs() }},
	{"FR", func(t Terms) float64 { return t.fr() }},
	{"PRP", func(t Terms) float64 { return t.prp() }},
	{"PRP+", prpPlus},
	{"CD", func(t Terms) float64 { return t.cd() }},
	{"LS", func(t Terms) float64 { return t.ls() }},
	{"DY", func(t Terms) float64 { return t.daiYuan() }},
	{"HZ", func(t Terms) float64 { return t.hz() }},
	{"ZA", func(t Terms) float64 { return t.za() }},
	{"WYL", wyl},
	{"HRM", func(t Terms) float64 { return t.hrm() }},
	{"TAS", tas},
	{"HuS", huS},
	{"GN", gn},
	{"hDY", hDY},
	{"DDF", ddf},
}

// Names lists the built-in rules, the six hybrids first.
func Names() []string {
	names := make([]string, len(rules))
	for i, r := range rules {
		names[i] = r.name
	}
	return names
}

// ByName returns the rule of one of the [Names], in any letter case. It also
// takes hSSH2, the other name that hSH has in its paper.
func ByName(name string) (Rule, error) {
	name = alias.Rule(name)
	for _, r := range rules {
		if strings.EqualFold(name, r.name) {
			return r.rule, nil
		}
	}
	return nil, fmt.Errorf("unknown rule %q: the rules are %s", name, strings.Join(Names(), ", "))
}
