// Arm solves the inverse kinematics of a seven-joint arm, a thousand times a second. The tool
// follows a circle while it twists further than the wrist can turn, so the other joints must help.
// Each solve starts from the last one's angles, and keeps within the joints' limits.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/hybridcg/hybridcg/solver"
)

const (
	period = 1e-3   // of a tick, in s
	lap    = 12_000 // ticks

	swivel   = 2   // the joint that swings the elbow
	settling = 0.5 // its time constant, in s
)

func main() {
	ticks := flag.Int("ticks", lap, fmt.Sprintf("ticks to simulate, %d to a lap", lap))
	flag.Parse()
	if *ticks < 1 {
		log.Fatal("-ticks must be at least 1")
	}

	trip, err := follow(*ticks)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d ticks, %d with a joint at its limit\n", *ticks, trip.limited)
	fmt.Printf("%.1f evaluations a tick\n", float64(trip.evaluations)/float64(*ticks))
	fmt.Printf("at most %.1f µm and %.1f µrad from the target\n", 1e6*trip.distance, 1e6*trip.angle)
	fmt.Printf("no joint faster than %.1f rad/s\n", trip.speed)
}

// waypoint points the tool down on a level circle of 15 cm radius, and twists it by 185° each way.
func waypoint(tick int) pose {
	sin, cos := math.Sincos(2 * math.Pi * float64(tick) / lap)
	p := pose{at: r3.Vec{X: 0.6 + 0.15*sin, Y: 0.15 * cos, Z: 0.25}, z: r3.Vec{Z: -1}}
	p.x, p.y = turn(r3.Vec{X: -1}, r3.Vec{Y: 1}, 185*degree*sin)
	return p
}

// A tracker keeps the arm on its target. It allocates when it is made, and never again.
type tracker struct {
	reach
	q         []float64 // the joints' angles, in rad
	solver    *solver.Solver
	objective solver.Func
}

// newTracker brings the arm from its rest to the first waypoint.
func newTracker() (*tracker, error) {
	// The gradient is in m²/rad. Only the damping holds the elbow, and this tolerance places it to 1e-4 rad.
	s, err := solver.New(joints, solver.Settings{GradTol: 1e-8, WarmStart: true, Lower: lower, Upper: upper})
	if err != nil {
		return nil, err
	}
	t := &tracker{q: []float64{0, 0.7, 0, 1.5, 0, 0.9, 0}, solver: s}
	t.objective = t.cost
	for range 2 { // damping holds a long move back a little
		if _, err := t.moveTo(waypoint(0)); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// moveTo solves for the angles. Seven joints leave the elbow free to swing, so it
// starts with the elbow a little nearer upright, lest it drift from lap to lap.
func (t *tracker) moveTo(target pose) (solver.Result, error) {
	t.q[swivel] *= 1 - period/settling
	t.reach = reach{target, [joints]float64(t.q)}
	return t.solver.Minimize(context.Background(), t.objective, t.q)
}

type trip struct {
	limited, evaluations   int
	distance, angle, speed float64 // the worst of any tick
}

func follow(ticks int) (total trip, err error) {
	arm, err := newTracker()
	if err != nil {
		return total, err
	}
	for tick := 1; tick <= ticks; tick++ {
		before := [joints]float64(arm.q)
		result, err := arm.moveTo(waypoint(tick))
		if err != nil {
			return total, fmt.Errorf("tick %d: %w", tick, err)
		}
		total.evaluations += result.Evaluations
		distance, angle := arm.miss(arm.q)
		total.distance, total.angle = max(total.distance, distance), max(total.angle, angle)
		limited := false
		for j, q := range arm.q {
			limited = limited || q == lower[j] || q == upper[j]
			total.speed = max(total.speed, math.Abs(q-before[j])/period)
		}
		if limited {
			total.limited++
		}
	}
	return total, nil
}
