package curvature

import "math"

// measureLarge needs no vector beyond the Space's. It balances the scale, looks for negative
// curvature, and bounds δ from below by two steps of conjugate gradients in that scale.
func (m *Meter) measureLarge(steps []float64) (rescaled bool, err error) {
	defer m.inverseCurvatures(steps)
	rescaled, balanced, err := m.equilibrate(steps)
	switch {
	case err == nil && balanced:
		err = m.seekSaddle(steps)
	case rescaled: // no scale suits f here, as on a plateau below a steep wall
		m.result.refute()
		return true, err
	}
	if err == nil && !m.result.Negative {
		err = m.boundDecrement(steps)
	}
	return rescaled, err
}

// seekSaddle follows a probe of all the variables, and narrows it down to where f curves least.
// It takes out the part that has the mean curvature, and then keeps the variables whose slope changed against their step.
func (m *Meter) seekSaddle(steps []float64) error {
	for _, filter := range [...]bool{false, true} {
		var narrowed bool
		if filter {
			narrowed = m.keepOpposed()
		} else {
			narrowed = m.deflate(steps)
		}
		if !narrowed {
			continue
		}
		if finite, err := m.evaluate(); !finite {
			return err
		}
		if c := m.secant(); c.energy < 0 {
			return m.followNegative(c)
		}
	}
	return nil
}

// deflate turns the last probe s into s − (sᵀy/yᵀy)y, in the scale of the steps, unless next to nothing would be left.
func (m *Meter) deflate(steps []float64) bool {
	s := m.space
	x, g, last, gLast := m.vectors()
	var ss, sy, yy float64
	unit := 1 / m.energy
	for i, h := range steps[:len(x)] {
		if h > 0 {
			move, y := (last[i]-x[i])/h, (gLast[i]-g[i])*(h*unit)
			ss, sy, yy = ss+move*move, sy+move*y, yy+y*y
		}
	}
	if sy, yy = s.AllreduceSums(sy, yy); !(sy > 0 && s.AllreduceSum(ss)-sy*(sy/yy) > 0.01) {
		return false
	}
	probe, weight := s.NewProbe()[:len(x)], sy/yy*unit
	for i, h := range steps[:len(x)] {
		if probe[i] = last[i]; h > 0 {
			probe[i] -= weight * h * h * (gLast[i] - g[i])
		}
	}
	return true
}

// keepOpposed takes back the last probe's move of each variable, unless sᵢyᵢ < 0. It reports whether any is left.
func (m *Meter) keepOpposed() bool {
	s := m.space
	x, g, last, gLast := m.vectors()
	probe, changed := s.NewProbe()[:len(x)], uint64(0)
	for i, v := range last { // on bits, as a branch would go either way by chance
		from, to := math.Float64bits(x[i]), math.Float64bits(v)
		if !((v-x[i])*(gLast[i]-g[i]) < 0) {
			to = from
		}
		probe[i], changed = math.Float64frombits(to), changed|(to^from)
	}
	return s.Any(changed != 0)
}

// followNegative lengthens a probe of negative energy, downhill, to see whether f can fall by more than the tolerance.
func (m *Meter) followNegative(c secant) error {
	factor := max(math.Sqrt(8*m.tolerance/-c.energy), 1)
	if c.slope > -c.energy*factor/4 {
		factor = -factor
	}
	finite, err := m.stretchProbe(factor)
	m.result.Negative = finite && m.space.DeltaF() < -m.tolerance
	return err
}

// stretchProbe evaluates at a multiple of the last probe.
func (m *Meter) stretchProbe(factor float64) (finite bool, err error) {
	s := m.space
	last := s.TrialX()
	probe := s.NewProbe()
	for i, x := range s.X() {
		probe[i] = x + factor*(last[i]-x)
	}
	return m.evaluate()
}

// boundDecrement takes two steps of conjugate gradients on Hs = −g, with the squares of the steps as preconditioner.
func (m *Meter) boundDecrement(steps []float64) error {
	s := m.space
	var alpha, lastSquares, lastLength float64
	for step := range 2 {
		b, last, gLast := m.kernels(), s.TrialX(), s.TrialG()
		if step == 0 {
			last, gLast = s.X(), s.G()
		}
		var squares, beta float64
		for lo := 0; lo < len(steps); lo += stripeLen {
			v := m.stripe(lo, last, gLast)
			squares += b.SumSquares(m.residual(&v, steps, alpha))
		}
		if squares = s.AllreduceSum(squares); !(squares > 1e-6*lastSquares && squares < math.MaxFloat64) {
			return nil
		}
		probe, length := s.NewProbe(), math.Sqrt(s.Size/squares)
		if step > 0 {
			beta = (squares / lastSquares) * (length / lastLength)
		}
		for lo := 0; lo < len(steps); lo += stripeLen {
			v := m.stripe(lo, last, gLast)
			b.AddProduct(v.s, v.s, m.residual(&v, steps, alpha), steps[lo:v.hi], 0, beta, -length, 0)
			b.Step(probe[lo:v.hi], v.x, v.s, 1)
		}
		finite, err := m.evaluate()
		if err != nil {
			return err
		}
		if !finite { // f falls right up to the edge of its domain
			m.result.refute()
			return nil
		}
		c := m.secant()
		m.checkNoise(c)
		m.add(c)
		if c.kinked() {
			return m.checkSmooth(c)
		}
		if c.energy <= 0 || s.Values.In(m.result.Resolved) > m.tolerance {
			m.gainStep = -c.slope / m.stiffness(c.slope, c.energy)
			return nil
		}
		alpha, lastSquares, lastLength = -c.slope/c.energy, squares, length
	}
	return nil
}

// residual turns the stripe's y into hᵢrᵢ over the energy, where r = g + αy.
func (m *Meter) residual(v *stripe, steps []float64, alpha float64) []float64 {
	b := m.kernels()
	b.Step(v.y, v.g, v.y, alpha)
	b.Mul(v.y, v.y, v.freeSteps(b, steps))
	b.Scale(v.y, v.y, 1/m.energy)
	return v.y
}

// Descend evaluates at the minimum along the last probe, if that promised more than the tolerance, and comes back
// part of the way while f is higher there. It serves a run that cannot keep the scale.
func (m *Meter) Descend() error {
	for factor := m.gainStep; m.gainStep > 1; factor, m.gainStep = 0.1, m.gainStep/10 {
		if finite, err := m.stretchProbe(factor); err != nil || finite && m.space.DeltaF() < 0 {
			return err
		}
	}
	return nil
}
