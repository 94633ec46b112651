package main

import (
	"testing"
	"time"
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
