package main

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readRuns(t *testing.T, dir string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, "runs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("%v in %q", err, text)
	}
	return rows[1:]
}

func TestComparePaper(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "results")
	out, stderr := invoke(t.Context(), t, exitSuccess, "compare -paper hssh1 -max-n 11 -out", dir)
	mustHold(t, out, "method solved", "hSSH1", "DY", "HS", "HZ")
	if strings.Contains(stderr, "\r") {
		t.Errorf("a progress bar was drawn off a terminal: %q", stderr)
	}
	if rows := readRuns(t, dir); len(rows) != 4 || !slices.Equal(rows[0][:4], []string{"osb2", "11", "standard", "hSSH1"}) {
		t.Errorf("got %v, want four runs of osb2", rows)
	}
	for _, cost := range []string{"iterations", "evaluations", "time"} {
		for _, format := range []string{".svg", ".png"} {
			if _, err := os.Stat(filepath.Join(dir, "profile-"+cost+format)); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestCompareChosenMethods(t *testing.T) {
	dir := t.TempDir()
	invoke(t.Context(), t, exitSuccess,
		"compare -rules Default,default/memory=OFF,prp+,prp+/memory=5 -gonum -suite FITS,fits -max-n 2 -max-iterations 50 -out", dir)
	want := []string{"default", "default/memory=off", "PRP+", "PRP+/memory=5", "gonum-CG", "gonum-LBFGS"}
	rows := readRuns(t, dir)
	if len(rows) != 3*len(want) {
		t.Fatalf("got %d rows, want three cases", len(rows))
	}
	for i, row := range rows {
		if first := i / len(want); row[3] != want[(first+i)%len(want)] { // the methods take turns to go first
			t.Errorf("row %d is %v", i, row)
		}
	}
	for _, m := range []int{0, 2} {
		if slices.Equal(rows[m][8:], rows[m+1][8:]) {
			t.Errorf("memory makes no difference: %v, %v", rows[m], rows[m+1])
		}
	}
}

func TestCompareScalesAndBounds(t *testing.T) {
	dir := t.TempDir()
	out, _ := invoke(t.Context(), t, exitSuccess, "compare -rules hsh,hsh/Scale=On,default/scale=off/memory=3,default/memory=3 -suite raw -max-n 5 -out", dir)
	mustHold(t, out, "hSH/scale=on", "default/memory=3/scale=off")
	if rows := readRuns(t, dir); len(rows) != 4 || rows[0][6] == rows[1][6] || rows[2][6] == rows[3][6] {
		t.Errorf("the scale makes no difference to the evaluations: %v", rows)
	}
	out, _ = invoke(t.Context(), t, exitSuccess, "compare -suite bounded -max-n 2 -tol 1e-3")
	mustHold(t, out, "default 3/3")
}

func TestCompareMistakesLeaveEarlierRuns(t *testing.T) {
	earlier := filepath.Join(t.TempDir(), "runs.csv")
	if err := os.WriteFile(earlier, []byte("precious"), 0o666); err != nil {
		t.Fatal(err)
	}
	for flags, want := range map[string]string{
		"-paper FR":               "PRP-HRM",
		"-rules FR,XY":            "also takes default",
		"-rules FR,":              "hLSHZ",
		"-rules FR,fr":            "FR twice",
		"-rules FR/memory=some":   "auto",
		"-rules FR/scale=yes":     "on or off",
		"-rules FR/fast":          "/memory=STEPS",
		"-suite bounded -gonum":   "no bounds",
		"-suite all":              "peers",
		"-paper hSH -max-n 5":     "smallest has n = 11",
		"-paper hSH -tol -1":      "positive",
		"-paper hSH unexpected":   "unexpected",
		"-paper hSH -max-n seven": "whole number",
	} {
		_, stderr := invoke(t.Context(), t, exitMisuse, "compare "+flags+" -out", filepath.Dir(earlier))
		mustHold(t, stderr, want)
		if text, _ := os.ReadFile(earlier); string(text) != "precious" {
			t.Fatalf("compare %s left %q", flags, text)
		}
	}
}

// afterRows is a context that ends once a file has a number of lines.
type afterRows struct {
	context.Context
	cancel context.CancelFunc
	file   string
	lines  int
}

func (c afterRows) Err() error {
	if text, _ := os.ReadFile(c.file); strings.Count(string(text), "\n") >= c.lines {
		c.cancel()
	}
	return c.Context.Err()
}

func TestCompareInterruptKeepsItsRows(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out, stderr := invoke(afterRows{ctx, cancel, filepath.Join(dir, "runs.csv"), 7}, t, exitFailure, "compare -paper PRP-HRM -out", dir)
	mustHold(t, stderr, "interrupted after 6 of 2192 runs")
	mustHold(t, out, "PRP-HRM 1/1")
	if rows := readRuns(t, dir); len(rows) != 6 {
		t.Errorf("got %d rows, want 6", len(rows))
	}
}
