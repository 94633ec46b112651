// Package linesearch finds a step α that meets the strong Wolfe conditions for
// φ(α) = f(x + αd). A Search is a state machine that sees only scalars: the
// caller evaluates at Step and reports φ(α) − φ(0) and φ′(α).
package linesearch

import "math"

// A Verdict says what to do after a trial.
type Verdict int

// The verdicts. All but Retry and Fail mean: move to the last trial.
const (
	Retry   Verdict = iota // evaluate at the new Step
	Accept                 // the trial meets the conditions
	AtLimit                // f still falls at the longest step allowed
	Settle                 // no step meets the conditions, but this one lowers f
	Fail                   // no step lowers f
)

// ExactSigma is the curvature constant of an exact search.
const ExactSigma = 1e-9

const (
	maxTrials = 60
	// maxBlocked is how many trials may close in on a region where f is not
	// finite. The minimum along the line may lie beyond it.
	maxBlocked = 12
	// looseSigma stands in for a tighter Sigma that rounding puts out of reach.
	looseSigma = 0.1
	// kinkedSigma is the constant of the weak curvature test.
	kinkedSigma = 0.8
)

// Conditions say which steps are acceptable.
type Conditions struct {
	Armijo            float64 // φ(α) − φ(0) ≤ Armijo·αφ′(0)
	Sigma             float64 // |φ′(α)| ≤ Sigma·|φ′(0)|
	AlwaysInterpolate bool    // refuse the first trial unless it is the minimum
}

// A point is a trial. Its rise is φ(step) − φ(0).
type point struct{ step, rise, slope float64 }

func (p point) finite() bool { return p.rise-p.rise == 0 && p.slope-p.slope == 0 }

// A Search keeps a bracket that holds an acceptable step: f is low and falling
// at lo, and at hi it is higher, rising or not finite.
type Search struct {
	Conditions
	Step  float64 // where to evaluate next
	Noise Noise

	slope, limit float64 // φ′(0), and the longest step allowed
	lo, hi       point   // hi.step is +Inf until there is a bracket
	trials       int
	settling     bool // Step is lo, evaluated again for its gradient
	pace
	audit
}

// Begin starts a search from a point with the given negative slope. The first
// trial is at step, which must not exceed limit.
func (s *Search) Begin(slope, step, limit float64) {
	s.Step, s.slope, s.limit = step, slope, limit
	s.lo, s.hi = point{slope: slope}, point{step: math.Inf(1)}
	s.trials, s.settling = 0, false
	s.pace, s.audit = pace{width: math.Inf(1), flattest: -slope}, audit{}
}

// Next takes the outcome of the trial at Step. Kinked says that the path has met a bound.
// Its minimum may then have no flat slope, and the trial need only not be far too short.
func (s *Search) Next(rise, slope float64, kinked bool) Verdict {
	p := point{s.Step, rise, slope}
	s.trials++
	if s.settling {
		return s.makeDo(p)
	}
	low := s.low(p)
	if !low && p.finite() {
		s.dispute(p)
		low = s.low(p)
	}
	if low && (s.flat(p) || kinked && p.slope >= kinkedSigma*s.slope) {
		return Accept
	}

	var replaced point
	if low && p.slope < 0 {
		if p.step >= s.limit {
			return AtLimit
		}
		replaced, s.lo = s.lo, p
	} else {
		replaced, s.hi = s.hi, p
	}
	s.keepPace(p, replaced)
	if s.exhausted() {
		return s.giveUp(p)
	}
	s.Step = s.propose(p, replaced)
	return Retry
}

// Trials is the number of trials that Next has taken.
func (s *Search) Trials() int { return s.trials }

// Lowest reports whether a rise is as low as any that the search holds, to within noise.
func (s *Search) Lowest(rise float64) bool { return rise <= s.lo.rise+s.Noise.Level }

// Brackets reports whether a step lies where the search still looks.
func (s *Search) Brackets(step float64) bool {
	return s.lo.step < step && step < s.hi.step && step <= s.limit
}

// low is Armijo's test with room for noise. Near a minimum, where differences of
// f are all noise, it passes and leaves the choice to the slope, as in Hager and
// Zhang's approximate Wolfe conditions.
func (s *Search) low(p point) bool {
	return p.finite() && s.Lowest(p.rise) &&
		(p.rise <= s.Armijo*p.step*s.slope+s.Noise.Level || p.rise == 0)
}

// flat is the curvature test.
func (s *Search) flat(p point) bool {
	sigma := s.Sigma
	switch {
	case s.AlwaysInterpolate && s.trials == 1:
		sigma = ExactSigma
	case sigma <= ExactSigma && s.stalls >= 2:
		sigma = 1e-3 // the slope has sunk into its own rounding error
	}
	return math.Abs(p.slope) <= -sigma*s.slope
}

func (s *Search) exhausted() bool {
	width := s.hi.step - s.lo.step
	return s.trials >= maxTrials || s.Contradicted() ||
		width <= 1e-14*s.lo.step || width < 1e-300 ||
		s.repeats >= 2 && width <= s.lo.step || // x + αd no longer changes
		s.blocked >= maxBlocked && s.useful(s.lo)
}

// giveUp ends the search at p if that is of any use, or else returns to lo.
func (s *Search) giveUp(p point) Verdict {
	verdict := s.makeDo(p)
	if verdict == Fail && p.step != s.lo.step && s.useful(s.lo) {
		s.Step, s.settling = s.lo.step, true
		return Retry
	}
	return verdict
}

func (s *Search) makeDo(p point) Verdict {
	switch {
	case !s.low(p) || !s.useful(p):
		return Fail
	case s.nearlyFlat(p):
		return Accept
	}
	return Settle
}

func (s *Search) useful(p point) bool { return p.rise < -s.Noise.Level || s.nearlyFlat(p) }

func (s *Search) nearlyFlat(p point) bool { return math.Abs(p.slope) <= -looseSigma*s.slope }
