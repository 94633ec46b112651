package curvature

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// A probe will do if its energy is within these multiples of the one wanted.
	leastEnergy, mostEnergy = 1e-4, 1e4
	// A longer one will do too if f is this close to a parabola along it.
	parabolic = 1e-5
	// cancellation is the share of Hⱼⱼ below which a pivot is lost in rounding.
	cancellation = 1e-13
)

// conjugateProbes factors H by Gram–Schmidt. Probe j moves variable j, and those before it so that sⱼᵀyₖ = 0 for
// k < j. Then H⁻¹ = Σ sⱼsⱼᵀ/sⱼᵀyⱼ. Each pivot is measured along its own direction, where a
// factorisation of measured columns would lose a small one to cancellation.
type conjugateProbes struct {
	s, y              []float64 // by rows
	energy, stiffness []float64
	direction         []float64
	weights           []float64 // work space
	count             int
	lastStep          secant // of the run, if it waits in the first rows
}

func (p *conjugateProbes) allocate(n int) {
	if p.s == nil {
		slab := make([]float64, (2*n+4)*n)
		p.s, p.y, slab = slab[:n*n], slab[n*n:2*n*n], slab[2*n*n:]
		p.energy, p.stiffness, p.direction, p.weights = slab[:n], slab[n:2*n], slab[2*n:3*n], slab[3*n:]
	}
}

func (p *conjugateProbes) row(k int) (s, y []float64) {
	n := len(p.direction)
	return p.s[k*n:][:n], p.y[k*n:][:n]
}

// project makes s conjugate to the probes so far, and changes y to match unless it is nil.
// It returns the energy that it has taken out.
func (p *conjugateProbes) project(b vec.Backend, s, y []float64) (removed float64) {
	n, weights := len(s), p.weights[:p.count]
	clear(weights)
	b.MulVec(p.y, n, weights, s, 1)
	for k, energy := range p.energy[:p.count] {
		if weights[k] /= energy; math.Abs(energy) < p.stiffness[k] { // f is straight along that probe
			weights[k] = 0
		}
		removed += weights[k] * weights[k] * p.stiffness[k]
	}
	if b.MulTransVec(p.s, n, weights, s, -1); y != nil {
		b.MulTransVec(p.y, n, weights, y, -1)
	}
	return removed
}

func (p *conjugateProbes) dropStep() { p.lastStep = secant{} }

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func (m *Meter) measureDense(steps []float64) error {
	p := &m.conjugate
	p.allocate(len(steps))
	p.count, m.result.Complete = 0, true
	guessedFor := m.energy
	covered := m.useLastStep(steps)
	var partners [DenseUpTo]partner
	var lastGuess, lastStep float64
	for j, guess := range steps {
		if guess < 0 || j == covered {
			continue
		}
		h := guess
		if alike := guess / lastGuess; alike > 0.01 && alike < 100 && lastStep > 1e4*lastGuess { // like guesses err alike
			h = lastStep
		}
		if kept, err := m.probeVariable(j, h, partner{}); err != nil {
			return err
		} else if !kept {
			partners[j], steps[j] = m.strongestCoupling(j, steps), -guess
		} else {
			s, _ := p.row(p.count - 1)
			lastGuess, lastStep = guess, math.Abs(s[j])
		}
	}
	// A variable with no curvature of its own that changes the slope of another makes a saddle, as in f = xy.
	// That matters only while the iterate may still pass for a minimum.
	for j, other := range partners[:len(steps)] {
		if other.ratio != 0 && !m.result.Negative && m.space.Values.In(m.result.Resolved) <= m.tolerance {
			if _, err := m.probeVariable(j, -steps[j], other); err != nil {
				return err
			}
		}
	}
	for j, h := range steps { // Inverse keeps the guess for each variable that was left out
		if steps[j] = 0; h < 0 {
			steps[j] = h * h / scalar.Greater(guessedFor, m.energy*epsilon)
		}
	}
	return nil
}

// A partner is a variable that moves with another, by the given multiple of its step.
type partner struct {
	index int
	ratio float64
}

// strongestCoupling follows a probe of variable j, and returns the move of another that makes its energy most negative.
func (m *Meter) strongestCoupling(j int, steps []float64) (best partner) {
	s, y := m.conjugate.row(m.conjugate.count)
	var most float64
	for i, h := range steps {
		if coupling := math.Abs(y[i] * h); coupling > most {
			most, best = coupling, partner{i, math.Copysign(h/steps[j], -y[i]*math.Copysign(1, s[j]))}
		}
	}
	return best
}

// probeVariable adds the probe for variable j, from a step h, and reports whether it showed anything.
func (m *Meter) probeVariable(j int, h float64, other partner) (kept bool, err error) {
	p := &m.conjugate
	clear(p.direction)
	p.direction[other.index] = other.ratio
	p.direction[j] = 1
	unresolved := cancellation * p.project(m.kernels(), p.direction, nil)
	c, err := m.probeAlong(j, h, unresolved)
	return err == nil && m.keep(c), err
}

// keep counts the probe in the next rows, and reports whether it showed anything.
func (m *Meter) keep(c secant) bool {
	p, stiffness := &m.conjugate, m.stiffness(c.slope, c.energy)
	if !(stiffness > 0 && scalar.Finite(stiffness)) {
		return false
	}
	m.add(c)
	p.energy[p.count], p.stiffness[p.count] = c.energy, stiffness
	p.count++
	m.energy = max(m.energy, m.space.Values.In(m.result.Rounding)*(leastStep/epsilon)*(leastStep/epsilon)/4)
	return true
}

// OfferStep lets the next Measure take the step αd that has just been made as its first probe.
func (m *Meter) OfferStep(alpha float64) {
	if !m.Dense() {
		return
	}
	sp, p := m.space, &m.conjugate
	p.allocate(sp.Len())
	s, y := p.row(0)
	c := secant{deltaF: sp.Values.In(sp.Previous.F - sp.Current.F)}
	for i, x := range sp.X() {
		s[i], y[i] = -alpha*sp.D()[i], sp.PrevG()[i]-sp.G()[i]
		c.slope, c.energy, c.rounding = c.slope+s[i]*sp.G()[i], c.energy+s[i]*y[i], c.rounding+math.Abs(y[i]*x)
	}
	p.lastStep = c
}

// useLastStep keeps the step on offer if it is as good as a probe. It returns the variable that then needs none, or −1.
func (m *Meter) useLastStep(steps []float64) (covered int) {
	c := m.conjugate.lastStep
	covered = -1
	if !(c.energy > leastEnergy*m.energy && c.energy > leastStep*c.rounding && !c.kinked() &&
		(c.energy < mostEnergy*m.energy || math.Abs(c.misfit()) <= 1e-3*c.energy)) {
		return covered
	}
	s, _ := m.conjugate.row(0)
	var most float64
	for i, h := range steps {
		if share := math.Abs(s[i]) / h; share > most {
			covered, most = i, share
		}
	}
	if covered >= 0 {
		m.keep(c)
	}
	return covered
}

// probeAlong probes downhill along the direction of variable j, from a step h, until the energy will do.
// It leaves s and y in the next rows. The secant is 0 if there was no finite probe.
func (m *Meter) probeAlong(j int, h, unresolved float64) (found secant, err error) {
	s, p := m.space, &m.conjugate
	x, sign := s.X(), 1.0
	if dot(s.G(), p.direction) > 0 {
		sign = -1
	}
	if s.Displace(j, sign*h)*sign < x[j]*sign { // a bound is in the way
		sign = -sign
	}
	var raw secant
	var defined bool
	short, long, shortEnergy := 0.0, math.Inf(1), 0.0 // the steps known to be too short and too long
	for try := range maxTries {
		h = max(h, leastStep*math.Abs(x[j]))
		probe := s.NewProbe()
		for i, v := range p.direction {
			probe[i] = x[i] + sign*h*v
		}
		finite, err := m.evaluate()
		if err != nil {
			return secant{}, err
		}
		next := h / maxChange
		if finite {
			raw, defined = m.secant(), true
			m.checkNoise(raw)
			found = m.conjugated(raw)
			if floor := unresolved * h * h; math.Abs(found.energy) < floor && found.slope*(found.slope/floor) <= m.tolerance {
				// The curvature is lost in rounding, so only f can tell whether the slope is real.
				if raw.deltaF < -m.tolerance {
					m.result.Negative = true
					break
				}
				if stretch := 4 * m.tolerance / math.Abs(found.slope); stretch > 2 && stretch*raw.relative < 1 {
					h *= stretch
					continue
				}
				found.energy, raw = floor/cancellation, secant{} // nothing is to be had there, so steps need not follow noise
				break
			}
			var done bool
			if next, done = m.nextStep(h, raw, found, short, shortEnergy); done {
				break
			}
		} else if try == 0 { // the iterate may be on the edge of the domain
			sign = -sign
			continue
		}
		if next > h {
			short, shortEnergy = h, m.stiffness(found.slope, found.energy)
		} else if long = h; h <= leastStep*math.Abs(x[j]) {
			break
		}
		if found == (secant{}) && finite && h >= max(math.Abs(x[j]), 1)/maxChange { // f does not depend on it
			break
		}
		if h = next; !(short < h && h < long) {
			h = math.Sqrt(short) * math.Sqrt(long)
		}
	}
	if !defined && s.G()[j] != 0 { // f has a slope, and no neighbour to test it by
		m.result.refute()
	}
	return found, m.checkSmooth(raw)
}

// nextStep judges a finite probe of length h. A shorter one may have had too little energy.
func (m *Meter) nextStep(h float64, raw, c secant, short, shortEnergy float64) (next float64, done bool) {
	stiffness := m.stiffness(c.slope, c.energy)
	switch {
	case c.energy < 0 && stiffness == -c.energy && !m.result.Negative: // see whether the fall can exceed the tolerance
		m.result.Negative = raw.deltaF < -m.tolerance && raw.energy < 0
		next = h * max(correction(stiffness, 8*m.tolerance), 4)
		return next, m.result.Negative || stiffness > 100*m.tolerance
	case short > 0 && math.Abs(raw.misfit()) > clearance*m.energy && m.energy > 0: // a longer probe has left the neighbourhood
		return h * correction(math.Abs(raw.misfit()), m.energy), false
	case m.energy == 0:
		return h * maxChange, stiffness > 0
	case stiffness > mostEnergy*m.energy:
		done = math.Abs(raw.misfit()) <= parabolic*stiffness
	case stiffness < m.leastEnergy:
	case stiffness < leastEnergy*m.energy: // noise, and the slope of an f that levels off, grow only as h does
		done = stiffness > 0 && stiffness < 10*shortEnergy*h/short
	default:
		done = true
	}
	return h * correction(stiffness, m.energy), done
}

// conjugated stores the probe that was just evaluated, less what rounding or a bound has put along the earlier ones.
func (m *Meter) conjugated(raw secant) secant {
	sp, p := m.space, &m.conjugate
	s, y := p.row(p.count)
	x, g, probe, gProbe := sp.X(), sp.G(), sp.TrialX(), sp.TrialG()
	for i := range s {
		s[i], y[i] = probe[i]-x[i], gProbe[i]-g[i]
	}
	p.project(m.kernels(), s, y)
	raw.slope, raw.energy, raw.rounding = dot(g, s), dot(s, y), 0
	for i, v := range y {
		if !sp.OnBound(i) {
			raw.rounding += math.Abs(v * x[i])
		}
	}
	return raw
}

// Inverse sets h, a matrix whose rows start stride apart, to the inverse of the H that Measure has just found, with every pivot made positive.
func (m *Meter) Inverse(h []float64, stride int) {
	p := &m.conjugate
	clear(h)
	for i, guess := range m.space.D() {
		h[i*stride+i] = guess
	}
	for k := range p.count {
		s, _ := p.row(k)
		for i, v := range s {
			p.direction[i] = v / p.stiffness[k]
		}
		m.kernels().RankOne(h, stride, p.direction, s, 1)
	}
}
