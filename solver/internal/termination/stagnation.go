package termination

import "math"

const (
	// slight is the share of f's size that an evaluation must take off it to count as a gain.
	slight = 1e-6
	// patience is how many evaluations may pass without a gain.
	patience = 16
	// longWait divides the length of a run to give its patience, if that is more: a long run's gradient wanders for longer.
	longWait = 8
	// gradientGain is the factor by which ‖g‖ must fall to count as a gain. Less can be chance, as it does not fall steadily.
	gradientGain = 4
	// maxSetbacks is how many may pass without a gain. One with a plain cause counts twice.
	maxSetbacks = 4
	// endless is the multiple of the first falls beyond which an f that is as steep as ever is unbounded.
	endless = 1e30
)

// Trouble is what a search has run into.
type Trouble uint8

// The troubles.
const (
	Laborious    Trouble = 1 << iota // it took more trials than a smooth f needs
	Fallback                         // it found no Wolfe step
	Contradicted                     // f was at odds with its gradient, in a way that noise is not
	Walled                           // f fell right up to where it jumps or is not finite
	AboveBest                        // the run came to rest above a point that it has seen
)

// stagnation notices when a run gets nowhere. A gain is a fall of f that is more than slight, or of ‖g‖ by gradientGain.
// A setback is a search that fails, or a long time without a gain.
type stagnation struct {
	f, norm, leastNorm      float64 // the lowest f and ‖g‖ at the last check, and ‖g‖ by now
	levelF                  float64 // the lowest f at the last setback
	firstFall               float64 // of f
	gainAt, checkedAt       int     // the evaluations by the last gain and the last check
	measuredAt, checkAt     int     // and by the last measurement and the next check
	setbacks                int     // since the last gain
	trouble, recent         Trouble // likewise, and since the last check
	failed, doubtful, noisy bool    // the setback in hand: a search has failed; f may not be smooth; the gradient is mostly noise
	stepped                 bool    // since the last check
	wasNoisy                bool    // at any setback since the last gain
}

func (m *Monitor) noteStep(step *Step, fall float64) {
	g := &m.stagnation
	if g.firstFall == 0 {
		g.firstFall = math.Abs(fall) // a model step may have inferred a rise
	}
	if g.stepped = true; step.To.Norm < g.leastNorm {
		g.leastNorm = step.To.Norm
	}
	if g.recent |= step.Trouble; step.Trouble != 0 && fall > 0 && fall <= slight*float64(step.Spent)*m.fall() {
		g.f -= fall // it has not paid for its evaluations
	}
}

// gained reports whether there has been a gain since the last check.
func (m *Monitor) gained(evaluations int) bool {
	g := &m.stagnation
	fall, worth := g.f-m.lowest, slight*float64(evaluations-g.checkedAt)*min(math.Abs(m.lowest), m.fall())
	if !m.smooth() || g.noisy { // small gains never end there
		worth = patience * slight * float64(evaluations-g.checkedAt) * m.fall()
	}
	byChance := g.noisy || m.evidence.final && m.noise.measured > 0
	return g.stepped && (fall > max(m.tie(), m.leastGain(), worth) || g.leastNorm < g.norm/gradientGain && !byChance)
}

// Stagnating reports whether a step that ends after so many evaluations will be checked, with no gain to show yet.
func (m *Monitor) Stagnating(evaluations int) bool {
	return evaluations >= m.stagnation.checkAt && !m.gained(evaluations)
}

// beginPeriod credits a gain, and reports whether there was one. It sets the time of the next check.
func (m *Monitor) beginPeriod(evaluations int) (gained bool) {
	g := &m.stagnation
	if gained = m.gained(evaluations); gained {
		g.gainAt, g.setbacks, g.trouble, g.recent, g.noisy, g.wasNoisy, g.norm = evaluations, 0, 0, 0, false, false, g.leastNorm
	}
	g.f, g.stepped, g.checkedAt, g.checkAt = m.lowest, false, evaluations, evaluations+max(patience, evaluations/longWait)
	return gained
}

// checkProgress ends a period.
func (m *Monitor) checkProgress(evaluations int) Status {
	switch {
	case m.runaway(endless): // along a valley, where every line has a minimum
		return Unbounded
	case m.beginPeriod(evaluations):
		return Continue
	}
	return m.setback(0)
}

// Failed takes a search that found no step.
func (m *Monitor) Failed(t Trouble, evaluations int) Status {
	m.beginPeriod(evaluations)
	m.stagnation.failed = true
	return m.setback(t)
}

func (m *Monitor) setback(t Trouble) Status {
	m.stagnation.recent |= t
	m.stagnation.doubtful = true
	return Measure
}

// Troubled reports whether a search has gone badly since the last gain.
func (m *Monitor) Troubled() bool { return m.stagnation.recent&^Laborious != 0 }

// countSetback follows a measurement, and reports whether the run is to be given up. Slow progress on a smooth f does not count against it.
func (m *Monitor) countSetback(falling bool, evaluations int) bool {
	g, final := &m.stagnation, m.evidence.final
	switch fall := g.levelF - m.lowest; {
	case !g.doubtful:
		g.norm = g.leastNorm // or the same fall of ‖g‖ would call for a measurement after every step
	case g.failed || g.noisy || final && !falling:
		g.setbacks += 2
	case m.Troubled() || !m.smooth() || g.recent != 0 && fall <= m.tolerance() || fall <= m.tie() && evaluations > 2*g.gainAt+patience*maxSetbacks:
		g.setbacks++
	}
	g.levelF = m.lowest
	g.trouble, g.recent, g.failed, g.doubtful, g.stepped = g.trouble|g.recent, 0, false, false, false
	m.beginPeriod(evaluations)
	return g.setbacks >= maxSetbacks
}

// runaway reports whether f has fallen by the given multiple of what could be expected, and is about as steep as ever.
func (m *Monitor) runaway(multiple float64) bool {
	return m.fall() > multiple*(math.Abs(m.start.F)+m.start.Norm+m.stagnation.firstFall) && m.best.Norm >= slight*m.start.Norm
}

// diagnose names the likeliest reason why the run cannot go on.
func (m *Monitor) diagnose() Status {
	switch g := &m.stagnation; {
	case m.runaway(1 / rounding): // and stopped only because float64 ran out of range or digits
		return Unbounded
	case g.trouble&Walled != 0:
		return Blocked
	case g.trouble&Contradicted != 0 && !g.noisy:
		return SuspectGradient
	case g.noisy || m.noise.measured > 0:
		return Noisy
	case m.evidence.measured.Misfit > m.tie():
		return NotSmooth
	}
	return Stalled
}
