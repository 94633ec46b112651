package problems_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hybridcg/hybridcg/problems"
)

func TestSuiteSizes(t *testing.T) {
	want := map[string]int{
		"prphrm": 548, "hssh1": 93, "hsh": 79, "peers": 139,
		"fits": 12, "fits-heldout": 6, "large": 8, "large-heldout": 4, "raw": 24, "bounded": 32,
	}
	names := problems.SuiteNames()
	if len(names) != len(want) {
		t.Errorf("suites %v, want %d of them", names, len(want))
	}
	for _, name := range names {
		if got := len(suite(t, strings.ToUpper(name))); got != want[name] {
			t.Errorf("%s has %d cases, want %d", name, got, want[name])
		}
	}
}

func TestEveryCaseIsFiniteAtItsStart(t *testing.T) {
	for _, name := range problems.SuiteNames() {
		for _, c := range suite(t, name) {
			g := poisoned(c.N)
			if v := c.Eval(g, c.X0()) + dot(g, g); math.IsNaN(v) || math.IsInf(v, 0) {
				t.Errorf("%s: %s, n = %d, from %s is not finite", name, c.Name, c.N, c.Start)
			}
		}
	}
}

func TestPeersFollowsItsTable(t *testing.T) {
	var got, want []string
	for _, row := range readCSV(t, "peers.csv") {
		want = append(want, row[0]+"/"+row[1])
	}
	for _, c := range suite(t, "peers") {
		got = append(got, c.Name+"/"+strconv.Itoa(c.N))
		if c.Start != "standard" || !slices.Equal(c.X0(), startOf(t, problem(t, c.Name), c.N)) {
			t.Errorf("%s does not use its standard start", c.Name)
		}
	}
	if want = slices.Compact(want); !slices.Equal(got, want) {
		t.Errorf("cases %v, want %v", got, want)
	}
}

func TestNumericStartsMatchTheirLabels(t *testing.T) {
	for _, c := range suite(t, "prphrm") {
		if !slices.Equal(c.X0(), slices.Repeat([]float64{number(t, c.Start)}, c.N)) {
			t.Errorf("%s, n = %d does not start at %s", c.Name, c.N, c.Start)
		}
	}
}

func TestSyntheticProblemsAreReproducible(t *testing.T) {
	again := syntheticCases(t)
	for i, c := range syntheticCases(t) {
		c.X0()[0] = math.NaN() // must change the caller's copy alone
		g, gAgain := poisoned(c.N), poisoned(c.N)
		if c.Eval(g, c.X0()) != again[i].Eval(gAgain, again[i].X0()) || !slices.Equal(g, gAgain) {
			t.Errorf("%s differs between two calls of Suite", c.Name)
		}
	}
}

func TestUnknownSuiteListsValidNames(t *testing.T) {
	_, err := problems.Suite("cutest")
	if want := strings.Join(problems.SuiteNames(), ", "); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v does not list %s", err, want)
	}
}
