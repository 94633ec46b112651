package control

import (
	"math"
	"math/rand/v2"
)

const (
	// Horizon is the number of ticks that a plan looks ahead.
	Horizon = 30
	// Variables is the length of a plan: a steering and a pedal command for each tick.
	Variables = 2 * Horizon
	// GradTol is a tolerance at which the commands are far more precise than the gusts.
	GradTol = 1e-4

	effort = 0.5 // the cost of a command, beside that of a metre off the route
)

// A Loop holds the car and the route ahead of it. It allocates nothing as it runs.
type Loop struct {
	car   state
	tick  int
	route [Horizon + 1]position // where the car should be, from now on
	gusts *rand.Rand

	states [Horizon]state // Cost's forward pass
	steps  [Horizon]linearisation
}

type position struct{ x, y float64 }

// waypoint traces a figure of eight, 60 m by 30 m, every 25 s.
func waypoint(tick int) position {
	phase := 2 * math.Pi * Period * float64(tick) / 25
	return position{30 * math.Sin(phase), 15 * math.Sin(2*phase)}
}

// NewLoop returns a Loop whose car is too slow and 2 m off the route. Every Loop meets the same gusts.
func NewLoop() *Loop {
	l := &Loop{car: state{y: -2, heading: 0.5, speed: 8}, gusts: rand.New(rand.NewPCG(1, 2))}
	for k := range l.route {
		l.route[k] = waypoint(k)
	}
	return l
}

// Cost is the objective: ½Σ (distance from the route)² + ½·effort·‖plan‖².
// One backward pass, the adjoint of the simulation, gives its whole gradient.
func (l *Loop) Cost(grad, plan []float64) (cost float64) {
	car := l.car
	for k := range Horizon {
		car, l.steps[k] = car.step(plan[2*k], plan[2*k+1])
		l.states[k] = car
	}
	var adjoint state
	for k := Horizon - 1; k >= 0; k-- {
		dx, dy := l.states[k].x-l.route[k+1].x, l.states[k].y-l.route[k+1].y
		steer, pedal := plan[2*k], plan[2*k+1]
		cost += (dx*dx + dy*dy + effort*(steer*steer+pedal*pedal)) / 2

		adjoint.x += dx
		adjoint.y += dy
		adjoint, grad[2*k], grad[2*k+1] = l.steps[k].pullBack(adjoint)
		grad[2*k] += effort * steer
		grad[2*k+1] += effort * pedal
	}
	return cost
}

// Limits sets the bounds of a plan, which narrow as the car gathers speed.
func (l *Loop) Limits(lower, upper []float64) {
	steer, pedal := l.car.limits()
	for k := range Horizon {
		lower[2*k], upper[2*k] = -steer, steer
		lower[2*k+1], upper[2*k+1] = -1, pedal
	}
}

// Apply drives the car for one tick on the plan's first commands, through a gust
// that Cost cannot foresee. It shifts the plan, which then starts the next solve.
func (l *Loop) Apply(plan []float64) {
	l.car, _ = l.car.step(plan[0], plan[1])
	l.car.heading += 0.005 * l.gusts.NormFloat64()
	l.car.speed += 0.02 * l.gusts.NormFloat64()
	copy(plan, plan[2:])

	l.tick++
	copy(l.route[:], l.route[1:])
	l.route[Horizon] = waypoint(l.tick + Horizon)
}

// Offset is the car's distance from where it should be, in metres.
func (l *Loop) Offset() float64 { return math.Hypot(l.car.x-l.route[0].x, l.car.y-l.route[0].y) }
