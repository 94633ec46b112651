// Package plan holds the decisions that every emitter of assembly shares: the
// course of a sweep, and which register holds which value.
package plan

// A Sweep emits the parts of a kernel's run over n elements. A label is named by a
// stage and a number of lanes.
type Sweep interface {
	// Begin clears the lanes, and jumps into Main if n is enough to fill them.
	Begin()
	// Main takes elements for as long as they fill the lanes.
	Main()
	// Fold combines 2w lanes into w.
	Fold(w int)
	// Take runs the formula on the next w elements, in lanes 0 to w − 1.
	Take(w int)

	Mark(stage string, w int)
	Jump(stage string, w int)
	// JumpIf jumps if the bit of n that is worth w is set, or else if it is clear.
	JumpIf(set bool, stage string, w int)
}

// Run puts the parts in the order of summation that package formula lays down.
// It leaves each result in its first lane.
func Run(s Sweep, lanes int) {
	s.Begin()
	for w := lanes / 2; w > 1; w /= 2 {
		s.JumpIf(true, "take", w)
	}
	s.Jump("folded", 1)

	s.Main()
	for w := lanes / 2; w >= 1; w /= 2 {
		s.Fold(w)
		s.Mark("folded", w)
		s.JumpIf(false, "taken", w)
		s.Mark("take", w)
		s.Take(w)
		s.Mark("taken", w)
	}
}
