package space

// points rotates three buffers among the iterate, the trial and the best point,
// so that an iteration copies none of them. One buffer is the caller's x.
type points struct {
	buffers              [3][]float64
	current, trial, best int
}

// caller comes last, so that the aligned buffers do most of the work.
const caller = 2

func (p *points) begin(x []float64) {
	p.buffers[caller] = x
	p.current, p.trial, p.best = caller, caller, caller
}

func (p *points) x() []float64      { return p.buffers[p.current] }
func (p *points) xTrial() []float64 { return p.buffers[p.trial] }

// newTrial returns a buffer for the next trial: one that holds nothing of value.
func (p *points) newTrial() []float64 {
	p.trial = 0
	for p.trial == p.current || p.trial == p.best {
		p.trial++
	}
	return p.buffers[p.trial]
}

// publish puts the best point in the caller's x, and keeps the iterate.
func (p *points) publish() {
	if p.best == caller {
		return
	}
	x, best := p.buffers[caller], p.buffers[p.best]
	if p.current == caller {
		copy(p.newTrial(), x)
		p.current = p.trial
	}
	copy(x, best)
	p.best = caller
}
