package progress

import (
	"math"

	"github.com/hybridcg/hybridcg/solver/internal/scalar"
)

const (
	// spreads is the noise, as a multiple of the range of a probe's values. A run draws many more than a probe does.
	spreads = 4
	// Beyond this multiple of their least difference, only that counts: at the edge of a jump, some of them agree.
	lopsided = 1000
	// So do they where large terms cancel. Their rounding is at most this share of their size.
	cancelling = 1e-14
	// mostBlur is the share of noise in a slope beyond which a search finds nothing by it.
	mostBlur = 0.25
)

// A Probe sums up evaluations at the iterate's neighbours.
type Probe struct {
	first, last, low, high float64 // of f
	closest                float64 // the least difference of a value from the first or the one before
	scatter, blur          float64
	lever                  float64
	neighbours             int // one alone may lie across a jump
}

// NewProbe begins with f at the iterate. A gradient times lever, n‖x‖∞² over a
// distance in which that gradient vanishes, is the size of a parabola's terms.
func NewProbe(f, lever float64) Probe {
	return Probe{first: f, last: f, low: f, high: f, closest: math.MaxFloat64, lever: lever}
}

// Add takes a neighbour's f, the Norm of its gradient less the iterate's, and the relative change of the slope along d.
func (p *Probe) Add(f, scatter, blur float64) {
	p.neighbours++
	p.closest = min(p.closest, math.Abs(f-p.last), math.Abs(f-p.first))
	p.last, p.low, p.high = f, min(p.low, f), max(p.high, f)
	p.scatter, p.blur = max(p.scatter, scatter), max(p.blur, blur)
}

// Probed learns from a probe, and says whether the run is to be given up.
func (m *Monitor) Probed(p *Probe, evaluations int) Status {
	level, cancelled := spreads*(p.high-p.low), cancelling*m.origin.Norm*p.lever
	if !(level <= lopsided*p.closest || level <= cancelled && scalar.Finite(cancelled)) {
		level = spreads * p.closest
	}
	if p.neighbours > 1 && level > m.tie(p.first) && !m.lapsed(level, p.first) {
		m.noise.measured = level
		m.LearnNoise(level, p.first)
	}
	if !m.Stagnating(evaluations) {
		return Going
	}
	idle := evaluations - m.watch.gainAt
	m.watch.doubtAt += idle
	// The scaled gradient may still fall where the norm is all noise.
	if (p.scatter > m.watch.norm || p.blur > mostBlur) && (m.ScaledGrad == 0 || idle > 3*doubt) {
		return m.Diagnose()
	}
	return Going
}
