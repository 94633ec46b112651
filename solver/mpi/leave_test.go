//go:build mpi

package mpi_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver"
	"github.com/hybridcg/hybridcg/solver/mpi"
	"github.com/hybridcg/hybridcg/solver/mpi/internal/host"
)

func TestLeavingEndsTheJob(t *testing.T) {
	for when, want := range map[string]string{
		"before New":      "rank 1 has failed: " + errBody.Error(),
		"between steps":   "rank 1 has failed: " + errBody.Error(),
		"after a panic":   "rank 1 has failed: " + errBody.Error(),
		"without a cause": "rank 1 has returned",
		"out of step":     "rank 1 combines 500 sums",
	} {
		if out, err := mpirun(t, 3, "desert", os.Args[0], when); err == nil || !strings.Contains(out, want) {
			t.Errorf("%s: %v\n%s", when, err, out)
		}
	}
}

// desert has rank 1 leave the others in a solve.
func desert() error {
	when, ctx, x := os.Args[1], context.Background(), make([]float64, 30)
	f := func(grad, x []float64) float64 { host.Barrier(); return wells(0)(grad, x) }
	return mpi.Run(func(c *mpi.Comm) (err error) {
		if c.Rank() != 1 {
			_, err := c.Minimize(ctx, f, x, solver.Settings{})
			return err
		}
		switch when {
		case "between steps":
			if s, err := c.New(len(x), solver.Settings{}); err != nil || s.Start(ctx, f, x) != nil || !s.Step() {
				return errors.New("the run ended early")
			}
		case "after a panic":
			defer func() { _, err = recover(), errBody }()
			_, _ = c.Minimize(ctx, func(_, _ []float64) float64 { panic("before the exchange") }, x, solver.Settings{})
		case "without a cause":
			return nil
		case "out of step":
			c.Combine(make([]float64, 500), nil)
		}
		return errBody
	})
}

func TestWorkGoesOnAfterAnotherRankHasFailed(t *testing.T) {
	if out := mustRun(t, 2, "linger", os.Args[0]); !strings.Contains(out, "saved") || !strings.Contains(out, "rank 1 has failed") {
		t.Error(out)
	}
}

func linger() error {
	return expect("Run", mpi.Run(func(c *mpi.Comm) error {
		if c.Rank() == 0 {
			time.Sleep(3 * time.Second)
			fmt.Println("saved")
		}
		return errBody
	}), errBody)
}

func TestCommKeepsToTheGrantedThreadLevel(t *testing.T) { mustRun(t, 1, "funnelled", os.Args[0]) }

func funnelled() error {
	host.Funnel()
	return mpi.Run(func(c *mpi.Comm) error {
		elsewhere := make(chan error)
		go func() { _, err := c.New(1, solver.Settings{}); elsewhere <- err }()
		refusal := <-elsewhere
		_, err := c.New(1, solver.Settings{})
		return errors.Join(err, expect("another thread", refusal, solver.ErrInvalid))
	})
}

func TestNilDereferenceCanBeRecovered(t *testing.T) { mustRun(t, 1, "recover", os.Args[0]) }

var nowhere *int

func recoverFromFault() error {
	return mpi.Run(func(*mpi.Comm) error {
		defer func() { _ = recover() }()
		return fmt.Errorf("read %d from nil", *nowhere)
	})
}
