package plan

import (
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// A Value is a node of a formula in one slot, which is a register's worth of elements.
type Value struct {
	*formula.Node
	Slot int
}

// arg returns the value of one of the step's arguments. The slots share their constants.
func (step Value) arg(n *formula.Node) Value {
	if n.Op == formula.Constant {
		return Value{Node: n}
	}
	return Value{n, step.Slot}
}

func (step Value) reads(v Value) bool {
	return slices.Contains(step.Args, v.Node) && step.arg(v.Node) == v
}

// inMemory reports whether the node can be loaded again, and so need not keep its register.
func inMemory(n *formula.Node) bool { return n.Op == formula.Vector || n.Op == formula.Constant }

// A Batch is the steps of some slots, in the order in which they run.
type Batch []Value

// nextUse returns the index of the first step that reads v, or −1.
func (b Batch) nextUse(v Value) int {
	return slices.IndexFunc(b, func(step Value) bool { return step.reads(v) })
}

// abreast is the most slots in a batch.
const abreast = 4

// Schedule orders the steps of a kernel over the given number of slots. Those of an
// interleaved kernel take turns, each as close behind the last as the free registers allow.
func Schedule(k *formula.Kernel, slots, registers int) (batches []Batch) {
	size := 1
	if k.Interleaved {
		size = min(slots, abreast)
	}
	steps := k.Steps()
	for first := 0; first < slots; first += size {
		batch := stagger(steps, first, size, 0)
		for lag := 1; size > 1 && lag <= len(steps) && batch.registers() > registers; lag++ {
			batch = stagger(steps, first, size, lag)
		}
		batches = append(batches, batch)
	}
	return batches
}

// stagger starts each of size slots lag steps after the one before.
func stagger(steps []*formula.Node, first, size, lag int) (b Batch) {
	for turn := range len(steps) + size*lag {
		for slot := range size {
			if i := turn - slot*lag; i >= 0 && i < len(steps) {
				b = append(b, Value{steps[i], first + slot})
			}
		}
	}
	return b
}

// registers bounds how many the batch needs at once.
func (b Batch) registers() (most int) {
	var live []Value
	for i, step := range b {
		needed := len(live) + 1
		for _, arg := range step.Args {
			if inMemory(arg) {
				needed++
			}
		}
		most = max(most, needed)
		live = slices.DeleteFunc(append(live, step), func(v Value) bool { return b[i+1:].nextUse(v) < 0 })
	}
	return most
}
