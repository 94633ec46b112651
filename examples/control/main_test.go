package main

import (
	"context"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/internal/gear/control"
	"github.com/hybridcg/hybridcg/internal/gear/speed/speedtest"
	"github.com/hybridcg/hybridcg/solver"
)

func TestTheCarFollowsTheRoute(t *testing.T) {
	got, err := drive(500, time.Hour)
	if err != nil || got.late != 0 || got.limited == 0 || !(got.meanOffset < 0.5) {
		t.Errorf("got %+v, %v; want a lap within 0.5 m of the route, at times on a limit", got, err)
	}
}

func TestTheLoopOutlivesMissedDeadlines(t *testing.T) {
	got, err := drive(100, 0)
	if err != nil || got.late != 100 || got.evaluations != 0 || !(got.meanOffset > 1) {
		t.Errorf("got %+v, %v; want 100 late ticks, no evaluation and a car that strays", got, err)
	}
}

// BenchmarkTick times each solve of four laps, within the limits but with no deadline.
func BenchmarkTick(b *testing.B) {
	var latency speedtest.Latency
	for b.Loop() {
		s, lower, upper, err := newPlanner()
		if err != nil {
			b.Fatal(err)
		}
		loop, plan := control.NewLoop(), make([]float64, control.Variables)
		cost := loop.Cost
		for range 2000 {
			loop.Limits(lower, upper)
			latency.Time(b, func() (solver.Result, error) { return s.Minimize(context.Background(), cost, plan) })
			loop.Apply(plan)
		}
	}
	latency.Report(b)
}
