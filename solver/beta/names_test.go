package beta_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/solver/beta"
)

func TestNamesListsEachRuleOnceWithTheHybridsFirst(t *testing.T) {
	beta.Names()[0] = "the caller's own copy"
	names := beta.Names()
	if want := []string{"hLSHZ", "HCDHZ", "hSSH1", "hSH", "hZACD", "PRP-HRM"}; !slices.Equal(names[:len(want)], want) {
		t.Errorf("Names() = %v, want it to begin with %v", names, want)
	}
	var want []string
	for name := range published(steps.Example(1)) {
		want = append(want, name)
	}
	slices.Sort(want)
	if slices.Sort(names); !slices.Equal(names, want) {
		t.Errorf("Names() has %v, want %v", names, want)
	}
}

func TestByNameTakesAnyCaseAndAliases(t *testing.T) {
	spellings := map[string]string{"hSSH2": "hSH", "HSSH2": "hSH"}
	for _, name := range beta.Names() {
		spellings[strings.ToLower(name)], spellings[strings.ToUpper(name)] = name, name
	}
	for seed := range 20 {
		terms := steps.Example(seed).terms()
		for spelling, name := range spellings {
			if got, want := mustRule(t, spelling)(terms), mustRule(t, name)(terms); got != want {
				t.Errorf("%s gives %g, but %s gives %g", spelling, got, name, want)
			}
		}
	}
}

func TestByNameListsTheRulesForAnUnknownName(t *testing.T) {
	for _, name := range []string{"", "newton", "HS "} {
		rule, err := beta.ByName(name)
		if rule != nil || err == nil || !strings.Contains(err.Error(), strings.Join(beta.Names(), ", ")) {
			t.Errorf("ByName(%q) returned the error %v", name, err)
		}
	}
}
