package solver

import (
	"fmt"
	"math"
)

// A Result describes the point that a run left in x, and what the run cost.
type Result struct {
	// F and GradNorm were evaluated at x. They are NaN if nothing was evaluated.
	F, GradNorm             float64
	Iterations, Evaluations int

	Criterion  Criterion // the tolerance that was met
	Memory     int       // the number of past steps that the solver could keep
	ModelSteps int       // iterates whose gradient was inferred

	// MemoryIterations counts the iterations whose direction memory formed. It is 0
	// if the run ended before it came to use the steps that it could keep.
	MemoryIterations int

	// ScaledGradNorm is what Settings.ScaledGradTol is compared with, at x.
	ScaledGradNorm float64

	// Excess estimates F less the minimum, from the measured curvature. Beyond 50 variables, or
	// with Combine, it is a lower bound. It is NaN if the run did not measure it at x.
	Excess float64
}

var unevaluated = Result{F: math.NaN(), GradNorm: math.NaN(), ScaledGradNorm: math.NaN(), Excess: math.NaN()}

// A Criterion names the tolerance that ended a run.
type Criterion int

// The criteria, after their fields of Settings.
const (
	NotConverged Criterion = iota
	GradTolMet
	RelGradTolMet
	FuncTolMet
	StepTolMet
	ScaledGradTolMet
	// PrecisionMet has no field. It says that no step can lower f by more than its rounding.
	PrecisionMet
)

// String returns the name of the field of Settings, "precision" or "none".
func (c Criterion) String() string {
	names := [...]string{"none", "GradTol", "RelGradTol", "FuncTol", "StepTol", "ScaledGradTol", "precision"}
	if c < 0 || int(c) >= len(names) {
		return fmt.Sprintf("Criterion(%d)", int(c))
	}
	return names[c]
}

// Progress describes an iteration to a callback.
type Progress struct {
	Iterations, Evaluations int // so far

	// X is the new iterate. Read it only during the call, and do not change it.
	X           []float64
	F, GradNorm float64
	// Evaluated is false after a model step, when F and GradNorm are estimates.
	// When it is true, X is the point of the objective's last call.
	Evaluated bool

	// Step is the α of this iteration, and Beta the β in its direction βd − Hg.
	// With memory Beta is mostly 0, because H then forms the direction alone.
	Step, Beta float64

	Trials     int  // the evaluations that this iteration's line search took
	UsedMemory bool // past steps formed the direction
	Restarted  bool // neither they nor the last direction did
}
