// Package defaults names what the zero Settings mean, for the solver and for the
// commands that report on it. A later release may choose better ones.
package defaults

const (
	// Rule is the name of the β rule.
	Rule = "hSSH1"
	// GradTol is the tolerance on the gradient's norm.
	GradTol = 1e-6
	// GonumGradTol takes its place in package gonumopt. It is the threshold of gonum's CG, whose
	// test is strict. The solver treats this very value as one that nobody chose.
	GonumGradTol = 1e-12 * (1 - 0x1p-52)
	// MaxIterations makes sure that every run ends.
	MaxIterations = 100_000
	// ExperimentIterations is the limit on each run of a comparison.
	ExperimentIterations = 10_000
)
