//go:build mpi

package mpi_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver/mpi"
	"github.com/hybridcg/hybridcg/solver/mpi/internal/host"
)

// The tests start their own binary under mpirun. This variable gives it a role there.
const roleVariable = "HYBRIDCG_TEST_ROLE"

// timeLimit allows for MPICH, whose ranks spin: with more of them than cores, each collective takes a time slice.
const timeLimit = 5 * time.Minute

// world is set in the role "tests", in which every rank runs the tests named TestRank….
var world *mpi.Comm

func TestMain(m *testing.M) {
	var err error
	switch role := os.Getenv(roleVariable); role {
	case "":
		m.Run()
	case "tests":
		err = mpi.Run(func(c *mpi.Comm) error {
			if world = c; m.Run() != 0 {
				os.Exit(1) // the other ranks may be waiting in a collective
			}
			return nil
		})
	default:
		err = roles[role]()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// launcher returns the command that starts ranks on this machine alone, over shared memory and loopback.
func launcher(ranks int) (program string, args []string) {
	program, args = "mpirun.mpich", []string{"-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1"}
	if host.OpenMPI {
		program, args = "mpirun.openmpi", []string{
			"--host", "localhost", "--oversubscribe", "--bind-to", "none",
			"--mca", "plm", "isolated", "--mca", "oob_tcp_if_include", "lo",
			"--mca", "pml", "ob1,ucx", // ob1 wins, but UCX is loaded, as it is by default
			"--mca", "btl", "self,vader", "--mca", "osc", "sm",
			"--mca", "btl_vader_single_copy_mechanism", "none", // containers forbid it
			"--mca", "mpi_yield_when_idle", "1",
		}
		if os.Geteuid() == 0 {
			args = append(args, "--allow-run-as-root")
		}
	}
	if _, err := exec.LookPath(program); err != nil { // those are Debian's names
		program = "mpirun"
	}
	return program, append(args, "-n", strconv.Itoa(ranks))
}

func mpirun(tb testing.TB, ranks int, role string, command ...string) (string, error) {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), timeLimit)
	defer cancel()
	program, args := launcher(ranks)
	cmd := exec.CommandContext(ctx, program, append(args, command...)...)
	cmd.Env = append(os.Environ(), roleVariable+"="+role, "UCX_TLS=self,posix")
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // so that it takes its ranks along
	cmd.WaitDelay = 10 * time.Second
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		tb.Fatalf("still running after %v:\n%s", timeLimit, out)
	}
	return string(out), err
}

func mustRun(tb testing.TB, ranks int, role string, command ...string) string {
	tb.Helper()
	out, err := mpirun(tb, ranks, role, command...)
	if err != nil {
		tb.Fatalf("%d ranks: %v\n%s", ranks, err, out)
	}
	return out
}

func TestOnRanks(t *testing.T) {
	for ranks := 1; ranks <= 3; ranks++ {
		out := mustRun(t, ranks, "tests", os.Args[0], "-test.run=^TestRank", "-test.v", "-test.failfast")
		if strings.Count(out, "--- PASS: TestRankReachesTheSerialMinimum") != ranks {
			t.Errorf("not all of %d ranks ran the tests:\n%s", ranks, out)
		}
	}
}

func buildTags() string {
	info, _ := debug.ReadBuildInfo()
	for _, setting := range info.Settings {
		if setting.Key == "-tags" {
			return setting.Value
		}
	}
	return "mpi"
}

func TestChainExample(t *testing.T) {
	program := filepath.Join(t.TempDir(), "mpichain")
	if out, err := exec.Command("go", "build", "-tags="+buildTags(), "-buildvcs=false", "-o", program, "../../examples/mpichain").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var serial string
	for ranks := 1; ranks <= 3; ranks++ {
		out := mustRun(t, ranks, "", program, "-n", "1000")
		_, minimum, found := strings.Cut(out, "f = ")
		if ranks == 1 {
			serial = minimum
		}
		if !found || minimum != serial {
			t.Errorf("%d ranks printed %q; want f = %s", ranks, out, serial)
		}
	}
}
