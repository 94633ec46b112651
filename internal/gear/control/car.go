// Package control is the model of examples/control and of the latency benchmark:
// a car that follows a figure of eight by receding-horizon optimisation.
package control

import "math"

// Period is the time between two ticks of the control loop, in seconds.
const Period = 0.05

const (
	wheelbase = 2.5 // m
	maxSteer  = 0.6 // rad
	maxAccel  = 4.0 // m/s²
)

// A state is that of a kinematic bicycle, in metres, radians and seconds.
type state struct{ x, y, heading, speed float64 }

// A linearisation holds the derivatives that the adjoint needs from one step.
type linearisation struct {
	sin, cos, speed float64
	curvature       float64 // of the car's path
	dSteer, dPedal  float64 // ∂curvature/∂steer and ∂acceleration/∂pedal
}

// step advances the car by one Period. The actuators saturate smoothly, so the
// commands need no bounds.
func (c state) step(steer, pedal float64) (state, linearisation) {
	sin, cos := math.Sincos(c.heading)
	wheel, dWheel := saturate(steer)
	push, dPush := saturate(pedal)
	tan := math.Tan(maxSteer * wheel)
	l := linearisation{
		sin: sin, cos: cos, speed: c.speed, curvature: tan / wheelbase,
		dSteer: (1 + tan*tan) * maxSteer * dWheel / wheelbase, dPedal: maxAccel * dPush,
	}
	return state{
		x:       c.x + Period*c.speed*cos,
		y:       c.y + Period*c.speed*sin,
		heading: c.heading + Period*c.speed*l.curvature,
		speed:   c.speed + Period*maxAccel*push,
	}, l
}

// pullBack is the transpose of step's Jacobian. It takes the cost's gradient in
// the state after the step, and returns those in the state before and the commands.
func (l *linearisation) pullBack(after state) (before state, steer, pedal float64) {
	before = after
	before.heading += Period * l.speed * (l.cos*after.y - l.sin*after.x)
	before.speed += Period * (l.cos*after.x + l.sin*after.y + l.curvature*after.heading)
	return before, Period * l.speed * l.dSteer * after.heading, Period * l.dPedal * after.speed
}

// saturate returns u/√(1 + u²) and its derivative.
func saturate(u float64) (value, slope float64) {
	r := 1 / math.Sqrt(1+u*u)
	return u * r, r * r * r
}
