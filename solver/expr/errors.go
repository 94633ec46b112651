package expr

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/expr/internal/syntax"
)

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", solver.ErrInvalid, fmt.Sprintf(format, args...))
}

// located gives a mistake its position, which counts characters from 1, and quotes the formula from there.
func located(formula string, e *syntax.Error) error {
	position := utf8.RuneCountInString(formula[:e.At]) + 1
	if e.At == len(formula) {
		return invalid("position %d of the formula: %s", position, e.Message)
	}
	return invalid("position %d of the formula, at %.16q: %s", position, formula[e.At:], e.Message)
}

// nearest returns the known name that is the fewest edits away, and of those the first in the alphabet.
func nearest(name string, known iter.Seq[string]) (best string) {
	least := -1
	for candidate := range known {
		if d := editDistance(name, candidate); least < 0 || d < least || d == least && candidate < best {
			best, least = candidate, d
		}
	}
	return best
}

// editDistance counts the insertions, deletions, replacements and swaps of neighbours between
// the starts of two names. It ignores case.
func editDistance(from, to string) int {
	const longest = 32
	start := func(s string) []rune { return []rune(strings.ToLower(s[:min(len(s), longest)])) }
	a, b := start(from), start(to)
	var d [longest + 1][longest + 1]uint8
	for i := range len(a) + 1 {
		for j := range len(b) + 1 {
			switch {
			case i == 0 || j == 0:
				d[i][j] = uint8(i + j)
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return int(d[len(a)][len(b)])
}
