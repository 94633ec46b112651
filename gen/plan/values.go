package plan

import (
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// Values keeps a formula's values in registers, each from its first use to its last.
type Values[R any] struct {
	Kernel *formula.Kernel
	Fixed  map[*formula.Node]R // the scalars, and the constants that stay in registers
	Free   Pool[R]
	Load   func(n *formula.Node, to R) // a vector in the Slot, or a constant

	held   map[Value]R
	loaded []Value // all that have come from memory
	step   Value   // in hand
	later  Batch   // the steps after it
}

// Each calls emit for each step, with the registers that hold its arguments. A step
// that has a value gets the register for it from Result, Fresh or Inherit.
func (v *Values[R]) Each(steps Batch, emit func(step *formula.Node, args []R)) {
	v.held = map[Value]R{}
	for i, step := range steps {
		v.step, v.later = step, steps[i+1:]
		if slices.Index(v.Kernel.Stores, step.Node) == 0 {
			for _, store := range v.Kernel.Stores { // every load precedes every store
				v.value(store.Args[0])
			}
		}
		args := make([]R, len(step.Args))
		for j, arg := range step.Args {
			args[j] = v.value(arg)
		}
		emit(step.Node, args)
		for _, arg := range step.Args {
			if v.Spent(arg) {
				v.drop(step.arg(arg))
			}
		}
	}
}

// Slot is that of the step in hand.
func (v *Values[R]) Slot() int { return v.step.Slot }

// Spent reports whether the step in hand may overwrite n.
func (v *Values[R]) Spent(n *formula.Node) bool {
	_, ok := v.held[v.step.arg(n)]
	return ok && v.later.nextUse(v.step.arg(n)) < 0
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
	v.held[v.step] = v.held[v.step.arg(from)]
	delete(v.held, v.step.arg(from))
	return v.held[v.step]
}

// value returns the register that holds n, and loads it if none does.
func (v *Values[R]) value(n *formula.Node) R {
	if r, ok := v.Fixed[n]; ok {
		return r
	}
	arg := v.step.arg(n)
	if _, ok := v.held[arg]; !ok {
		v.Load(n, v.hold(arg))
		v.loaded = append(v.loaded, arg)
	}
	return v.held[arg]
}

// hold finds a value a register.
func (v *Values[R]) hold(value Value) R {
	if len(v.Free) == 0 {
		v.evict()
	}
	v.held[value] = v.Free.Take()
	return v.held[value]
}

// evict drops the vector or constant that is needed last, to be loaded again: no store
// of its slot has run yet.
func (v *Values[R]) evict() {
	idle := slices.DeleteFunc(slices.Clone(v.loaded), func(value Value) bool {
		_, ok := v.held[value]
		return !ok || v.step.reads(value)
	})
	if len(idle) > 0 {
		v.drop(slices.MaxFunc(idle, func(a, b Value) int { return v.later.nextUse(a) - v.later.nextUse(b) }))
	}
}

func (v *Values[R]) drop(value Value) {
	v.Free.release(v.held[value])
	delete(v.held, value)
}
