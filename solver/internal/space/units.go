package space

import "math"

// Between these sizes of gradient, products of up to four of them are safe.
const (
	Tiny = 0x1p-100
	Huge = 0x1p100
)

// Units are the power of two by which the Space multiplies f and its gradient, which is exact.
type Units struct{ scale, inverse float64 }

var natural = Units{1, 1}

// In converts a value of f from the caller's units to the Space's.
func (u Units) In(v float64) float64 { return v * u.scale }

// Out converts a value of f back.
func (u Units) Out(v float64) float64 { return v * u.inverse }

// Natural reports whether these are the caller's units.
func (u Units) Natural() bool { return u.scale == 1 }

// ResetUnits returns to the caller's units, for a trial that has nothing to do with the iterate.
func (s *Space) ResetUnits() { s.Units, s.Values = natural, natural }

// CorrectValues multiplies all later changes of f by a factor, to match a gradient that is too large by it.
func (s *Space) CorrectValues(factor float64) {
	s.Values = Units{s.Values.scale * factor, s.Values.inverse / factor}
}

// InRange reports whether the units suit the iterate's gradient.
func (s *Space) InRange() bool {
	return s.Current.GMax > Tiny && s.Current.GMax < Huge || s.Current.Norm == 0
}

// Flushed reports whether the gradient fell so fast that the units have lost its digits.
func (s *Space) Flushed() bool { return s.Units.scale < 1 && s.Current.GMax < 0x1p-900 }

// Rescale chooses units in which the gradient is near 1, and reports whether they are new.
func (s *Space) Rescale() bool {
	_, exponent := math.Frexp(s.Current.GMax)
	scale := min(max(math.Ldexp(s.Units.scale, -exponent), 0x1p-1020), 0x1p1020)
	factor := s.Units.Out(scale)
	if factor == 1 {
		return false
	}
	if s.BestLeverage(); math.IsNaN(s.Current.Leverage) { // the iterate may yet become the answer
		s.Current.Leverage = s.Team.Leverage(s.g, s.X())
	}
	s.Units = Units{scale, 1 / scale}
	s.Values = s.Units
	s.Team.Scale(s.g, s.g, factor)
	s.Current.GG, s.Current.GMax = s.AllreduceSum(s.Team.SumSquares(s.g)), s.Current.GMax*factor
	return true
}
