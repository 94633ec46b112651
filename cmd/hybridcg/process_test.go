//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const asCommand = "HYBRIDCG_TEST_AS_COMMAND"

// TestMain lets the test binary stand in for the command, because only a real process meets SIGPIPE.
func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// spawn runs the command with the given standard output. A status of −1 is death by a signal.
func spawn(t *testing.T, stdout *os.File, line string, extra ...string) (status int, stderr string) {
	t.Helper()
	var text strings.Builder
	process := exec.CommandContext(t.Context(), os.Args[0], append(strings.Fields(line), extra...)...)
	process.Env, process.Stdout, process.Stderr = append(os.Environ(), asCommand+"=1"), stdout, &text
	if err := process.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return process.ProcessState.ExitCode(), text.String()
}

func closedPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = writer.Close() })
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	return writer
}

func TestAClosedPipeLeavesNoOldPicture(t *testing.T) {
	dir := t.TempDir()
	picture := filepath.Join(dir, "profile-time.svg")
	for _, c := range []struct{ line, path, want string }{
		{"solve rosex -trace -plot", picture, "converged"},
		{"compare -suite fits -max-n 2 -out", dir, "Performance profile"},
		{"bench -max-n 2 -plot", picture, "gonum"},
	} {
		if err := os.WriteFile(picture, []byte("old"), 0o666); err != nil {
			t.Fatal(err)
		}
		if status, stderr := spawn(t, closedPipe(t), c.line, c.path); status != exitFailure || strings.Contains(stderr, "pipe") {
			t.Errorf("%s: status %d, want a quiet %d: %s", c.line, status, exitFailure, stderr)
		}
		svg, _ := os.ReadFile(picture)
		mustHold(t, string(svg), c.want)
	}
}

// This solve would take hours.
func TestATraceThatNobodyReadsEndsTheSolve(t *testing.T) {
	if status, stderr := spawn(t, closedPipe(t), "solve genrose -n 2e5 -max-iterations 1e9 -trace"); status != exitFailure || stderr != "" {
		t.Errorf("status %d: %s", status, stderr)
	}
}

func TestAFailedWriteIsAFailure(t *testing.T) {
	readOnly, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = readOnly.Close() }()
	for _, line := range []string{"help", "help solve", "cpu", "list", "solve booth", "solve booth -json", "compare -suite fits -max-n 2", "bench -max-n 2"} {
		if status, stderr := spawn(t, readOnly, line); status != exitFailure || !strings.Contains(stderr, "write") {
			t.Errorf("%s: status %d: %s", line, status, stderr)
		}
	}
}
