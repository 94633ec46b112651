package chart

import (
	"bytes"
	"errors"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestSaveWritesBothFormats(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for name, series := range map[string]Series{
		"ordinary":   {X: []float64{1, 10, 100}, Y: []float64{3, 2, 1}},
		"empty":      {},
		"one point":  {X: []float64{0.5}, Y: []float64{1e-9}},
		"unshowable": {X: []float64{1, 2, 3, 4, 5}, Y: []float64{nan, inf, 0, -1, 1}},
		"vast":       {X: []float64{1, 2}, Y: []float64{1e-300, 1e300}},
	} {
		t.Run(name, func(t *testing.T) {
			series.Name = "the legend"
			stem := filepath.Join(t.TempDir(), "chart")
			lines := Lines{X: Axis{Log: true}, Y: Axis{Log: true}, Series: []Series{series}}
			if err := lines.Save(stem+".svg", stem+".PNG"); err != nil {
				t.Fatal(err)
			}
			if svg, _ := os.ReadFile(stem + ".svg"); !bytes.Contains(svg, []byte("the legend")) || bytes.Contains(svg, []byte("NaN")) {
				t.Error("the SVG lacks its legend, or holds a NaN")
			}
			picture, _ := os.ReadFile(stem + ".PNG")
			if _, err := png.DecodeConfig(bytes.NewReader(picture)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestSaveRefusesOtherFormats(t *testing.T) {
	if err := (Lines{}).Save(filepath.Join(t.TempDir(), "chart.gif")); err == nil || !strings.Contains(err.Error(), ".svg or .png") {
		t.Errorf("got %v, want the valid extensions", err)
	}
}

func TestCheckPathLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	old, folder := filepath.Join(dir, "old.svg"), filepath.Join(dir, "folder.svg")
	if err := errors.Join(os.WriteFile(old, []byte("precious"), 0o666), os.Mkdir(folder, 0o777)); err != nil {
		t.Fatal(err)
	}
	for name, good := range map[string]bool{"new.png": true, "old.svg": true, "folder.svg": false, "no/a.svg": false, "old.svg/a.svg": false, "a.gif": false} {
		if err := CheckPath(filepath.Join(dir, name)); (err == nil) != good {
			t.Errorf("%s: %v", name, err)
		}
	}
	entries, _ := os.ReadDir(dir)
	if text, _ := os.ReadFile(old); len(entries) != 2 || string(text) != "precious" {
		t.Errorf("left %v, and %q in the old picture", entries, text)
	}
}

func TestLogTicks(t *testing.T) {
	for _, c := range []struct {
		lo, hi float64
		want   string
	}{
		{1, 2.1, "1 1.2 1.5 2"},
		{1, 60, "1 2 5 10 20 50"},
		{128, 1e7, "1e3 1e4 1e5 1e6 1e7"},
		{1e-7, 1e5, "1e-6 1e-4 1e-2 1e0 1e2 1e4"},
	} {
		var labels []string
		for _, tick := range logTicks(c.lo, c.hi) {
			labels = append(labels, tick.Label)
		}
		if !slices.Equal(labels, strings.Fields(c.want)) {
			t.Errorf("from %g to %g: got %v, want %s", c.lo, c.hi, labels, c.want)
		}
	}
}

func TestWholeTicks(t *testing.T) {
	for hi, want := range map[float64]string{
		1:      "0 1",
		9:      "0 2 4 6 8",
		27:     "0 5 10 15 20 25",
		100000: "0 20000 40000 60000 80000 100000",
	} {
		var labels []string
		for _, tick := range wholeTicks(0, hi) {
			labels = append(labels, tick.Label)
		}
		if !slices.Equal(labels, strings.Fields(want)) {
			t.Errorf("up to %g: got %v, want %s", hi, labels, want)
		}
	}
}

func TestEqualCurvesGetMarkersApart(t *testing.T) {
	step := Series{X: []float64{1, 10, 100}, Y: []float64{0.5, 1, 1}}
	lines := Lines{X: Axis{Log: true}, Series: []Series{step, step}, Steps: true}
	first, second := lines.marks(lines.visible(step), 0), lines.marks(lines.visible(step), 1)
	for k, mark := range first {
		if mark.X == second[k].X || (mark.Y == 1) != (mark.X >= 10) {
			t.Errorf("marker %v is off its curve, or hidden by %v", mark, second[k])
		}
	}
}
