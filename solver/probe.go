package solver

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/progress"
)

// suspectsNoise reports whether the search or the run is going so badly that the noise is worth measuring.
func (s *Solver) suspectsNoise() bool {
	return (s.search.NeedsNoiseEstimate() || s.monitor.Stagnating(s.result.Evaluations)) && !s.space.Current.Inferred
}

// measureNoise interrupts a search for a probe, and then restores its trial.
func (s *Solver) measureNoise() error {
	status, err := s.probe(searchNoiseSamples)
	if err != nil {
		return err
	}
	level, _ := s.monitor.Noise(s.space.Current.F)
	s.search.SetNoise(s.space.Units.In(level))
	s.space.Step(s.search.Step)
	return s.end(status)
}

// A probe takes this many neighbours: few to help a search, and more where success hangs on it.
const searchNoiseSamples, finalNoiseSamples = 2, 8

// probe evaluates f at the iterate's neighbours in floating point. Whatever
// changes over so short a way is noise, and no hump or kink.
func (s *Solver) probe(neighbours int) (progress.Status, error) {
	current, trial := &s.space.Current, &s.space.Trial
	extent, slope := s.space.Extent, s.space.Slope()
	probe := progress.NewProbe(current.F, s.space.Size*extent*(extent/s.stride.longest))
	for i, digits := 0, 1; i < neighbours; i, digits = i+1, 3*digits-1 { // unevenly, as rounding errors can keep step with x
		s.space.Perturb(digits)
		if err := s.evaluate(); err != nil {
			return progress.Going, err
		}
		if s.space.BestLeverage(); !trial.Finite() {
			break
		}
		probe.Add(trial.F, current.Norm*math.Sqrt(trial.YY/current.GG), math.Abs(trial.DG/slope-1))
	}
	return s.monitor.Probed(&probe, s.result.Evaluations), nil
}
