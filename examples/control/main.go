// Control steers a simulated car round a figure of eight. At each tick it
// optimises the next 30 commands within the actuators' limits and before a deadline,
// starting from the last plan, and applies the first.
// The car and its adjoint are in internal/gear/control.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/control"
	"github.com/hybridcg/hybridcg/solver"
)

func main() {
	ticks := flag.Int("ticks", 1000, "ticks to simulate, 500 to a lap")
	budget := flag.Duration("budget", 2*time.Millisecond, "time allowed for each solve")
	flag.Parse()
	if *ticks < 1 {
		log.Fatal("-ticks must be at least 1")
	}

	trip, err := drive(*ticks, *budget)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d ticks, %d cut short by the deadline\n", *ticks, trip.late)
	fmt.Printf("%d with an actuator at its limit\n", trip.limited)
	fmt.Printf("%.1f evaluations a tick\n", float64(trip.evaluations)/float64(*ticks))
	fmt.Printf("%.2f m from the route on average\n", trip.meanOffset)
}

type trip struct {
	late, limited, evaluations int
	meanOffset                 float64
}

// newPlanner returns a Solver, which allocates here and never again, and the bounds that it reads anew at each solve.
func newPlanner() (s *solver.Solver, lower, upper []float64, err error) {
	lower, upper = make([]float64, control.Variables), make([]float64, control.Variables)
	s, err = solver.New(control.Variables, solver.Settings{GradTol: control.GradTol, WarmStart: true, Lower: lower, Upper: upper})
	return s, lower, upper, err
}

func drive(ticks int, budget time.Duration) (trip, error) {
	s, lower, upper, err := newPlanner()
	if err != nil {
		return trip{}, err
	}
	loop, plan := control.NewLoop(), make([]float64, control.Variables)

	var t trip
	for tick := range ticks {
		loop.Limits(lower, upper)
		ctx, cancel := context.WithTimeout(context.Background(), budget)
		result, err := s.Minimize(ctx, loop.Cost, plan)
		cancel()
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			t.late++ // plan is the best one found in time, so drive on
		case err != nil:
			return t, fmt.Errorf("tick %d: %w", tick, err)
		}
		if plan[0] == lower[0] || plan[0] == upper[0] || plan[1] == lower[1] || plan[1] == upper[1] {
			t.limited++
		}
		loop.Apply(plan)
		t.evaluations += result.Evaluations
		t.meanOffset += loop.Offset() / float64(ticks)
	}
	return t, nil
}
