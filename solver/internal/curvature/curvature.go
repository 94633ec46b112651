// Package curvature measures the Hessian H at the iterate, by differences of the gradient. From it
// come the Newton decrement δ = ½gᵀH⁻¹g ≈ f − min f, and the scale that suits each variable.
//
// A probe is a short step s from the iterate, over which the gradient changes by y ≈ Hs. Its energy sᵀy
// is in the units of f, so giving every probe the same energy suits its length to any units of x.
package curvature

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

// DenseUpTo is the most variables for which all of H is measured.
const DenseUpTo = 50

const (
	epsilon = 0x1p-52
	// energyShare is a probe's energy over |f|. If f varies by its own size over a unit, the probe is 3e-6 of that long.
	energyShare = 1e-11
	// clearance is the least energy over the noise in f, and over a δ that is vanishing.
	clearance = 100
	// firstStep is the length of a probe, over the size of its variable, where nothing else is known.
	firstStep = 3e-6
	// leastStep is the least length over the size of its variable. It keeps two digits of the step.
	leastStep = 100 * epsilon
	// maxChange is the most by which one probe corrects the length of the next.
	maxChange = 1e4
	// maxTries bounds the corrections.
	maxTries = 8
	// handful is about how many probes a measurement without a matrix takes.
	handful = 5
)

// An Objective evaluates the trial point of the Space.
type Objective interface{ Evaluate() error }

// A Request says how finely to measure. Its values are in the caller's units.
type Request struct {
	Tolerance float64 // a gain that does not matter
	Noise     float64 // in f
	Scatter   float64 // the noise in the gradient's norm
	Vanishing float64 // an estimate of δ, if f tends to 0
	MaxStep   float64
	Doubtful  bool // f may not be smooth, so each probe must change it by more than its noise
	Troubled  bool // a search has gone badly of late
	Known     bool // the last measurement says all that a new one would
	Brief     bool // take only a handful of probes, however few the variables
}

// A Result describes the iterate. Its values are in the caller's units.
type Result struct {
	Decrement float64 // δ over the variables that no bound holds; beyond DenseUpTo, a lower bound on it
	Rounding  float64 // the δ that the last digits of x can cause
	Resolved  float64 // the δ that they cannot, direction by direction
	Misfit    float64 // the most that f rose beyond what the slopes explain, as it does at a kink or a jump
	Noise     float64 // a change of f that no slope explains, but the rounding of a parabola's terms does
	Complete  bool    // all of H was measured
	Negative  bool    // f does not curve upwards along a probe that has lowered it by more than the tolerance
}

// refute notes that nothing bounds the gain, so that the iterate cannot pass for a minimum.
func (r *Result) refute() { r.Decrement, r.Resolved = math.Inf(1), math.Inf(1) }

// A Meter measures at the iterate of a Space, whose direction and trial it overwrites.
type Meter struct {
	space     *space.Space
	objective Objective
	conjugate conjugateProbes
	scratch   []float64 // for a stripe
	scatter   float64   // the noise in the gradient's norm

	// These are in the Space's units.
	leastEnergy                      float64
	energy, tolerance, size, maxStep float64
	result                           Result
	gainStep                         float64 // the multiple of the last probe at which f is least, if that is worth taking
}

// New returns a Meter.
func New(s *space.Space, o Objective) Meter { return Meter{space: s, objective: o} }

// Dense reports whether Measure finds all of H.
func (m *Meter) Dense() bool { return m.space.Len() <= DenseUpTo && !m.space.Joined() }

// Complete reports whether Measure finds all of H for the request.
func (m *Meter) Complete(r Request) bool {
	return m.Dense() && (!r.Brief || m.space.Len() <= 2*handful)
}

// Cost is about how many evaluations Measure takes.
func (m *Meter) Cost() int {
	if m.Dense() {
		return m.space.Len()
	}
	return handful
}

// Allocate makes the matrices. Without it, they are made when they are first needed.
func (m *Meter) Allocate() {
	if m.allocateStripe(); m.Dense() {
		m.conjugate.allocate(m.space.Len())
	}
}

// begin takes a guess at each 1/Hᵢᵢ in the Space's direction, or 0 for none, and turns it into the length of a probe.
func (m *Meter) begin(r Request, sharedBy float64) (steps []float64) {
	m.allocateStripe()
	s := m.space
	f := s.Values.In(math.Abs(s.Current.F))
	m.tolerance, m.maxStep, m.result, m.gainStep = s.Values.In(r.Tolerance), r.MaxStep, Result{}, 0
	m.scatter = r.Scatter
	m.energy = max(energyShare*f, clearance*s.Values.In(max(r.Noise, r.Vanishing))) / sharedBy
	if m.leastEnergy = 0; r.Doubtful {
		m.leastEnergy = m.energy / 10
	}
	m.size = max(10*f, clearance*m.tolerance)

	steps = s.D()
	for i, x := range s.X() {
		h := math.Sqrt(m.energy * steps[i])
		if !(h > 0 && h < math.MaxFloat64) {
			if h = firstStep * math.Abs(x); h == 0 {
				h = firstStep
			}
		}
		steps[i] = scalar.Greater(h, leastStep*math.Abs(x))
	}
	return steps
}

// markHeld negates the step of each variable that a bound holds. The Space has zeroed their gradient, so one
// probe moves them all inwards, to tell those that f presses on the bound from those that it would carry off.
func (m *Meter) markHeld(steps []float64) error {
	s := m.space
	if !s.Bounded() {
		return nil
	}
	x, g, probe, moved := s.X(), s.G(), s.NewProbe(), 0.0
	for i := range steps {
		if probe[i] = x[i]; g[i] == 0 && s.OnBound(i) {
			probe[i], steps[i] = s.Displace(i, max(leastStep*math.Abs(x[i]), 0x1p-200)), -steps[i]
			moved += math.Abs(probe[i] - x[i])
		}
	}
	if s.AllreduceSum(moved) == 0 {
		return nil
	}
	finite, err := m.evaluate()
	for i, slope := range s.TrialG() {
		if finite && probe[i] != x[i] && slope*math.Copysign(1, probe[i]-x[i]) <= 0 {
			steps[i] = -steps[i]
		}
	}
	return err
}

// evaluate calls the objective at the probe, within the bounds, unless that is too far away. It reports whether the answer is finite.
func (m *Meter) evaluate() (finite bool, err error) {
	if m.space.ClipProbe(); !m.space.ProbeWithin(m.maxStep) {
		return false, nil
	}
	err = m.objective.Evaluate()
	return err == nil && m.space.Trial.Finite(), err
}

// vectors returns the iterate and the last probe with their gradients. The compiler sees that they are equally long.
func (m *Meter) vectors() (x, g, probe, gProbe []float64) {
	s, n := m.space, m.space.Len()
	return s.X()[:n], s.G()[:n], s.TrialX()[:n], s.TrialG()[:n]
}

// A secant is what a probe has found along its step s.
type secant struct {
	slope, energy float64 // gᵀs and sᵀy
	rounding      float64 // Σ|yᵢxᵢ|: times ε, the slope that the last digits of x can cause
	deltaF        float64
	nearBound     bool    // a variable has moved further than it was from a bound, where f may be singular
	relative      float64 // the largest |sᵢ/xᵢ|
}

// secant sums up the probe that was just evaluated.
func (m *Meter) secant() (c secant) {
	s := m.space
	var slope, energy, rounding, relative float64
	for b, lo := m.kernels(), 0; lo < s.Len(); lo += stripeLen {
		v := m.stripe(lo, s.TrialX(), s.TrialG())
		slope, energy = slope+b.Dot(v.s, v.g), energy+b.Dot(v.s, v.y)
		b.Quotient(v.work, v.s, v.x, 1, 0, 1, 0)
		relative = scalar.Greater(b.AbsMax(v.work), relative)
		b.Sign(v.s, v.s) // only the variables that have moved count
		b.Mul(v.s, v.s, v.x)
		b.Mul(v.y, v.y, v.s)
		rounding += b.AbsSum(v.y)
	}
	c.slope, c.energy = s.AllreduceSums(slope, energy)
	c.rounding, c.relative, c.deltaF = s.AllreduceSum(rounding), -s.AllreduceMin(-relative), s.DeltaF()
	c.nearBound = s.Any(s.ProbeNearBound())
	return c
}

// misfit is how far f lies above the parabola that the slopes give.
func (c secant) misfit() float64 { return c.deltaF - (c.slope + c.energy/2) }

// stiffness is |energy|, but no less than makes the gain along a straight f about its size.
func (m *Meter) stiffness(slope, energy float64) float64 {
	slope = math.Abs(slope)
	return scalar.Greater(slope*scalar.Lesser(slope/(2*m.size), 1), math.Abs(energy))
}

// add counts a probe that is conjugate to all before it.
func (m *Meter) add(c secant) {
	stiffness := m.stiffness(c.slope, c.energy)
	if !(stiffness > 0) {
		return
	}
	gain := func(slope float64) float64 { return m.space.Values.Out(slope * (slope / stiffness) / 2) }
	blur := 2 * epsilon * c.rounding
	m.result.Decrement += gain(c.slope)
	m.result.Rounding += gain(blur)
	m.result.Resolved += gain(max(math.Abs(c.slope)-blur, 0))
}

// checkNoise notes a probe over which f changed by more than its slopes can make it, as it does if terms of the size of xᵀHx cancel.
// A change of the gradient that is mostly noise says nothing of that size, and would let a jump pass.
func (m *Meter) checkNoise(c secant) {
	misfit := math.Abs(c.misfit())
	if math.Abs(c.deltaF) > math.Abs(c.slope)+c.energy && misfit*c.relative*c.relative < cancellation*c.energy && !(m.gradientChange() < spreads*m.scatter) {
		m.result.Noise = max(m.result.Noise, spreads*m.space.Values.Out(misfit))
	}
}

// kinked reports whether f lies above the parabola by about half the energy, as it does across a kink. A smooth f lies near it, or below.
func (c secant) kinked() bool {
	return c.deltaF > 0 && !c.nearBound && c.misfit() > 0.3*math.Abs(c.energy)+clearance*epsilon*c.rounding
}

// checkSmooth notes a kink in the last probe. Noise in the gradient can look like one, but not in a far longer probe too.
func (m *Meter) checkSmooth(c secant) error {
	if c.kinked() && m.leastEnergy > 0 && m.result.Misfit == 0 {
		finite, err := m.stretchProbe(clearance)
		if err != nil || finite && !m.secant().kinked() {
			return err
		}
	}
	if c.kinked() {
		m.result.Misfit = max(m.result.Misfit, m.space.Values.Out(c.misfit()))
	}
	return nil
}

// correction is the factor that takes a probe's length from one energy to another.
func correction(from, to float64) float64 {
	return scalar.Lesser(scalar.Greater(math.Sqrt(to/from), 1/(maxChange*maxChange)), maxChange)
}

// Measure measures at the iterate, which was evaluated. The Space's direction holds a guess at each
// 1/Hᵢᵢ, or 0 for none. Unless Dense, it leaves better ones there, and reports whether they are much unlike the guesses.
func (m *Meter) Measure(r Request) (result Result, rescaled bool, err error) {
	defer m.conjugate.dropStep()
	sharedBy := m.space.Size
	if m.Complete(r) {
		sharedBy = 1
	}
	steps := m.begin(r, sharedBy)
	if err = m.markHeld(steps); err != nil {
		return Result{}, false, err
	}
	if m.Complete(r) {
		err = m.measureDense(steps)
	} else {
		rescaled, err = m.measureLarge(steps)
	}
	if m.result.Negative {
		m.result.refute()
	}
	return m.result, rescaled, err
}
