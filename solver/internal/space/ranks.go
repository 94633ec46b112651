package space

import "math"

// Ranks joins solvers that each hold a slice of x. Every branch that a solver takes
// depends only on numbers that have passed through here, so all take the same one.
// The zero value is a solver on its own.
type Ranks struct {
	combine func(sums, maxima []float64)
	vote    func() int
	agreed  int
	sums    [5]float64
	maxima  [5]float64 // the first is the vote
}

// Join returns Ranks that talk through combine, which may be nil. A vote rides along with every message.
func Join(combine func(sums, maxima []float64), vote func() int) Ranks {
	return Ranks{combine: combine, vote: vote}
}

// Joined reports whether there may be other ranks.
func (r *Ranks) Joined() bool { return r.combine != nil }

// Agreed returns the greatest vote of the last message, or own if there are no other ranks.
func (r *Ranks) Agreed(own int) int {
	if r.Joined() {
		return r.agreed
	}
	return own
}

// AllreduceMin returns the least v of any rank.
func (r *Ranks) AllreduceMin(v float64) float64 {
	if !r.Joined() {
		return v
	}
	sums, maxima := r.message(1, 1)
	sums[0], maxima[0] = 0, -v
	r.exchange(sums, maxima)
	return -maxima[0]
}

// Any reports whether b holds on any rank.
func (r *Ranks) Any(b bool) bool { return r.AllreduceSum(flag(b)) > 0 }

// AllreduceSum sums v over the ranks.
func (r *Ranks) AllreduceSum(v float64) float64 {
	v, _ = r.AllreduceSums(v, 0)
	return v
}

// AllreduceSums sums a and b over the ranks.
func (r *Ranks) AllreduceSums(a, b float64) (float64, float64) {
	if r.Joined() {
		a, b = r.combineTwo(a, b)
	}
	return a, b
}

func (r *Ranks) combineTwo(a, b float64) (float64, float64) {
	sums, maxima := r.message(2, 0)
	sums[0], sums[1] = a, b
	r.exchange(sums, maxima)
	return sums[0], sums[1]
}

// message returns buffers for exchange.
func (r *Ranks) message(sums, maxima int) (_, _ []float64) {
	return r.sums[:sums], r.maxima[1 : 1+maxima]
}

// exchange combines any sums, and the maxima of a message.
func (r *Ranks) exchange(sums, maxima []float64) {
	r.maxima[0] = float64(r.vote())
	for i, v := range maxima {
		if math.IsNaN(v) {
			maxima[i] = math.Inf(1) // a maximum may drop NaNs
		}
	}
	r.combine(sums, r.maxima[:1+len(maxima)])
	r.agreed = int(r.maxima[0])
}

func flag(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
