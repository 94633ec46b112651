package problems

import (
	"fmt"
	"strings"
)

// Case is one run of a suite: a problem at one size, from one start.
type Case struct {
	// Name is the problem's name.
	Name string
	// N is the number of variables.
	N int
	// Start labels the starting point: "standard", or the number that every
	// component takes, such as "-10".
	Start string
	// Eval returns f(x) and overwrites grad, like [Problem.Eval].
	Eval func(grad, x []float64) float64
	// X0 returns a new copy of the starting point.
	X0 func() []float64
	// Lower and Upper bound the variables, and the start lies within them. Each is
	// nil where there is no such bound, and otherwise has N elements, which may be infinite.
	Lower, Upper []float64
}

const standardStart = "standard"

var suites = []struct {
	name  string
	cases func() []Case
}{
	{"prphrm", hamodaTable.cases},
	{"hssh1", zakiTable1.cases},
	{"hsh", zakiTable2.cases},
	{"peers", peersTable.cases},
	{"fits", split(fits, false)},
	{"fits-heldout", split(fits, true)},
	{"large", split(large, false)},
	{"large-heldout", split(large, true)},
	{"raw", rawCases},
	{"bounded", boundedCases},
}

// SuiteNames returns the names that [Suite] accepts.
func SuiteNames() []string {
	names := make([]string, len(suites))
	for i, s := range suites {
		names[i] = s.name
	}
	return names
}

// Suite returns the cases of the named suite, always in the same order. The
// name may be in any letter case, and the error lists the valid ones:
//
//	prphrm         548 cases of Hamoda et al.
//	hssh1           93 cases of Zaki et al. (2025), Table 1
//	hsh             79 cases of Zaki et al. (2025), Table 2
//	peers          139 cases: every problem at its fixed size, or at 120 and 1200
//	fits            12 badly scaled least-squares fits, 2 to 30 parameters
//	fits-heldout     6 more of that kind
//	large            8 regression, factorisation and geometry problems, n = 100 to 10,000
//	large-heldout    4 more of that kind
//	raw             24 regressions on columns of unlike scale, n = 5 to 1,000
//	bounded         32 problems with bounds on the variables, n = 2 to 10,000
//
// The problems of the last six are not in [All]. Each generates its data, the
// same every time, on the first call of its X0 or Eval.
func Suite(name string) ([]Case, error) {
	for _, s := range suites {
		if strings.EqualFold(s.name, name) {
			return s.cases(), nil
		}
	}
	return nil, fmt.Errorf("problems: unknown suite %q; valid names: %s", name, strings.Join(SuiteNames(), ", "))
}
