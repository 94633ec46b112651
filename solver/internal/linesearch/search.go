// Package linesearch finds a step α that meets the strong Wolfe conditions for
// φ(α) = f(x + αd). A Search is a state machine that sees only scalars: the
// caller evaluates at Step and reports φ(α) − φ(0) and φ′(α).
package linesearch

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A Verdict says what to do after a trial.
type Verdict int

// The verdicts. All but Retry and Fail mean: move to the last trial.
const (
	Retry    Verdict = iota // evaluate at the new Step
	Accept                  // the trial meets the conditions
	AtLimit                 // f still falls at the longest step allowed
	Fallback                // no step meets the conditions, but this one lowers f
	Fail                    // no step lowers f
)

// ExactSigma is the curvature constant of an exact search.
const ExactSigma = 1e-9

const (
	maxTrials = 60
	// noisyTrials takes its place where f is level within its noise. A smooth f is a parabola there, and needs two.
	noisyTrials = 6
	// maxBlocked is how many trials may close in on a region where f is not
	// finite. The minimum along the line may lie beyond it.
	maxBlocked = 12
	// looseSigma stands in for a tighter Sigma that rounding puts out of reach.
	looseSigma = 0.1
	// A Sigma above loose asks only that the slope has risen.
	loose = 0.5

	// A trial is on a tail if its slope is under the first share of lo's, and it has
	// gained less than the second share of what that slope promised. A parabola gains half.
	tailSlope, tailGain = 1e-3, 0.1
)

// Conditions say which steps are acceptable.
type Conditions struct {
	Armijo            float64 // φ(α) − φ(0) ≤ Armijo·αφ′(0)
	Sigma             float64 // |φ′(α)| ≤ Sigma·|φ′(0)|
	KinkedSigma       float64 // takes the place of Sigma on a path with kinks
	AlwaysInterpolate bool    // refuse the first trial unless it is the minimum
}

// Limits are what the caller knows about lengths of step and about noise.
type Limits struct {
	Resolution float64 // a step of this length surely changes x
	Familiar   float64 // f has been seen to behave at this distance; a longer step needs evidence
	Most       float64 // no step is longer

	Noise             float64 // the search may raise its Noise this far, on evidence
	NoisePerCurvature float64 // times φ″, adds to that
}

// A point is a trial. Its rise is φ(step) − φ(0).
type point struct{ step, deltaF, slope float64 }

func (p point) finite() bool { return scalar.Finite(p.deltaF) && scalar.Finite(p.slope) }

// A Search keeps a bracket that holds an acceptable step: f is low and falling
// at lo, and at hi it is higher, rising or not finite.
type Search struct {
	*Conditions
	Step  float64 // where to evaluate next
	Noise float64 // differences of f up to this mean nothing

	slope, first float64 // φ′(0), and the first trial
	limits       Limits
	lo, hi       point // hi.step is +Inf until there is a bracket
	trials       int
	previous     point   // the last trial
	fallingBack  bool    // Step is lo, evaluated again for its gradient
	breakpoint   float64 // the step at which the path first meets a bound; 0 if that is not known
	bracketProgress
	consistency
}

// Begin starts a search from a point with the given negative slope. Most end at their first trial, so it does no more than that needs.
func (s *Search) Begin(slope, step float64, c *Conditions, noise float64) {
	s.Conditions, s.Step, s.Noise, s.first, s.slope, s.trials = c, step, noise, step, slope, 0
	s.lo.step, s.lo.deltaF, s.lo.slope, s.hi.step = 0, 0, slope, infinity
}

var infinity = math.Inf(1)

// AcceptsFirst reports whether the trial at Step is the first, and plainly meets the conditions. If not, it is for Next to judge.
func (s *Search) AcceptsFirst(deltaF, slope float64) bool {
	return s.trials == 0 && deltaF <= scalar.Greater(s.Armijo, tailGain)*s.Step*s.slope && math.Abs(slope) <= -s.Sigma*s.slope && !s.AlwaysInterpolate
}

// Limit must come before the first call of Next.
func (s *Search) Limit(l *Limits) {
	s.limits.Resolution, s.limits.Familiar, s.limits.Most, s.limits.Noise, s.limits.NoisePerCurvature = l.Resolution, l.Familiar, l.Most, l.Noise, l.NoisePerCurvature
	s.breakpoint = 0
	s.forgetTrials()
}

// StartOver makes the trial at Step the first.
func (s *Search) StartOver() {
	s.first, s.trials = s.Step, 0
	s.forgetTrials()
}

func (s *Search) forgetTrials() {
	s.lo, s.hi, s.fallingBack = point{slope: s.slope}, point{step: infinity}, false
	s.bracketProgress, s.consistency = bracketProgress{width: infinity, flattest: -s.slope}, consistency{}
}

// Next takes the outcome of the trial at Step. Kinked says that the path has
// met a bound: at its end in the first trial, and on the way in a later one.
func (s *Search) Next(deltaF, slope float64, kinked bool) Verdict {
	p := point{s.Step, deltaF, slope}
	s.trials, s.previous = s.trials+1, p
	if s.fallingBack {
		return s.acceptFallback(p)
	}
	decreased := s.sufficientDecrease(p)
	switch {
	case decreased || s.isWall(p):
	case kinked && s.trials > 1: // the slope counts variables that have stopped, so go by a parabola through the values
		p.slope = 2*(p.deltaF-s.lo.deltaF)/(p.step-s.lo.step) - s.lo.slope
	default:
		s.recordMismatch(p)
		decreased = s.sufficientDecrease(p)
	}
	if s.unchanged(p) && (s.clipped || s.promisesFall(p)) {
		s.clipped, decreased = s.clipped || s.trials > 1 || p.deltaF >= -s.Noise, false
	}
	decreased = decreased && !s.onTail(p)
	if decreased && (s.curvatureCondition(p) || p.step == s.breakpoint || (kinked || s.KinkLikely()) && s.kinkCurvatureCondition(p)) {
		return Accept
	}

	var replaced point
	if decreased && p.slope < 0 {
		if p.step >= s.limits.Most {
			return AtLimit
		}
		replaced, s.lo = s.lo, p
	} else {
		replaced, s.hi = s.hi, p
	}
	s.recordProgress(p, replaced)
	if s.exhausted() {
		return s.giveUp(p)
	}
	s.Step = s.propose(p, replaced)
	return Retry
}

// NeedsBreakpoint reports whether a trial that went too far has left a bracket whose bends are unknown.
func (s *Search) NeedsBreakpoint() bool { return s.breakpoint == 0 && s.hi.step < infinity }

// SetBreakpoint takes the step at which the path first meets a bound. A steep rise beyond it says nothing
// of the way there, and fits would only creep up to it. So Step goes at least that far, and a low trial there will do.
func (s *Search) SetBreakpoint(step float64) {
	if s.breakpoint = step; s.Brackets(step) && s.lo.step > 0 && !s.fallingBack {
		s.Step = max(s.Step, step)
	}
}

// MoveTo puts another step within the bracket in the place of the trial.
func (s *Search) MoveTo(step float64) { s.Step = step }

// Trials is the number of trials that Next has taken.
func (s *Search) Trials() int { return s.trials }

// SufficientDecrease reports whether the trial at Step has lowered f enough to be taken, whatever its slope.
func (s *Search) SufficientDecrease(deltaF, slope float64) bool {
	p := point{s.Step, deltaF, slope}
	return s.sufficientDecrease(p) && !s.onTail(p)
}

// Blocked reports whether f was still falling where the search had to stop, short of a wall.
func (s *Search) Blocked() bool { return s.isWall(s.hi) }

// isWall reports whether f is not finite at p, or is a constant penalty: higher than at lo, with no slope at all.
func (s *Search) isWall(p point) bool {
	return !p.finite() || p.slope == 0 && p.deltaF-s.lo.deltaF > max(s.Noise, s.limits.Noise)
}

// Brackets reports whether a step lies where the search still looks.
func (s *Search) Brackets(step float64) bool {
	return s.lo.step < step && step < s.hi.step
}

// sufficientDecrease is Armijo's test with room for noise. Near a minimum, where differences of
// f are all noise, it passes and leaves the choice to the slope, as in Hager and
// Zhang's approximate Wolfe conditions.
func (s *Search) sufficientDecrease(p point) bool {
	return p.finite() && p.deltaF <= s.lo.deltaF+s.Noise &&
		(p.deltaF <= s.Armijo*p.step*s.slope+s.Noise || p.deltaF == 0)
}

// onTail reports whether p is flat only because f has levelled off, perhaps beyond its minimum.
func (s *Search) onTail(p point) bool {
	lo := &s.lo
	if math.Abs(p.slope) > -tailSlope*lo.slope {
		return false
	}
	gain, promise := lo.deltaF-p.deltaF, (lo.step-p.step)*lo.slope
	return gain < tailGain*promise-s.Noise && (gain != 0 || promise > s.limits.Noise) // or f may have too few digits to show it
}

// kinkCurvatureCondition is the curvature test for a path whose minimum may be a kink, and have no flat
// slope. Only a first trial that overshoots is refined, and only for a tight search.
func (s *Search) kinkCurvatureCondition(p point) bool {
	bound := -s.KinkedSigma * s.slope
	return p.slope >= -bound && (p.slope <= bound || s.trials > 1 || s.KinkedSigma > loose)
}

// KinkLikely reports whether a loose search has needed more trials than a smooth f would. Memory
// learns more from a step across a kink than from one that ends on it (Lewis and Overton, 2013).
func (s *Search) KinkLikely() bool { return s.Sigma > loose && s.trials >= 3 }

// curvatureCondition is the curvature test.
func (s *Search) curvatureCondition(p point) bool {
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
	atKink := width <= 1e-6*s.lo.step && s.flattest > -looseSigma*s.slope
	return s.trials >= maxTrials || s.Contradicted() ||
		width <= 1e-14*s.lo.step || width < 1e-300 ||
		s.stalls >= 2 && s.trials >= noisyTrials && -s.slope*s.hi.step <= s.Noise && s.Sigma >= looseSigma || // the slopes are noise too
		s.repeats >= 2 && width <= s.lo.step || // x + αd no longer changes
		(atKink || s.blocked >= maxBlocked || s.noiseMeasured && s.biased()) && s.useful(s.lo)
}

// giveUp ends the search at p if that is of any use, or else returns to lo.
func (s *Search) giveUp(p point) Verdict {
	verdict := s.acceptFallback(p)
	if verdict == Fail && p.step != s.lo.step && s.useful(s.lo) {
		s.Step, s.fallingBack, s.lo = s.lo.step, true, point{slope: s.slope} // noise may make it a little higher this time
		return Retry
	}
	return verdict
}

func (s *Search) acceptFallback(p point) Verdict {
	switch {
	case !s.sufficientDecrease(p) || !s.useful(p):
		return Fail
	case s.looseCurvatureCondition(p):
		return Accept
	}
	return Fallback
}

func (s *Search) useful(p point) bool {
	return p.deltaF < -s.Noise || s.looseCurvatureCondition(p)
}

func (s *Search) looseCurvatureCondition(p point) bool {
	return math.Abs(p.slope) <= -looseSigma*s.slope
}
