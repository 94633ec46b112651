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

// A Batch is the steps of some slots, in the order in which they run.
type Batch []Value

// nextUse returns the index of the first step that reads v, or −1.
func (b Batch) nextUse(v Value) int {
	return slices.IndexFunc(b, func(step Value) bool { return step.reads(v) })
}

// abreast slots hide most of the latency of a step. Eight would spill so much that they are slower on Zen 3.
const abreast = 4

// Schedule orders the steps of a kernel over the given number of slots. Those of an
// interleaved kernel take turns step by step, and the others run one after another.
func Schedule(k *formula.Kernel, slots int) (batches []Batch) {
	size := 1
	if k.Interleaved {
		size = min(slots, abreast)
	}
	for first := 0; first < slots; first += size {
		var b Batch
		for _, step := range k.Steps() {
			for slot := range size {
				b = append(b, Value{step, first + slot})
			}
		}
		batches = append(batches, b)
	}
	return batches
}
