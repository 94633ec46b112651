// Package defaults names what the zero Settings mean, for the solver and for the
// commands that report on it. A later release may choose better ones.
package defaults

const (
	// Rule is the name of the β rule.
	Rule = "hSSH1"
	// GradTol is the tolerance on the gradient's norm.
	GradTol = 1e-6
	// MaxIterations makes sure that every run ends.
	MaxIterations = 100_000
	// ExperimentIterations is the limit on each run of a comparison.
	ExperimentIterations = 10_000
)
