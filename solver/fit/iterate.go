package fit

import (
	"errors"
	"math"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	epsilon = 0x1p-52
	minGain = 1e-4 // the share of its predicted fall that a step must achieve
)

// solve descends from the caller's x. Long steps can carry a parameter to a plateau or towards infinity. If the
// descent ends so, a second one from the start takes short steps, and its answer counts if it is clearly better.
func (f *Fitter) solve() (Result, error) {
	for j, v := range f.x {
		lower, upper := f.set.box().At(j)
		f.lower[j], f.upper[j] = max(lower, -math.MaxFloat64), min(upper, math.MaxFloat64)
		f.origin.x[j] = f.clip(j, v)
	}
	f.iterations, f.normToBeat = 0, math.Inf(1)
	if err := f.start(bold); err != nil {
		return unevaluated, err
	}
	f.publish()
	err := f.descend()
	result := f.result(err)
	if !f.mayHaveStrayed(err) {
		return result, err
	}
	f.normToBeat = f.current.norm * (1 - max(looseDecrement, f.noise.cost))
	second := f.start(cautious)
	if second == nil {
		second = f.descend()
	}
	switch {
	case math.IsInf(f.normToBeat, 1):
		return f.result(second), second
	case errors.Is(second, solver.ErrStopped) || f.objective.halted() != nil && second != nil:
		return result, second
	}
	return result, err
}

// mayHaveStrayed reports whether the path of a descent, and not its start, may be to blame for its ending.
func (f *Fitter) mayHaveStrayed(err error) bool {
	if f.undetermined(err) {
		return f.origin.norms[f.curvature.suspect] > 0 || f.current.x[f.curvature.suspect] != f.origin.x[f.curvature.suspect]
	}
	return errors.Is(err, solver.ErrNoProgress) && f.iterations > 0
}

func (f *Fitter) descend() error {
	for {
		if err := f.iterate(); err == errConverged { //nolint:errorlint // it is never wrapped
			return nil
		} else if err != nil {
			return err
		}
	}
}

// iterate takes one step, or says why the descent ends.
func (f *Fitter) iterate() error {
	if f.residualsVanish() {
		return errConverged
	}
	if err := f.auditJacobian(); err != nil {
		return err
	}
	for failures := 0; ; failures++ {
		f.propose(failures)
		if f.stalled(failures) {
			return f.handleStall()
		}
		if f.iterations == f.set.MaxIterations {
			return errIterationLimit
		}
		gain, err := f.try()
		if err != nil {
			return err
		}
		f.region.resize(f.step.length*f.current.norm, gain, failures)
		if gain > minGain {
			return f.accept()
		}
	}
}

// try makes the step's end the other point, and returns the fall of the cost over its prediction.
// If that is enough, the point has been factored.
func (f *Fitter) try() (gain float64, err error) {
	trial, predicted := f.other, f.step.predicted
	copy(trial.x, f.step.end)
	if err := f.objective.evaluate(trial, true); err != nil {
		return 0, err
	}
	fall := f.current.fallTo(trial)
	// Where rounding hides both, the Jacobian still points the way.
	if gain = fall / predicted; predicted <= f.noise.cost && fall >= -min(f.noise.cost, looseDecrement) {
		gain = 1
	}
	finite := scalar.Finite(trial.norm)
	if gain > minGain {
		if err := f.objective.differentiate(trial); err != nil {
			return 0, err
		}
		if finite = trial.factor(); !finite || f.losesParameter() {
			gain = 0
		}
	}
	f.step.record(finite)
	f.chooseModel(fall)
	return gain, nil
}

// losesParameter reports whether the trial has run onto a plateau, from which no derivative leads back: a column
// of J has shrunk far more than r has, and r is nothing like a parabola on the way. Shorter steps do not do that.
func (f *Fitter) losesParameter() bool {
	p, trial := f.current, f.other
	promised := math.Inf(1) // the least change of r that such a column stood for
	for j, norm := range p.qr.Norms {
		if move := trial.x[j] - p.x[j]; move != 0 && trial.qr.Norms[j] < norm*(trial.norm/p.norm)/100 {
			promised = min(promised, norm*math.Abs(move)/p.norm, 1)
		}
	}
	return promised <= 1 && !f.step.reachesBound && f.compare().mismatch > promised/10+f.noise.residuals
}

// accept moves to the other point, which has been factored.
func (f *Fitter) accept() error {
	f.current, f.other = f.other, f.current
	f.iterations++
	f.publish()
	p := f.current
	f.region.rescale(p.qr.Norms, p.norm/f.other.norm)
	f.updateSecant()
	f.noise.update(p)
	f.setModel()
	if f.set.Callback != nil && !f.set.Callback(Progress{f.iterations, f.objective.evaluations, p.x, p.norm * p.norm}) {
		return solver.ErrStopped
	}
	return nil
}

// publish hands the current point to the caller, unless an earlier descent has done better.
func (f *Fitter) publish() {
	if f.current.norm < f.normToBeat {
		f.normToBeat = math.Inf(1)
		copy(f.x, f.current.x)
	}
}
