package halt_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/hybridcg/hybridcg/solver/internal/halt"
)

func Example() {
	ctx, cancel := context.WithCancel(context.Background())
	h := halt.New(ctx)
	fmt.Println(h.Own() == halt.None)
	cancel()
	fmt.Println(h.Cause(h.Own()))
	// Output:
	// true
	// context canceled
}

// lateTimer is a context whose deadline has passed, and whose timer never fires.
type lateTimer struct{ context.Context }

func (lateTimer) Deadline() (time.Time, bool) { return time.Unix(1, 0), true }

func TestDemands(t *testing.T) {
	background, reason := context.Background(), errors.New("the caller's reason")
	distant, release := context.WithTimeout(background, time.Hour)
	defer release()
	expired, release := context.WithDeadlineCause(background, time.Unix(1, 0), reason)
	defer release()
	cancelled, cancel := context.WithCancelCause(background)
	cancel(reason)

	for _, c := range []struct {
		name                       string
		ctx                        context.Context
		own, afterStop             halt.Demand
		whenExpired, whenCancelled error // the cause, if the ranks agree on that demand
	}{
		{"background", background, halt.None, halt.Stopped, context.DeadlineExceeded, context.Canceled},
		{"distant deadline", distant, halt.None, halt.Stopped, context.DeadlineExceeded, context.Canceled},
		{"expired", expired, halt.Expired, halt.Expired, reason, context.Canceled},
		{"late timer", lateTimer{background}, halt.Expired, halt.Expired, context.DeadlineExceeded, context.Canceled},
		{"cancelled", cancelled, halt.Cancelled, halt.Cancelled, context.DeadlineExceeded, reason},
	} {
		h := halt.New(c.ctx)
		if h.Own() != c.own || h.Requested() != halt.None || h.CanEnd() != (c.name != "background") {
			t.Errorf("%s: demand %d, want %d; requested %d; can end: %t", c.name, h.Own(), c.own, h.Requested(), h.CanEnd())
		}
		h.Stop()
		if h.Own() != c.afterStop || h.Requested() != halt.Stopped {
			t.Errorf("%s: after Stop, demand %d, want %d; requested %d", c.name, h.Own(), c.afterStop, h.Requested())
		}
		for agreed, want := range map[halt.Demand]error{halt.Expired: c.whenExpired, halt.Cancelled: c.whenCancelled} {
			if got := h.Cause(agreed); !errors.Is(got, want) {
				t.Errorf("%s: Cause(%d) = %v, want %v", c.name, agreed, got, want)
			}
		}
	}
}

func TestPollingAllocatesNothing(t *testing.T) {
	ctx, release := context.WithTimeout(context.Background(), time.Hour)
	defer release()
	if allocations := testing.AllocsPerRun(10, func() { h := halt.New(ctx); h.Own() }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
