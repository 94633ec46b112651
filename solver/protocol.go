package solver

import (
	"strings"

	"github.com/hybridcg/hybridcg/internal/alias"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// zaki is the protocol of Zaki, Jabbar and Haider. With σ = 0.9 nearly every
// first trial passes, Powell's test then fires, and the method would decay to
// steepest descent if it did not interpolate. The paper gives no trial steps; of
// the NextTrial formulas, this one comes nearest to its tables.
var zaki = Settings{Sigma: 0.9, Restart: 0.2, AlwaysInterpolate: true, Norm: Norm2, MaxIterations: 2000, NextTrial: NextSameFall}

// Otherwise, where a paper gives no trial step, its protocol takes 1/‖g‖ first and α‖d‖/‖d⁺‖ later.
var protocols = []struct {
	hybrid   string
	settings Settings
}{
	{"hLSHZ", Settings{Sigma: 0.001, Restart: 0.2, FirstTrial: FirstInverseNorm, NextTrial: NextSameLength}},
	{"HCDHZ", Settings{Sigma: 0.1, Restart: 0.2, FirstTrial: FirstInverseNormSquared, NextTrial: NextSameLength}},
	{"hSSH1", zaki},
	{"hSH", zaki},
	{"hZACD", Settings{Sigma: 0.001, Restart: -1, FirstTrial: FirstOne, Norm: Norm2}},
	{"PRP-HRM", Settings{ExactSearch: true, Restart: -1, Norm: Norm2, MaxIterations: 1000}},
}

// Protocol returns the Settings under which a hybrid's paper tests it, with Rule
// set to that hybrid. The names, in any letter case, are hLSHZ, HCDHZ, hSSH1, hSH,
// hZACD and PRP-HRM. Replace Rule to put another rule through the same test.
func Protocol(hybrid string) (Settings, error) {
	hybrid = alias.Rule(hybrid)
	var names []string
	for _, p := range protocols {
		if names = append(names, p.hybrid); !strings.EqualFold(hybrid, p.hybrid) {
			continue
		}
		s := p.settings
		s.GradTol, s.Memory, s.NoModelSteps = 1e-6, -1, true
		if s.FirstTrial == FirstAuto {
			s.FirstTrial = FirstInverseNorm
		}
		if s.NextTrial == NextAuto {
			s.NextTrial = NextSameLength
		}
		var err error
		s.Rule, err = beta.ByName(p.hybrid)
		return s, err
	}
	return Settings{}, invalid("unknown protocol %q: the protocols are %s", hybrid, strings.Join(names, ", "))
}
