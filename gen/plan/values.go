package plan

import (
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// Values keeps a formula's values in registers, each from its first use to its last.
type Values[R any] struct {
	Kernel *formula.Kernel
	Fixed  map[*formula.Node]R // the scalars and constants
	Free   Pool[R]
	Load   func(vector string, to R)

	held  map[*formula.Node]R
	step  *formula.Node   // in hand
	later []*formula.Node // the steps after it
}

// Each calls emit for each step, with the registers that hold its arguments. A step
// that has a value gets the register for it from Result, Fresh or Inherit.
func (v *Values[R]) Each(emit func(step *formula.Node, args []R)) {
	v.held = map[*formula.Node]R{}
	steps := v.Kernel.Steps()
	for i, step := range steps {
		v.step, v.later = step, steps[i+1:]
		if i == len(v.Kernel.Body) {
			for _, store := range v.Kernel.Stores { // every load precedes every store
				v.value(store.Args[0])
			}
		}
		args := make([]R, len(step.Args))
		for j, arg := range step.Args {
			args[j] = v.value(arg)
		}
		emit(step, args)
		for _, arg := range step.Args {
			if v.Spent(arg) {
				v.drop(arg)
			}
		}
	}
}

// Spent reports whether the step in hand may overwrite n.
func (v *Values[R]) Spent(n *formula.Node) bool {
	_, ok := v.held[n]
	return ok && !formula.Reads(v.later, n)
}

// Result returns a register for a step that reads its arguments before it writes.
func (v *Values[R]) Result() R {
	if i := slices.IndexFunc(v.step.Args, v.Spent); i >= 0 {
		return v.Inherit(v.step.Args[i])
	}
	return v.Fresh()
}

// Fresh returns a register that holds nothing else.
func (v *Values[R]) Fresh() R { return v.hold(v.step) }

// Inherit returns the register of a spent argument.
func (v *Values[R]) Inherit(from *formula.Node) R {
	v.held[v.step] = v.held[from]
	delete(v.held, from)
	return v.held[v.step]
}

// value returns the register that holds n, and loads a vector on its first use.
func (v *Values[R]) value(n *formula.Node) R {
	if r, ok := v.Fixed[n]; ok {
		return r
	}
	if _, ok := v.held[n]; !ok {
		v.Load(n.Name, v.hold(n))
	}
	return v.held[n]
}

// hold finds n a register. If none is free, a vector gives up its own, to be loaded
// again: no store has run yet.
func (v *Values[R]) hold(n *formula.Node) R {
	for _, vector := range v.Kernel.Vectors {
		if _, ok := v.held[vector]; ok && len(v.Free) == 0 && !slices.Contains(v.step.Args, vector) {
			v.drop(vector)
		}
	}
	v.held[n] = v.Free.Take()
	return v.held[n]
}

func (v *Values[R]) drop(n *formula.Node) {
	v.Free.release(v.held[n])
	delete(v.held, n)
}
