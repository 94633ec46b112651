package control_test

import (
	"math"
	"testing"

	"github.com/hybridcg/hybridcg/internal/gear/control"
	"github.com/hybridcg/hybridcg/solver"
)

func TestAdjointGivesTheGradient(t *testing.T) {
	loop, plan := control.NewLoop(), make([]float64, control.Variables)
	for i := range plan {
		plan[i] = 2 * math.Sin(float64(i*i))
	}
	for range 3 {
		if _, err := solver.CheckGradient(loop.Cost, plan); err != nil {
			t.Error(err)
		}
		loop.Apply(plan)
	}
}

func TestATickAllocatesNothing(t *testing.T) {
	loop, plan, grad := control.NewLoop(), make([]float64, control.Variables), make([]float64, control.Variables)
	if allocs := testing.AllocsPerRun(10, func() { loop.Cost(grad, plan); loop.Apply(plan) }); allocs != 0 {
		t.Errorf("%g allocations", allocs)
	}
}
