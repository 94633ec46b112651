package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/hybridcg/hybridcg/internal/gear/speed/speedtest"
	"github.com/hybridcg/hybridcg/solver"
)

func TestForwardKinematics(t *testing.T) {
	// The arm faces +y, with the upper arm upright, the forearm level and the tool pointing down.
	got := forward([]float64{math.Pi / 2, 0, 0, math.Pi / 2, 0, math.Pi / 2, 0}, new([joints]axle))
	want := pose{at: r3.Vec{Y: 0.40, Z: 0.36 + 0.42 - 0.126}, x: r3.Vec{Y: -1}, y: r3.Vec{X: -1}, z: r3.Vec{Z: -1}}
	if !(r3.Norm(r3.Sub(got.at, want.at)) < 1e-14 && chord(got, want) < 1e-28) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheGradient(t *testing.T) {
	random, q := rand.New(rand.NewPCG(1, 2)), make([]float64, joints)
	for range 20 {
		r := reach{target: waypoint(random.IntN(lap))}
		for j := range q {
			q[j] = lower[j] + (upper[j]-lower[j])*random.Float64()
		}
		if _, err := solver.CheckGradient(r.cost, q); err != nil {
			t.Error(err)
		}
	}
}

func TestTheToolFollowsItsPath(t *testing.T) {
	laps := 10
	if testing.Short() {
		laps = 1
	}
	got, err := follow(laps * lap)
	if err != nil || got.limited == 0 || !(got.distance < 5e-6 && got.angle < 3e-5 && got.speed < 2.5) {
		t.Errorf("got %+v, %v; want laps within 5 µm and 30 µrad, with no jump, at times on a limit", got, err)
	}
}

func mustTrack(tb testing.TB) *tracker {
	tb.Helper()
	arm, err := newTracker()
	if err != nil {
		tb.Fatal(err)
	}
	return arm
}

func TestALapKeepsTheLimitsAndAllocatesNothing(t *testing.T) {
	arm, tick := mustTrack(t), 0
	arm.objective = func(grad, q []float64) float64 {
		for j, angle := range q {
			if !(lower[j] <= angle && angle <= upper[j]) {
				t.Fatalf("tick %d: joint %d is at %g", tick, j, angle)
			}
		}
		return arm.cost(grad, q)
	}
	allocs := testing.AllocsPerRun(1, func() {
		for range lap {
			tick++
			if _, err := arm.moveTo(waypoint(tick)); err != nil {
				t.Fatal(err)
			}
		}
	})
	if allocs != 0 {
		t.Errorf("%g allocations in a lap", allocs)
	}
}

// BenchmarkTick times each solve of a lap.
func BenchmarkTick(b *testing.B) {
	var latency speedtest.Latency
	for b.Loop() {
		arm := mustTrack(b)
		for tick := 1; tick <= lap; tick++ {
			target := waypoint(tick)
			latency.Time(b, func() (solver.Result, error) { return arm.moveTo(target) })
		}
	}
	latency.Report(b)
}
