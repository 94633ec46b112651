package main

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/openblas"
)

func TestBench(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "speed.svg")
	out, _ := invoke(context.Background(), t, exitSuccess, "bench -max-n 2 -plot", plot)
	mustHold(t, out, "comparison n ours-ns peer-ns ratio target", "iteration/gonum 2", "solve/gonum 2")
	if !openblas.Available {
		mustHold(t, out, "skipped iteration/openblas")
	}
	picture, err := os.ReadFile(plot)
	if err != nil {
		t.Fatal(err)
	}
	mustHold(t, string(picture), "<svg", "gonum")
}

func TestBenchRefusesAndStops(t *testing.T) {
	invoke(context.Background(), t, exitMisuse, "bench -plot speed.gif")
	invoke(context.Background(), t, exitMisuse, "bench -max-n 1")
	interrupted, cancel := context.WithCancel(context.Background())
	cancel()
	invoke(interrupted, t, exitFailure, "bench")
}
