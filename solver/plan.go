package solver

import (
	"github.com/hybridcg/hybridcg/internal/memlimit"
	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/internal/curvature"
	"github.com/hybridcg/hybridcg/solver/internal/metric"
	"github.com/hybridcg/hybridcg/solver/internal/space"
)

const (
	// fewVariables is the most for which memory pays from the first step: those of a fit.
	fewVariables = 50
	mostSteps    = 30
	// budget is the size, in float64s, beyond which automatic choices add no vectors to the five of the iteration.
	budget = 5e7
)

// A planner chooses what the metric learns.
type planner struct {
	memory         int // as in Settings, but negative where 0 means none
	scaling        Scaling
	preconditioned bool

	measures    bool // the run may measure the curvature
	scalesStart bool // and also the scale at the start
	small       bool // a matrix of all the variables is cheap

	// spare is the steps of memory that this rank can afford beside the scale, or −1 if not even that.
	spare float64
}

func newPlanner(set *Settings, n int) planner {
	p := planner{memory: set.Memory, scaling: set.Scaling, preconditioned: set.Preconditioner != nil}
	if p.scaling == ScalingAuto && (set.Rule != nil || set.Memory < 0) {
		p.scaling = ScalingOff
	}
	if p.memory == 0 && set.Rule != nil {
		p.memory = -1
	}
	tolerances := set.tolerances()
	p.measures = tolerances.Verifies() || p.memory >= 0 || p.scaling != ScalingOff
	p.scalesStart = p.measures && set.Scaling != ScalingOff && !p.preconditioned && set.FirstTrial == FirstAuto
	p.small = n <= curvature.DenseUpTo && set.Combine == nil
	vectors := budget/float64(max(n, 1)) - space.Vectors - metric.ScaleVectors
	if p.preconditioned {
		vectors--
	}
	if p.spare = min(vectors/metric.StepVectors(n), mostSteps); p.spare < 1 {
		p.spare = -1
	}
	if p.memory > 0 { // the caller has set the budget aside
		p.spare = 0
	}
	return p
}

// plan chooses for the given number of variables, over all ranks.
func (p *planner) plan(size, spare float64) metric.Plan {
	plan := metric.Plan{Steps: max(p.memory, 0), Scale: p.scaling == ScalingOn || p.scaling == ScalingAuto && spare >= 0}
	if p.memory == 0 {
		plan.Steps = int(max(0, min(usefulSteps(size), spare)))
		plan.Wait = p.scaling != ScalingOn && (size > fewVariables || p.preconditioned)
	}
	plan.Matrix = p.measures && p.small
	plan.Dense = p.memory == 0 && p.small && size <= metric.DenseUpTo && !p.preconditioned
	return plan
}

// usefulSteps lets the memory of a fit span its variables. Beyond that, more steps save less than they cost.
func usefulSteps(size float64) float64 {
	switch {
	case size <= fewVariables:
		return min(2*size, size+2, mostSteps)
	case size <= 250:
		return 12
	}
	return 8
}

// room returns the most that a rank of n variables may need. Automatic choices take only what the program can spare.
func (p *planner) room(set *Settings, n int) (metric.Plan, error) {
	size, vectors := float64(n), float64(space.Vectors)
	if set.Combine != nil {
		size = max(size, fewVariables)
	}
	if set.bounded() {
		vectors += space.BoxVectors
	}
	least := p.plan(size, -1).Bytes(n, p.preconditioned)
	needed := vec.Bytes(vectors, n) + least
	if !memlimit.Fits(needed) {
		return metric.Plan{}, invalid("n = %d with Settings.Memory = %d needs %.3g GB, more than this system can allocate", n, max(set.Memory, 0), needed/1e9)
	}
	plan := p.plan(size, p.spare)
	optional := plan.Bytes(n, p.preconditioned) - least
	for granted := memlimit.Grant(needed, optional); optional > granted; optional = plan.Bytes(n, p.preconditioned) - least {
		if p.spare--; p.spare < 1 {
			p.spare = -1
		}
		plan = p.plan(size, p.spare)
	}
	return plan, nil
}
