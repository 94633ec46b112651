package fit

import (
	"context"
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/fit/internal/jacobian"
	"github.com/hybridcg/hybridcg/solver/fit/internal/qr"
	"github.com/hybridcg/hybridcg/solver/internal/halt"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A source is the caller's model, in one of its three forms.
type source struct {
	withJacobian Func
	bare         func(r, x []float64)
	model        func(t float64, x []float64) float64
	t, y         []float64
}

func (s *source) validate(rows int) error {
	switch {
	case s.withJacobian != nil || s.bare != nil:
		return nil
	case s.model == nil:
		return invalid("the model is nil")
	case len(s.t) != rows || len(s.y) != rows:
		return invalid("t has length %d and y has length %d, but there are %d rows", len(s.t), len(s.y), rows)
	}
	for i, t := range s.t {
		if !scalar.Finite(t) || !scalar.Finite(s.y[i]) {
			return invalid("row %d of the data is not finite: t is %v and y is %v", i, t, s.y[i])
		}
	}
	return nil
}

// An objective evaluates points. It counts the calls, weighs the rows, and finds a Jacobian where none is given.
type objective struct {
	set     *Settings
	rows, n int

	source
	halter       halt.Halter
	differences  jacobian.Estimator
	inverseSigma []float64 // nil without Sigma
	dataNorm     float64   // of y over Sigma
	scratch      []float64 // one element for each row, shared by the points

	evaluations, jacobians int
}

func newObjective(set *Settings, rows, n int, differences bool) objective {
	o := objective{set: set, rows: rows, n: n, scratch: make([]float64, rows)}
	if set.Sigma != nil {
		o.inverseSigma = make([]float64, rows)
	}
	if differences {
		o.differences = jacobian.New(rows, n)
	}
	return o
}

func (o *objective) reset(ctx context.Context, src source) {
	o.halter, o.source, o.evaluations, o.jacobians = halt.New(ctx), src, 0, 0
	for i, sigma := range o.set.Sigma {
		o.inverseSigma[i] = 1 / sigma
	}
	o.dataNorm = 0
	if src.y != nil {
		copy(o.scratch, src.y)
		o.divideBySigma(o.scratch)
		o.dataNorm = qr.Norm(o.scratch)
	}
}

func (o *objective) release() { o.halter, o.source = halt.Halter{}, source{} }

// halted returns the cause of the context's end, or nil.
func (o *objective) halted() error {
	if demand := o.halter.Own(); demand != halt.None {
		return o.halter.Cause(demand)
	}
	return nil
}

// exact reports whether the Jacobian is the caller's.
func (o *objective) exact() bool { return o.withJacobian != nil }

// rankTolerance is the error that rounding, or differencing, may leave in a column of norm 1.
func (o *objective) rankTolerance() float64 {
	return max(2*epsilon*(float64(o.n)+math.Sqrt(float64(o.rows))), min(10*o.differences.Error, 1e-7))
}

// call evaluates the residuals over Sigma, and the caller's Jacobian unless jac is nil.
func (o *objective) call(r, jac, x []float64) error {
	if err := o.halted(); err != nil {
		return err
	}
	if o.evaluations == o.set.MaxEvaluations {
		return errEvaluationLimit
	}
	o.evaluations++
	switch {
	case o.withJacobian != nil:
		o.withJacobian(r, jac, x)
	case o.bare != nil:
		o.bare(r, x)
	default:
		for i, t := range o.t {
			r[i] = o.model(t, x) - o.y[i]
		}
	}
	o.divideBySigma(r)
	return nil
}

func (o *objective) divideBySigma(v []float64) {
	if o.inverseSigma != nil {
		vec.Active.Mul(v, v, o.inverseSigma)
	}
}

// Residuals serves the differences.
func (o *objective) Residuals(r, x []float64) error { return o.call(r, nil, x) }

// evaluate sets the residuals at p.x. If a Jacobian is likely to be wanted, and comes with them, it takes that too.
func (o *objective) evaluate(p *point, wantJacobian bool) error {
	var jac []float64
	if p.differentiated = wantJacobian && o.exact(); p.differentiated {
		jac = p.jac
	}
	if err := o.call(p.plain, jac, p.x); err != nil {
		return err
	}
	if p.differentiated {
		o.jacobians++
		o.clearFixed(p.jac)
	}
	p.noise = 0
	o.weigh(p)
	return nil
}

// differentiate sets the Jacobian of a point that has been evaluated.
func (o *objective) differentiate(p *point) error {
	switch {
	case p.differentiated:
		return nil
	case o.exact():
		return o.evaluate(p, true)
	}
	o.jacobians++
	err := o.differences.Estimate(p.jac, p.plain, p.x, o.dataNorm)
	p.differentiated, p.noise = err == nil, o.differences.Noise
	return err
}

// clearFixed spares the caller a finite derivative by a parameter that cannot move.
func (o *objective) clearFixed(jac []float64) {
	for j := range min(len(o.set.Lower), len(o.set.Upper)) {
		if o.set.Lower[j] == o.set.Upper[j] {
			for i := j; i < len(jac); i += o.n {
				jac[i] = 0
			}
		}
	}
}

// plainWeights returns those of the Jacobian's rows without a loss. Differences have been divided by Sigma already.
func (o *objective) plainWeights() []float64 {
	if o.exact() {
		return o.inverseSigma
	}
	return nil
}

// weigh applies the loss.
func (o *objective) weigh(p *point) {
	if weights := o.plainWeights(); o.set.Loss == Squared {
		p.weights = weights
	} else {
		for i, r := range p.plain {
			root, slope := o.set.Loss.root(r / o.set.LossScale)
			p.r[i], p.weights[i] = root*o.set.LossScale, slope
		}
		if weights != nil {
			vec.Active.Mul(p.weights, p.weights, weights)
		}
	}
	p.norm = qr.Norm(p.r)
}
