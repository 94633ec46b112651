package solver

import (
	"github.com/hybridcg/hybridcg/solver/internal/curvature"
	"github.com/hybridcg/hybridcg/solver/internal/space"
	"github.com/hybridcg/hybridcg/solver/internal/termination"
)

// prober lends the Solver's objective to its curvature.Meter.
type prober Solver

func (p *prober) Evaluate() error { return (*Solver)(p).evaluate() }

// measure does what the monitor has asked for at the iterate, and returns its verdict.
func (s *Solver) measure() (termination.Status, error) {
	if s.space.Current.Inferred {
		if status, err := s.reevaluate(termination.Measure); status != termination.Measure {
			return status, err
		}
	}
	if s.monitor.Request().Doubtful {
		if err := s.measureNoise(); err != nil {
			return termination.Continue, err
		}
	}
	if s.monitor.Overtaken(s.space.Current.F) {
		if status, err := s.reevaluate(termination.Measure); status != termination.Measure {
			return status, err
		}
	}
	// A large run with a chosen tolerance is only slow, unless it has met trouble.
	if r := s.request(); s.planner.measures && !r.Known && (s.verifies || r.Troubled || s.curvature.Dense()) {
		return s.measureCurvature(r)
	}
	return s.monitor.Measured(nil, s.result.Evaluations), nil
}

// measureCurvature measures at the iterate. If the run goes on, it does so in the metric that it has found.
func (s *Solver) measureCurvature(r curvature.Request) (termination.Status, error) {
	if err := s.rescale(); err != nil {
		return termination.Continue, err
	}
	if sp := &s.space; s.line.step > 0 && !s.line.left && !sp.Previous.Inferred && sp.Path == space.Straight {
		s.curvature.OfferStep(s.line.step)
	}
	s.leaveLine()
	s.metric.GuessScale(s.space.D(), s.stride.gamma)
	s.measured = true
	found, rescaled, err := s.curvature.Measure(r)
	if err != nil {
		return termination.Continue, err
	}
	s.space.BestLeverage()
	if status := s.monitor.Measured(&found, s.result.Evaluations); status != termination.Continue {
		return status, nil
	}
	switch {
	case found.Complete:
		s.metric.SetInverse(&s.curvature)
		s.stride.restart()
	case !s.metric.KeepsScale():
		err = s.curvature.Descend()
		s.resetMetric()
	case (rescaled || s.stride.alpha == 0) && found.Misfit == 0:
		s.metric.SetScale(s.space.D())
		s.stride.restart()
	}
	if err == nil && (found.Negative || !s.metric.KeepsScale()) && s.monitor.Overtaken(s.space.Current.F) {
		return s.reevaluate(termination.Continue)
	}
	return termination.Continue, err
}

// measureScale finds the scale of the variables at the start.
func (s *Solver) measureScale() error {
	if err := s.rescale(); err != nil {
		return err
	}
	clear(s.space.D())
	if err := s.curvature.Scale(s.request()); err != nil {
		return err
	}
	s.metric.SetScale(s.space.D())
	s.monitor.Distrust()
	return nil
}

func (s *Solver) request() curvature.Request {
	r := s.monitor.Request()
	// All of H would cost a loop too much, and a run that has ended in fewer evaluations than there are variables.
	brief := s.set.WarmStart || s.result.Iterations > 0 && s.result.Evaluations < s.space.Len()
	r.MaxStep, r.Brief = s.set.MaxStep, brief && !s.measured && !r.Doubtful
	return r
}

// The noise is measured at this many neighbours: few as a rule, and more where the answer hangs on it.
const fewNoiseSamples, manyNoiseSamples = 2, 8

// measureNoise tells the monitor how much f and its gradient change with the last digits of x.
func (s *Solver) measureNoise() error {
	samples := fewNoiseSamples
	if s.monitor.Overtaken(s.space.Current.F) && s.line.step > 0 {
		samples = manyNoiseSamples
	}
	conjugable := s.line.conjugable && s.metric.Identity() // which needs no more of the last gradient
	s.leaveLine()
	s.line.conjugable = conjugable

	// The first gradient, over the longest step, is a curvature. Times ‖x‖², that is the size of a parabola's terms.
	extent := s.space.Extent
	noise, err := s.curvature.Noise(samples, s.monitor.CredibleNoise(), s.startNorm/s.stride.longest*s.space.Size*extent*extent)
	noise.BlursSlope = noise.BlursSlope && s.line.step == 0 // or else d has led to the iterate, and has no slope there
	if err == nil {
		s.monitor.Probed(noise)
	}
	return err
}
