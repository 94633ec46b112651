// Package few has the solver's kernels as straight-line Go, for vectors so short that a call into assembly
// costs more than the work. They are generated from the formulas of package vec's, but never fuse
// a multiplication with an addition, and a maximum keeps a NaN.
package few

// UpTo is the most elements of a Vector.
const UpTo = 4

// A Vector is padded with zeros.
type Vector = [UpTo]float64

// A Matrix is symmetric, and holds a Vector for each row.
type Matrix = [UpTo * UpTo]float64

// A Width says how many elements a kernel works on.
type Width uint8

// The widths.
const (
	None   Width = iota // the vectors are too long for this package
	Narrow              // two
	Wide                // four
)

// For returns the Width for vectors of length n.
func For(n int) Width {
	switch {
	case n > UpTo:
		return None
	case n > UpTo/2:
		return Wide
	}
	return Narrow
}

// Of returns v with its padding, which must lie within its capacity.
func Of(v []float64) *Vector { return (*Vector)(v[:UpTo]) }
