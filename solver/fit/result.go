package fit

import (
	"fmt"
	"math"
	"strings"
	"text/tabwriter"

	"gonum.org/v1/gonum/mat"
)

// A Result describes the point that a fit left in x, and what the fit cost.
//
// A Result from a [Fitter] shares its work space. Its methods serve until that Fitter's next run,
// and then know of no parameters.
type Result struct {
	// SumSquares is Σ(rᵢ/σᵢ)², which is χ² if Sigma is given. Cost is what was minimised: the
	// same, unless there is a Loss. Both are NaN if the start could not be evaluated.
	SumSquares, Cost float64
	// DegreesOfFreedom is the number of rows, less that of the independent parameters that are not on a bound.
	DegreesOfFreedom int

	Iterations int
	// Evaluations counts the calls for all the residuals, with those that differences make.
	// Jacobians counts the Jacobians that were asked for, or estimated.
	Evaluations, Jacobians int

	summary *summary
	run     uint64
}

var unevaluated = Result{SumSquares: math.NaN(), Cost: math.NaN()}

// A Status says what a fit found out about a parameter.
type Status int

// The statuses, each with the standard error that goes with it.
const (
	NotConverged Status = iota // the run failed or was cut short: NaN
	Determined                 // its estimate, or NaN if that needs the scatter and there is no degree of freedom
	Undetermined               // it has no effect, or others can make up for any change in it: +Inf
	AtBound                    // NaN, and the others' errors are those with this one fixed
	Fixed                      // by equal bounds: 0
)

func (s Status) String() string {
	names := [...]string{"not converged", "determined", "undetermined", "at bound", "fixed"}
	if s < 0 || int(s) >= len(names) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return names[s]
}

func (r Result) known() bool { return r.summary != nil && r.summary.run == r.run }

// Status returns that of each parameter. It is nil if the start could not be evaluated.
func (r Result) Status() []Status {
	if !r.known() {
		return nil
	}
	status, _ := r.summary.analyse()
	return status
}

// StdErr returns the standard error of each parameter: see [Status] for those that have none, and
// Settings.Sigma for their scale. It is nil if the start could not be evaluated.
func (r Result) StdErr() []float64 {
	if !r.known() {
		return nil
	}
	return r.summary.stdErr()
}

// Covariance returns the covariance matrix of the parameters, with the squares of [Result.StdErr] on its
// diagonal. Off the diagonal, a parameter has NaN unless it is [Determined], or [Fixed], which has 0.
// It is nil if the start could not be evaluated.
func (r Result) Covariance() *mat.SymDense {
	if !r.known() {
		return nil
	}
	return r.summary.covariance()
}

// String returns a table of the parameters and their standard errors.
func (r Result) String() string {
	var text strings.Builder
	if r.known() {
		table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "parameter\tvalue\tstandard error")
		errs := r.StdErr()
		for j, status := range r.Status() {
			label, x := name(r.summary.names, j), r.summary.x[j]
			if status == Determined {
				fmt.Fprintf(table, "%s\t%.*g\t%.3g\n", label, digits(x, errs[j]), x, errs[j])
			} else {
				fmt.Fprintf(table, "%s\t%.6g\t%v\n", label, x, status)
			}
		}
		table.Flush() //nolint:errcheck // a Builder cannot fail
	}
	fmt.Fprintf(&text, "sum of squares %.6g, degrees of freedom %d", r.SumSquares, r.DegreesOfFreedom)
	return text.String()
}

// digits returns how many it takes to show x to a tenth of its error, but at least 6.
func digits(x, err float64) int {
	if ratio := math.Abs(x) / err; ratio > 1e4 {
		return int(min(math.Log10(ratio)+3, 15))
	}
	return 6
}
