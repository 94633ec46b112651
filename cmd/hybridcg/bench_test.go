package main

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/gear/speed"
)

func TestBench(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "speed.svg")
	out, _ := invoke(context.Background(), t, exitSuccess, "bench -max-n 2 -plot", plot)
	mustHold(t, out, "comparison n ours-ns peer-ns ratio target", "iteration/gonum 2", "solve/gonum 2")
	if !openblas.Available {
		mustHold(t, out, "skipped iteration/openblas")
	}
	if lbfgs.Available {
		mustHold(t, out, "solved suite/fits", "suite/all 2", "solve/liblbfgs 2")
	} else {
		mustHold(t, out, "skipped suite/*", "skipped solve/liblbfgs")
	}
	picture, err := os.ReadFile(plot)
	if err != nil {
		t.Fatal(err)
	}
	mustHold(t, string(picture), "<svg", "gonum", "as fast as hybridcg")
}

func TestBenchTimesFormulasAndElementwiseKernels(t *testing.T) {
	if testing.Short() {
		t.Skip("measures for some seconds")
	}
	out, _ := invoke(t.Context(), t, exitSuccess, "bench -max-n 48")
	mustHold(t, out, "exp/math 48", "log/math 48", "exp/sleef", "formula/peak 48", "formula/indexed 48")
}

func TestAPeerKeepsItsStyleWhenOthersAreMissing(t *testing.T) {
	for place, peer := range plotted {
		if alone := speedChart([]speed.Ratio{{Comparison: peer.comparison}}).Series; len(alone) != 1 || alone[0].Shift != place {
			t.Errorf("%s alone is drawn as %+v", peer.name, alone)
		}
	}
}

func TestBenchRefusesAndStops(t *testing.T) {
	invoke(context.Background(), t, exitMisuse, "bench -plot speed.gif")
	invoke(context.Background(), t, exitMisuse, "bench -max-n 1")
	interrupted, cancel := context.WithCancel(context.Background())
	cancel()
	invoke(interrupted, t, exitFailure, "bench")
}

func TestBenchChecksItsFolderBeforeItMeasures(t *testing.T) {
	out, stderr := invoke(t.Context(), t, exitMisuse, "bench -max-n 2 -plot", filepath.Join(t.TempDir(), "absent", "speed.svg"))
	mustHold(t, stderr, "no directory")
	if out != "" {
		t.Errorf("it printed %q", out)
	}
}
