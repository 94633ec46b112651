// Package jacobian estimates a Jacobian by central differences. Each variable's step balances the
// rounding of the residuals against the bend that the differences themselves show, so it depends on
// neither the units nor the origin of the variable. It is kept for the next point, where it usually serves.
package jacobian

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
	"github.com/hybridcg/hybridcg/solver/internal/box"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	epsilon     = 0x1p-52
	firstStep   = 1.1e-8 // times the size of the variable: one that is too short misleads less than one too long
	maxTries    = 12
	blindChange = 99991 // of a step in one try, where the differences give no guidance
	goodError   = 1e-10 // of a column: no other step is tried
	nearBest    = 4     // nor if the best step is within this factor
)

// A Source evaluates residuals. An error ends the estimate.
type Source interface {
	Residuals(r, x []float64) error
}

// An Estimator holds the steps and the work space.
type Estimator struct {
	// Error is the largest relative error that the last estimate expects in a column.
	Error float64
	// Noise is the norm of the errors that it found in the residuals.
	Noise float64

	steps            []float64 // of each variable, at the last point
	move             float64   // that noise was last measured over
	moved, near, far []float64

	source Source
	box    box.Box
	x, r   []float64
}

// New returns an Estimator for a Jacobian of the given size.
func New(rows, n int) Estimator {
	long := vec.Alloc(2, rows)
	return Estimator{near: long[0], far: long[1], steps: make([]float64, n), moved: make([]float64, n)}
}

// Reset begins a run. The source is called only inside b.
func (e *Estimator) Reset(source Source, b box.Box) {
	e.source, e.box, e.Error, e.move = source, b, 0, shortestMove
	clear(e.steps)
}

// Estimate sets jac, by rows, to the Jacobian at x, where the residuals are r. They are differences of
// terms whose norm is at least size. A column is 0 if its variable is fixed or has no effect beyond rounding
// or is at a jump, and NaN if the residuals are not finite on either side.
func (e *Estimator) Estimate(jac, r, x []float64, size float64) error {
	e.x, e.r, e.Error = x, r, 0
	rounding := epsilon * max(size, qr.Norm(r))
	noise, err := e.measureNoise(1)
	if err == nil && noise > 1e3*rounding { // a jump looks like noise, but from one side only
		var behind float64
		behind, err = e.measureNoise(-1)
		noise = min(noise, 4*behind)
	}
	if err != nil {
		return err
	}
	e.Noise, noise = noise, max(noise, rounding)
	for j := range x {
		if err := e.column(jac, j, noise); err != nil {
			return err
		}
	}
	return nil
}

// A difference describes the residuals over one step h.
type difference struct {
	step        float64
	first, bend float64 // ‖r′‖h and ‖r″‖h²
}

// relativeError adds the rounding error to the truncation error, for which it takes r‴ ≈ r″²/r′.
func (d difference) relativeError(noise float64) float64 {
	return noise/d.first + (d.bend/d.first)*(d.bend/d.first)/6
}

// growth returns the factor of the step that makes that error least.
func (d difference) growth(noise float64) float64 {
	bend := max(d.bend-2*noise, noise)
	return math.Cbrt(3 * (noise / bend) * (max(d.first, bend) / bend))
}

func (e *Estimator) column(jac []float64, j int, noise float64) error {
	var d difference
	if !e.box.Fixed(j) {
		var err error
		if d, err = e.findStep(j, noise); err != nil {
			return err
		}
	}
	if jump := d.bend > max(d.first, 1e4*noise); d.first <= 2*noise || jump {
		e.steps[j] = 0
		clear(e.near)
	} else {
		e.Error = max(e.Error, d.relativeError(noise))
	}
	for i, slope := range e.near {
		jac[i*len(e.x)+j] = slope
	}
	return nil
}

// findStep differentiates until the step is near its best.
func (e *Estimator) findStep(j int, noise float64) (d difference, err error) {
	size := math.Abs(e.x[j])
	step, shortest, longest, blind := e.steps[j], 4*epsilon*size, math.Inf(1), 0
	if step == 0 {
		step = firstStep * size
	}
	if step < 0x1p-900 {
		step = firstStep
	}
	for range maxTries {
		asked := max(step, shortest)
		if d, err = e.differentiate(j, asked); err != nil {
			return d, err
		}
		switch finite := scalar.Finite(d.first + d.bend); {
		case !finite && blind > 0:
			return difference{}, nil
		case !finite:
			step, longest = asked/blindChange, asked/blindChange
		case max(d.first, d.bend) <= 4*noise:
			step = d.step * blindChange
			if blind++; blind > 2 { // the variable's size says nothing of its units
				step = max(step, firstStep)
			}
			if size > 0 { // one with no effect here may overflow the model far away
				step = min(step, max(size, 1)/2)
			}
		case d.relativeError(noise) <= goodError:
			step = d.step
		case d.bend <= 4*noise: // no bend shows yet, so the best step is longer than growth can tell
			step = d.step * max(d.growth(noise), 8*nearBest)
		default:
			step = d.step * d.growth(noise)
		}
		if d.step < asked/4 { // the box has no more room
			longest = min(longest, d.step)
		}
		step = max(min(step, longest), shortest)
		if step <= nearBest*d.step && d.step <= nearBest*step {
			break
		}
		if d.bend > max(d.first, 8*noise) { // the step spans a feature
			longest = d.step / (2 * nearBest)
		}
	}
	e.steps[j] = step
	return d, nil
}

// differentiate leaves the slopes of parabolas through three points in e.near. The points lie a step
// to either side, or one and two steps to the side that the box and the domain leave.
func (e *Estimator) differentiate(j int, step float64) (difference, error) {
	lower, upper := e.box.At(j)
	below, above := e.x[j]-lower, upper-e.x[j]
	if step > min(below, above) {
		step = math.Copysign(min(step, max(below, above)/2), above-below)
		return e.through(j, step, 2*step)
	}
	d, err := e.through(j, step, -step)
	for _, side := range [...]float64{step / 2, -step / 2} {
		if err == nil && !scalar.Finite(d.first) {
			d, err = e.through(j, side, 2*side)
		}
	}
	return d, err
}

func (e *Estimator) through(j int, s, t float64) (d difference, err error) {
	if s, err = e.probe(e.near, j, s); err != nil {
		return d, err
	}
	if t, err = e.probe(e.far, j, t); err != nil {
		return d, err
	}
	if s == 0 || s == t { // the box is too narrow for a parabola
		vec.Active.Scale(e.near, e.far, 1/t)
		return difference{step: math.Abs(t), first: qr.Norm(e.far)}, nil
	}
	vec.Active.Axpy(e.far, e.near, -t/s) // r″·t(t − s)/2
	half := s / t * (s / (t - s))
	vec.Active.Axpy(e.near, e.far, -half)
	d = difference{math.Abs(s), qr.Norm(e.near), 2 * math.Abs(half) * qr.Norm(e.far)}
	vec.Active.Scale(e.near, e.near, 1/s)
	return d, nil
}

// probe sets change to what a move of variable j adds to r, and returns the move as rounded.
func (e *Estimator) probe(change []float64, j int, move float64) (float64, error) {
	origin := e.x[j]
	moved := e.box.Clip(j, min(max(origin+move, -math.MaxFloat64), math.MaxFloat64))
	e.x[j] = moved
	defer func() { e.x[j] = origin }()
	err := e.source.Residuals(change, e.x)
	vec.Active.Axpy(change, e.r, -1)
	return moved - origin, err
}
