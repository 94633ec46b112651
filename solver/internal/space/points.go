package space

// points rotates three buffers among the iterate, the trial and the best point,
// so that an iteration copies none of them. One buffer may be the caller's x.
type points struct {
	buffers              [3][]float64
	current, trial, best int
	callers              []float64
	borrowed             bool // that is the last buffer
}

// The start is in the last buffer, so that the aligned ones do most of the work.
const start = 2

func (p *points) begin(x []float64, borrow bool) {
	if p.callers, p.borrowed = x, borrow; borrow {
		p.buffers[start] = x
	}
	p.current, p.trial, p.best = start, start, start
}

func (p *points) release() {
	if p.callers = nil; p.borrowed {
		p.buffers[start] = nil
	}
}

func (p *points) x() []float64      { return p.buffers[p.current] }
func (p *points) xTrial() []float64 { return p.buffers[p.trial] }

// newTrial returns a buffer for the next trial: one that holds nothing of value.
func (p *points) newTrial() []float64 {
	p.trial = int(firstFree[(1<<(p.current&3)|1<<(p.best&3))&7])
	return p.buffers[p.trial]
}

// firstFree is the first buffer that is not in a set of them.
var firstFree = [8]uint8{0, 1, 0, 2, 0, 1, 0, 0}

// publish puts the best point in the caller's x, and keeps the iterate.
func (p *points) publish() {
	if !p.borrowed {
		copy(p.callers, p.buffers[p.best])
	}
	if !p.borrowed || p.best == start {
		return
	}
	if p.current == start {
		copy(p.newTrial(), p.callers)
		p.current = p.trial
	}
	copy(p.callers, p.buffers[p.best])
	p.best = start
}
