// Package control is the model of examples/control and of the latency benchmark:
// a car that follows a figure of eight by receding-horizon optimisation.
package control

import "math"

// Period is the time between two ticks of the control loop, in seconds.
const Period = 0.05

const (
	fullLock  = 0.27 // the curvature of the path at a steering command of 1, in 1/m
	fullPedal = 4.0  // the acceleration at a pedal command of 1, in m/s²
	power     = 20.0 // of the engine, in W/kg
	grip      = 9.0  // the most sideways acceleration, in m/s²
)

// A state is that of a kinematic bicycle, in metres, radians and seconds.
type state struct{ x, y, heading, speed float64 }

// A linearisation holds the derivatives that the adjoint needs from one step.
type linearisation struct {
	sin, cos, speed float64
	curvature       float64 // of the car's path
}

// step advances the car by one Period.
func (c state) step(steer, pedal float64) (state, linearisation) {
	sin, cos := math.Sincos(c.heading)
	l := linearisation{sin: sin, cos: cos, speed: c.speed, curvature: fullLock * steer}
	return state{
		x:       c.x + Period*c.speed*cos,
		y:       c.y + Period*c.speed*sin,
		heading: c.heading + Period*c.speed*l.curvature,
		speed:   c.speed + Period*fullPedal*pedal,
	}, l
}

// pullBack is the transpose of step's Jacobian. It takes the cost's gradient in
// the state after the step, and returns those in the state before and the commands.
func (l *linearisation) pullBack(after state) (before state, steer, pedal float64) {
	before = after
	before.heading += Period * l.speed * (l.cos*after.y - l.sin*after.x)
	before.speed += Period * (l.cos*after.x + l.sin*after.y + l.curvature*after.heading)
	return before, Period * l.speed * fullLock * after.heading, Period * fullPedal * after.speed
}

// limits returns the most that the tyres allow of steering, and the engine of the pedal, at the car's speed.
func (c state) limits() (steer, pedal float64) {
	return min(1, grip/(fullLock*c.speed*c.speed)), min(1, power/(fullPedal*math.Abs(c.speed)))
}
