package solver

import "math"

// A message is the buffer for Settings.Combine. Every branch that the solver
// takes depends only on numbers that have passed through it, so all ranks take
// the same one.
type message struct {
	sums   [5]float64
	maxima [4]float64 // the first is the halt
	agreed halt
}

// exchange combines the first sums and the first maxima after the halt, which rides along.
func (s *Solver) exchange(sums, maxima int) {
	m := &s.message
	m.maxima[0] = float64(s.localHalt())
	for i, v := range m.maxima[:1+maxima] {
		if math.IsNaN(v) {
			m.maxima[i] = math.Inf(1) // a maximum may drop NaNs
		}
	}
	s.set.Combine(m.sums[:sums], m.maxima[:1+maxima])
	m.agreed = halt(m.maxima[0])
}

// total sums v over the ranks.
func (s *Solver) total(v float64) float64 {
	v, _ = s.totals(v, 0)
	return v
}

func (s *Solver) totals(a, b float64) (float64, float64) {
	if s.set.Combine != nil {
		a, b = s.combineTwo(a, b)
	}
	return a, b
}

func (s *Solver) combineTwo(a, b float64) (float64, float64) {
	m := &s.message
	m.sums[0], m.sums[1] = a, b
	s.exchange(2, 0)
	return m.sums[0], m.sums[1]
}

// combineSample turns this rank's sample into that of all, and reports whether any skipped part of grad.
func (s *Solver) combineSample(p *sample, skipped bool) bool {
	m, own := &s.message, p.norm
	m.sums = [...]float64{p.f, p.gg, p.gy, p.yy, p.dg}
	m.maxima = [...]float64{1: p.gMax, p.norm, flag(skipped)}
	s.exchange(5, 3)
	p.f, p.gg, p.gy, p.yy, p.dg = m.sums[0], m.sums[1], m.sums[2], m.sums[3], m.sums[4]
	p.gMax, p.norm, skipped = m.maxima[1], m.maxima[2], m.maxima[3] > 0

	switch {
	case s.set.Norm == NormInf || p.norm == 0 || !finite(p.norm):
	case squaresAreSafe(p.gg):
		p.norm = math.Sqrt(p.gg) * s.unit
	default:
		p.norm *= math.Sqrt(s.total((own / p.norm) * (own / p.norm)))
	}
	return skipped
}

// agreeOnArguments makes one rank's mistake an error on all.
func (s *Solver) agreeOnArguments(err error) error {
	m := &s.message
	m.sums[0], m.maxima[1], m.maxima[2] = s.size, s.xBound, flag(err != nil)
	s.exchange(1, 2)
	s.size, s.xBound = m.sums[0], m.maxima[1]
	if err == nil && m.maxima[2] > 0 {
		return invalid("another rank was given invalid arguments")
	}
	return err
}

func flag(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
