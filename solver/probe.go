package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/progress"
)

// suspectsNoise reports whether the search or the run is going so badly that the noise is worth measuring.
func (s *Solver) suspectsNoise() bool {
	return (s.search.Baffled() || s.monitor.Doubtful(s.result.Evaluations)) && !s.space.Here.Inferred
}

// measureNoise evaluates f at the iterate's neighbours in floating point, and then restores
// the search's trial. Whatever changes over so short a way is noise, and no hump or kink.
func (s *Solver) measureNoise() error {
	here, trial := &s.space.Here, &s.space.Trial
	probe := progress.Probe{F: [3]float64{here.F, here.F, here.F}}
	for i := 1; i < len(probe.F); i++ {
		s.space.Nudge(i)
		if err := s.evaluate(); err != nil {
			return err
		}
		if s.space.BestLeverage(); !trial.Finite() {
			break
		}
		probe.F[i], probe.Scatter = trial.F, max(probe.Scatter, here.Norm*math.Sqrt(trial.YY/here.GG))
	}
	status := s.monitor.Probed(&probe, s.result.Evaluations)
	level, _ := s.monitor.Noise(here.F)
	s.search.Tolerate(s.space.Units.In(level))
	s.space.Step(s.search.Step)
	return s.end(status)
}
