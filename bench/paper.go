package bench

import (
	"fmt"
	"strings"

	"github.com/hybridcg/hybridcg/internal/alias"
	"github.com/hybridcg/hybridcg/problems"
	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// papers lists each hybrid before its baselines. A paper that publishes no list of cases gets "peers".
var papers = []struct {
	rules []string
	suite string
}{
	{[]string{"hLSHZ", "LS", "HZ"}, "peers"},
	{[]string{"HCDHZ", "HZ", "CD"}, "peers"},
	{[]string{"hSSH1", "DY", "HS", "HZ"}, "hssh1"},
	{[]string{"hSH", "DY", "HS", "HZ"}, "hsh"},
	{[]string{"hZACD", "ZA", "CD"}, "peers"},
	{[]string{"PRP-HRM", "FR", "PRP", "HRM"}, "prphrm"},
}

// Paper returns the experiment of a hybrid's paper: its [solver.Protocol], its
// cases, and as methods the hybrid and then its baselines. The names, in any letter
// case, are hLSHZ, HCDHZ, hSSH1, hSH, hZACD and PRP-HRM. The papers of hLSHZ, HCDHZ
// and hZACD do not list their cases, and get the suite "peers".
func Paper(hybrid string) (Experiment, error) {
	hybrid = alias.Rule(hybrid)
	var names []string
	for _, p := range papers {
		if strings.EqualFold(p.rules[0], hybrid) {
			return assemble(p.rules, p.suite)
		}
		names = append(names, p.rules[0])
	}
	return Experiment{}, fmt.Errorf("bench: unknown paper %q; valid names: %s", hybrid, strings.Join(names, ", "))
}

func assemble(rules []string, suite string) (e Experiment, err error) {
	if e.Protocol, err = solver.Protocol(rules[0]); err != nil {
		return Experiment{}, err
	}
	if e.Cases, err = problems.Suite(suite); err != nil {
		return Experiment{}, err
	}
	for _, name := range rules {
		rule, err := beta.ByName(name)
		if err != nil {
			return Experiment{}, err
		}
		e.Methods = append(e.Methods, WithRule(name, rule))
	}
	return e, nil
}
