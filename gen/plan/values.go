package plan

import (
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// A Memory emits the moves to and from registers.
type Memory[R any] interface {
	// Load reads a constant, or a vector in the slot in hand.
	Load(n *formula.Node, to R)
	// Spill writes a register to a cell of the stack, and Restore reads it back.
	Spill(from R, cell int)
	Restore(cell int, to R)
}

// Values keeps a formula's values in registers, each from its first use to its last.
type Values[R any] struct {
	Kernel *formula.Kernel
	Fixed  map[*formula.Node]R // the scalars, and the constants that stay in registers
	Free   Pool[R]
	Memory Memory[R]

	held  map[Value]R
	cells []Value // what each cell of the stack holds
	step  Value   // in hand
	later Batch   // the steps after it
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
	if r, ok := v.held[arg]; ok {
		return r
	}
	r := v.hold(arg)
	if cell := slices.Index(v.cells, arg); cell >= 0 {
		v.Memory.Restore(cell, r)
	} else {
		v.Memory.Load(n, r)
	}
	return r
}

// hold finds a value a register.
func (v *Values[R]) hold(value Value) R {
	if len(v.Free) == 0 {
		v.evict()
	}
	v.held[value] = v.Free.Take()
	return v.held[value]
}

// evict frees the register whose value is needed last. A vector or a constant is loaded
// again, since no store of its slot has run yet. Only an interleaved kernel spills the rest.
func (v *Values[R]) evict() {
	var idle []Value // in the order of their next use
	for _, step := range v.later {
		for _, n := range step.Args {
			value := step.arg(n)
			_, held := v.held[value]
			if held && (inMemory(n) || v.Kernel.Interleaved) && !v.step.reads(value) && !slices.Contains(idle, value) {
				idle = append(idle, value)
			}
		}
	}
	if len(idle) == 0 {
		return
	}
	last := idle[len(idle)-1]
	if !inMemory(last.Node) && !slices.Contains(v.cells, last) {
		v.Memory.Spill(v.held[last], v.takeCell(last))
	}
	v.drop(last)
}

func inMemory(n *formula.Node) bool { return n.Op == formula.Vector || n.Op == formula.Constant }

// takeCell gives a value the first cell whose own is no longer needed.
func (v *Values[R]) takeCell(value Value) int {
	cell := slices.IndexFunc(v.cells, func(old Value) bool { return !v.step.reads(old) && v.later.nextUse(old) < 0 })
	if cell < 0 {
		cell, v.cells = len(v.cells), append(v.cells, value)
	}
	v.cells[cell] = value
	return cell
}

func (v *Values[R]) drop(value Value) {
	v.Free.release(v.held[value])
	delete(v.held, value)
}
