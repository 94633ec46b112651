package curvature

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

// A scale is balanced once the variables' shares in a probe's energy differ by no more than chance
// makes them: by this many bits in the root mean square, and this many beyond log₂ n between the extremes.
const balancedSpread, balancedRange = 4, 10

// Scale finds each variable's 1/Hᵢᵢ roughly, with a few probes at any n. It takes guesses in the Space's direction, as Measure does, and leaves the answer there.
func (m *Meter) Scale(r Request) error {
	steps := m.begin(r, m.space.Size)
	m.energy *= 1e3
	for i, g := range m.space.G() {
		if g == 0 && m.space.OnBound(i) {
			steps[i] = -steps[i]
		}
	}
	_, _, err := m.equilibrate(steps)
	m.inverseCurvatures(steps)
	return err
}

func (m *Meter) inverseCurvatures(steps []float64) {
	energy := m.energy
	for i, h := range steps {
		steps[i] = h * (h / energy)
	}
}

// equilibrate corrects the steps until each variable has the same share |sᵢyᵢ| in the energy of a probe that moves them all,
// with random signs. A step that is too long is corrected at once; the error of one that is too short halves in its logarithm.
// It reports whether the steps were out of balance, and whether the last probe found them in balance.
func (m *Meter) equilibrate(steps []float64) (rescaled, balanced bool, err error) {
	s := m.space
	x, least := s.X(), m.energy
	for round := range maxTries {
		probe, random := s.NewProbe(), weights(round)
		for i, h := range steps {
			switch {
			case !(h > 0):
				probe[i] = x[i]
			case s.Bounded():
				probe[i] = s.Displace(i, h*random.next())
			default: // as Displace would, without a call for each variable
				probe[i] = x[i] + h*random.next()
			}
		}
		finite, err := m.evaluate()
		if err != nil {
			return false, false, err
		}
		if !finite {
			for i, h := range steps {
				steps[i] = math.Copysign(max(math.Abs(h)/maxChange, leastStep*math.Abs(x[i])), h)
			}
			continue
		}
		b := m.balance(steps)
		if m.energy = max(least, b.leastEnergy); m.energy == 0 {
			least, m.energy = b.mean, b.mean
		}
		common := correction(b.mean, m.energy)
		done := b.balanced && common < maxChange && common > 1/math.Sqrt(mostEnergy) || round == maxTries-1
		rescaled = rescaled || !b.balanced
		g, gProbe := s.G(), s.TrialG()
		for i, h := range steps {
			factor := common
			if h > 0 && rescaled && probe[i] != x[i] {
				if share := m.share(h, probe[i]-x[i], g[i], gProbe[i]); share > 0 && (!done || share > b.mean) {
					factor = correction(share, m.energy)
				}
			}
			steps[i] = math.Copysign(scalar.Greater(math.Abs(h)*factor, leastStep*math.Abs(x[i])), h)
		}
		if done {
			return rescaled, b.balanced, nil
		}
	}
	return rescaled, false, nil
}

// share is the energy that a variable would have in a step h, given that it moved by s and its slope went from g to gProbe.
func (m *Meter) share(h, s, g, gProbe float64) float64 {
	return m.stiffness(h*g, h*(h/s)*(gProbe-g))
}

type balance struct {
	mean        float64 // the geometric mean of the shares
	leastEnergy float64 // at which no step is lost in the rounding of its variable
	balanced    bool
}

func (m *Meter) balance(steps []float64) (b balance) {
	s := m.space
	x, g, probe, gProbe := m.vectors()
	bits := newSpread()
	for i, h := range steps[:len(x)] {
		move := probe[i] - x[i]
		if h <= 0 || move == 0 {
			continue
		}
		if share := m.share(h, move, g[i], gProbe[i]); share > 0 {
			bits.add(scalar.Log2(share))
			least := leastStep * x[i] / h
			b.leastEnergy = scalar.Greater(share*least*least, b.leastEnergy)
		}
	}
	bits.allreduce(&s.Ranks)
	b.leastEnergy = -s.AllreduceMin(-b.leastEnergy)
	if bits.count == 0 {
		return balance{mean: scalar.Greater(m.energy, 1e-300), balanced: true}
	}
	b.mean, b.balanced = math.Exp2(bits.sum/bits.count), bits.within(balancedSpread, balancedRange)
	return b
}

// weights draws numbers of either sign, between ½ and 1½ in size so that they do not cancel exactly.
type weights uint64

func (w *weights) next() float64 {
	*w = *w*6364136223846793005 + 1442695040888963407 // Knuth's MMIX generator
	u := float64(int64(*w)) * 0x1p-63
	return u + math.Copysign(0.5, u)
}
