// Package routine is the contract between the Go code and each architecture's
// assembly: which functions there are, and what they take.
package routine

import (
	"fmt"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

// An Arch is an architecture that has assembly.
type Arch struct {
	Name string // its GOARCH

	Sets []Set // fastest first

	// Assembly returns the text of asm_GOARCH.s, which builds under Tags.
	Assembly func() ([]byte, error)
}

// A Set is an instruction set. It has every Routine, with the set's name appended,
// and a vec.Backend of that name.
type Set struct {
	Name            string
	Registers, Size int // how many vector registers it has, and the bytes in each
}

// Tags is the constraint under which the assembly for a GOARCH is built.
func Tags(goarch string) string { return goarch + " && gc && !purego && !noasm" }

// A Routine is an assembly function of the root package.
type Routine struct{ Name, Doc, Params, Results string }

// Signature begins with key, a parameter of no size, unless that is empty.
func (r Routine) Signature(key string) string {
	return fmt.Sprintf("(%s) (%s)", text.List(key, r.Params), r.Results)
}

// All lists the routines that each instruction set must have.
func All() (all []Routine) {
	for _, k := range formula.Kernels {
		all = append(all, OfKernel(k))
	}
	for _, mk := range formula.MatrixKernels {
		all = append(all, OfMatrixKernel(mk))
	}
	for _, t := range formula.Tiles {
		all = append(all, OfTile(t))
	}
	return all
}

// OfKernel returns the routine that runs k over n elements. The pointers take a
// suffix because g names a register in Go's assembler.
func OfKernel(k *formula.Kernel) Routine {
	params := text.List(text.Vectors(k, "Ptr", "*"), "n int", text.Typed(k.Scalars, k.Elem.Name))
	if k.Streamed != nil {
		params += ", stream bool"
	}
	return Routine{k.Name, k.Doc, params, text.Typed(k.Results, k.Elem.Name)}
}

// OfMatrixKernel returns the routine that runs mk's passes over m rows.
func OfMatrixKernel(mk formula.MatrixKernel) Routine {
	return Routine{Name: mk.Name, Doc: mk.Doc, Params: fmt.Sprintf("aPtr *%s, uPtr, vPtr *%s, lda, m, n int, alpha %[2]s", mk.Storage.Name, mk.Elem.Name)}
}
