package plan

import (
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
)

// Passes lists those of mk that suit registers with room for the given elements.
// Where the sums of a tall pass would take them all, the next pass does its rows.
// A row has the same lanes in both, and so the same bits.
func Passes(mk formula.MatrixKernel, room int) []*formula.RowPass {
	return slices.DeleteFunc(mk.Passes(), func(p *formula.RowPass) bool { return len(p.Results)*p.Lanes >= room })
}
