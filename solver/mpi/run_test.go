//go:build mpi

package mpi_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/mpi"
	"github.com/hybridcg/hybridcg/solver/mpi/internal/host"
)

// roles are whole programs, because a process can start MPI only once.
var roles = map[string]func() error{
	"guest": guest, "owner": owner, "panic": panicOnOneRank, "latency": latency,
	"desert": desert, "linger": linger, "funnelled": funnelled, "recover": recoverFromFault,
}

var errBody = errors.New("the body's error")

func fail(*mpi.Comm) error { return errBody }

func expect(what string, got, want error) error {
	if !errors.Is(got, want) {
		return fmt.Errorf("%s: got %v, want %v", what, got, want) //nolint:errorlint // either may be nil
	}
	return nil
}

func TestProgramThatOwnsMPI(t *testing.T) { mustRun(t, 3, "guest", os.Args[0]) }

// guest solves on two halves of a world that the program has initialised itself.
func guest() error {
	runtime.LockOSThread()
	host.Init()
	defer host.Finalize()
	var rank int
	if err := mpi.Run(func(c *mpi.Comm) error { rank = c.Rank(); return nil }); err != nil {
		return err
	}
	half := host.Split(rank % 2)
	elsewhere := make(chan error)
	go func() { elsewhere <- mpi.RunOn(half, fail) }()
	return errors.Join(
		expect("another thread", <-elsewhere, solver.ErrInvalid),
		expect("MPI_COMM_NULL", mpi.RunOn(host.Split(-1), fail), solver.ErrInvalid),
		expect("an unknown handle", mpi.RunOn(12345, fail), solver.ErrInvalid),
		expect("no body", mpi.RunOn(half, nil), solver.ErrInvalid),
		mpi.RunOn(half, func(c *mpi.Comm) error {
			if c.Size() != 2-rank%2 || c.Rank() != rank/2 {
				return fmt.Errorf("rank %d became %d of %d", rank, c.Rank(), c.Size())
			}
			_, err := c.Minimize(context.Background(), wells(0), make([]float64, 10+rank), solver.Settings{})
			return err
		}),
	)
}

func TestRunThatOwnsMPI(t *testing.T) { mustRun(t, 2, "owner", os.Args[0]) }

func owner() error {
	var kept *mpi.Comm
	early := mpi.RunOn(0, fail)
	first := mpi.Run(func(c *mpi.Comm) error { kept = c; return mpi.Run(fail) })
	_, stale := kept.New(1, solver.Settings{})
	return errors.Join(
		expect("RunOn before MPI starts", early, solver.ErrInvalid),
		expect("a nested Run", first, errBody),
		expect("a Comm after its Run", stale, solver.ErrInvalid),
		expect("a second Run", mpi.Run(fail), solver.ErrInvalid),
	)
}

func TestPanicEndsTheJob(t *testing.T) {
	if out, err := mpirun(t, 2, "panic", os.Args[0]); err == nil || !strings.Contains(out, "panic: rank 1 gives up") {
		t.Errorf("%v\n%s", err, out)
	}
}

func panicOnOneRank() error {
	return mpi.Run(func(c *mpi.Comm) error {
		f := wells(0)
		if c.Rank() == 1 {
			f = func(_, _ []float64) float64 { panic("rank 1 gives up") }
		}
		_, err := c.Minimize(context.Background(), f, make([]float64, 3), solver.Settings{})
		return err
	})
}

// BenchmarkCombine times a collective of the solver. The ranks keep the
// time, which leaves out their start, so give a count: -benchtime 100000x.
func BenchmarkCombine(b *testing.B) {
	for ranks := 1; ranks <= 2; ranks++ {
		b.Run(fmt.Sprintf("ranks=%d", ranks), func(b *testing.B) {
			var nanoseconds float64
			out := mustRun(b, ranks, "latency", os.Args[0], strconv.Itoa(b.N))
			if _, err := fmt.Sscan(out, &nanoseconds); err != nil {
				b.Fatalf("%v\n%s", err, out)
			}
			b.ReportMetric(nanoseconds/float64(b.N), "ns/op")
		})
	}
}

func latency() error {
	count, err := strconv.Atoi(os.Args[1])
	if err != nil {
		return err
	}
	return mpi.Run(func(c *mpi.Comm) error {
		var sums [5]float64
		var maxima [4]float64
		c.Combine(sums[:], maxima[:]) // lines the ranks up
		began := time.Now()
		for range count {
			c.Combine(sums[:], maxima[:])
		}
		if c.Rank() == 0 {
			fmt.Println(time.Since(began).Nanoseconds())
		}
		return nil
	})
}
