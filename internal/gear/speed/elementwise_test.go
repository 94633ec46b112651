package speed

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hybridcg/hybridcg/internal/gear/sleef"
	"github.com/hybridcg/hybridcg/internal/vec"
)

func TestEvaluatorsComputeTheSame(t *testing.T) {
	for _, f := range Elementaries {
		want, x := f.operands(48)
		f.kernel(vec.Go, want, x)
		for _, e := range f.Evaluators() {
			t.Run(f.Name+"/"+e.Name, func(t *testing.T) {
				if e.Missing != "" && sleef.Available && vec.Active >= vec.AVX2 {
					t.Fatal(e.Missing)
				} else if e.Missing != "" {
					t.Skip(e.Missing)
				}
				got := make([]float64, len(x))
				e.run(2, got, x)
				if !floats.EqualApprox(got, want, 1e-14) {
					t.Errorf("got %v, want %v", got, want)
				}
			})
		}
	}
}

func TestElementwiseTrialsRun(t *testing.T) {
	timed := map[string]bool{}
	for _, trial := range elementwiseTrials(0) {
		ours, peer, err := trial.run()
		timed[trial.Comparison] = err == nil && ours > 0 && peer > 0
	}
	if !timed["exp/math"] || !timed["log/math"] {
		t.Errorf("timed %v", timed)
	}
}
