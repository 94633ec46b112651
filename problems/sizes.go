package problems

import "fmt"

const (
	// usualSize suits pairs, triples and quadruples alike.
	usualSize = 1200
	// maxStartSize turns an absurd n into an error before make can panic.
	maxStartSize = 1 << 30
)

// sizes is the set least, least + step, least + 2·step, ..., with a default.
type sizes struct{ least, step, usual int }

func exactly(n int) sizes    { return sizes{n, 0, n} }
func atLeast(n int) sizes    { return sizes{n, 1, usualSize} }
func multipleOf(k int) sizes { return sizes{k, k, usualSize} }

func (s sizes) usually(n int) sizes {
	s.usual = n
	return s
}

func (s sizes) allow(n int) bool {
	switch s.step {
	case 0:
		return n == s.least
	case 1, 2, 4: // A division would show in the time of a small evaluation.
		return n >= s.least && n&(s.step-1) == 0
	}
	return n >= s.least && n%s.step == 0
}

func (s sizes) String() string {
	switch s.step {
	case 0:
		return fmt.Sprintf("n = %d", s.least)
	case 1:
		return fmt.Sprintf("n >= %d", s.least)
	}
	return fmt.Sprintf("n = %d, %d, %d, ...", s.least, s.least+s.step, s.least+2*s.step)
}
