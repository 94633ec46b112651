package bench

import (
	"context"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/beta"
)

// A Method is one competitor. Any solver becomes one through a Minimize function.
type Method struct {
	// Name labels the method's runs and curves.
	Name string
	// Minimize minimises f from x and leaves its answer in x. It should stop when
	// ctx ends, and as the protocol's Norm, GradTol, MaxIterations and MaxEvaluations
	// say; of those limits only MaxEvaluations can be 0, for none. It should keep to
	// the protocol's Lower and Upper: a point outside them solves nothing. An error that
	// wraps [solver.ErrInvalid] ends the experiment. Any other is ignored, because
	// x alone decides whether the case is solved.
	Minimize func(ctx context.Context, f solver.Func, x []float64, protocol solver.Settings) (iterations int, err error)
}

// WithRule returns the solver under the experiment's protocol, with the given rule for β.
func WithRule(name string, rule beta.Rule) Method {
	return adjusted(name, func(protocol solver.Settings) solver.Settings {
		protocol.Rule = rule
		return protocol
	})
}

// WithSettings returns the solver under settings of its own. Only Norm, GradTol,
// MaxIterations, MaxEvaluations and a case's bounds come from the experiment's protocol.
func WithSettings(name string, settings solver.Settings) Method {
	return adjusted(name, func(protocol solver.Settings) solver.Settings {
		s := settings
		s.Norm, s.GradTol = protocol.Norm, protocol.GradTol
		s.MaxIterations, s.MaxEvaluations = protocol.MaxIterations, protocol.MaxEvaluations
		if hasBounds(protocol) {
			s.Lower, s.Upper = protocol.Lower, protocol.Upper
		}
		return s
	})
}

func adjusted(name string, adjust func(protocol solver.Settings) solver.Settings) Method {
	return Method{Name: name, Minimize: func(ctx context.Context, f solver.Func, x []float64, protocol solver.Settings) (int, error) {
		result, err := solver.Minimize(ctx, f, x, adjust(protocol))
		return result.Iterations, err
	}}
}

func hasBounds(s solver.Settings) bool { return s.Lower != nil || s.Upper != nil }
