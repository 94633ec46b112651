package machine

import (
	"slices"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// A worker is the state of one goroutine.
type worker struct {
	*Machine
	registers [][]float64
	length    int       // of the temporaries
	sums      []float64 // of a stripe
	checksum  float64   // 0, or NaN once a residual or a derivative was not finite
}

var ones = slices.Repeat([]float64{1}, maxStripe)

func newWorker(m *Machine, slab []float64) worker {
	views := len(m.program.Views)
	w := worker{Machine: m, registers: make([][]float64, views+m.program.Temporaries), sums: make([]float64, m.program.Sums)}
	for k := range m.program.Temporaries {
		w.registers[views+k] = slab[k*m.stripe:][:0:m.stripe]
	}
	return w
}

func (w *worker) runChunk(k int) {
	c := &w.chunks[k]
	clear(c.sums)
	clear(c.shared)
	shared := c.shared
	if len(w.chunks) == 1 {
		shared = w.sharedSpan(w.grad)
	}
	first := k * w.chunkRows
	for lo, end := first, first+min(w.chunkRows, w.Rows-first); lo < end; {
		hi := lo + min(w.stripe, end-lo)
		if w.r != nil {
			w.runResiduals(lo, hi)
		} else {
			w.runStripe(lo, hi, w.sums, shared)
			for j, sum := range w.sums {
				c.sums[j].add(sum)
			}
		}
		lo = hi
	}
}

func (w *worker) runResiduals(lo, hi int) {
	var jac []float64
	if w.jac != nil {
		jac = w.jac[lo*w.Variables : hi*w.Variables]
	}
	if w.sparse {
		clear(jac)
	}
	w.runStripe(lo, hi, nil, jac)
	w.checksum += 0 * (w.Backend.Total(w.r[lo:hi]) + w.Backend.Total(jac))
}

// pointAt makes the registers those of the rows from lo up to hi.
func (w *worker) pointAt(lo, hi int) {
	views := w.program.Views
	for k := range views {
		switch v := &views[k]; v.Of {
		case schedule.Data:
			w.registers[k] = w.Data[v.Source][lo:hi]
		case schedule.X:
			w.registers[k] = w.x[v.At+lo : v.At+hi]
		case schedule.Grad:
			if w.grad != nil {
				w.registers[k] = w.grad[v.At+lo : v.At+hi]
			}
		case schedule.Residuals:
			w.registers[k] = w.r[lo:hi]
		case schedule.Ones:
			w.registers[k] = ones[:hi-lo]
		}
	}
	if w.length != hi-lo {
		w.length = hi - lo
		for k := len(views); k < len(w.registers); k++ {
			w.registers[k] = w.registers[k][:w.length]
		}
	}
}

// runStripe runs the steps on the rows from lo up to hi. The derivatives are the gradient
// of the shared variables, or those rows of the Jacobian.
func (w *worker) runStripe(lo, hi int, sums, derivatives []float64) {
	w.pointAt(lo, hi)
	b, r, s, steps := w.Backend, w.registers, w.scalars, w.steps
	for i := range steps {
		step := &steps[i]
		in, c := &step.In, &step.S
		switch step.Kernel {
		case schedule.Affine:
			b.Affine(r[step.Dst], r[in[0]], s[c[0]], s[c[1]], s[c[2]])
		case schedule.Combine2:
			b.Combine2(r[step.Dst], r[in[0]], r[in[1]], s[c[0]], s[c[1]], s[c[2]], s[c[3]])
		case schedule.Combine3:
			b.Combine3(r[step.Dst], r[in[0]], r[in[1]], r[in[2]], s[c[0]], s[c[1]], s[c[2]], s[c[3]])
		case schedule.Product:
			b.Product(r[step.Dst], r[in[0]], r[in[1]], s[c[0]], s[c[1]], s[c[2]], s[c[3]])
		case schedule.AddProduct:
			b.AddProduct(r[step.Dst], r[in[0]], r[in[1]], r[in[2]], s[c[0]], s[c[1]], s[c[2]], s[c[3]])
		case schedule.Quotient:
			b.Quotient(r[step.Dst], r[in[0]], r[in[1]], s[c[0]], s[c[1]], s[c[2]], s[c[3]])
		case schedule.Reciprocal:
			b.Reciprocal(r[step.Dst], r[in[0]], s[c[0]], s[c[1]], s[c[2]], s[c[3]])
		case schedule.AtLeast:
			b.AtLeast(r[step.Dst], r[in[0]], s[c[0]], s[c[1]], s[c[2]])
		case schedule.Larger:
			b.Larger(r[step.Dst], r[in[0]], r[in[1]], s[c[0]], s[c[1]])
		case schedule.Call:
			call(b, step.Op, r[step.Dst], r[in[0]], r[in[step.Inputs-1]])
		case schedule.Total:
			sums[c[0]] = b.Total(r[in[0]])
		case schedule.Dots1:
			out := sums[c[0]:][:2]
			out[0], out[1] = b.Dots1(r[in[0]], r[in[1]])
		case schedule.Dots2:
			out := sums[c[0]:][:3]
			out[0], out[1], out[2] = b.Dots2(r[in[0]], r[in[1]], r[in[2]])
		case schedule.Dots3:
			out := sums[c[0]:][:4]
			out[0], out[1], out[2], out[3] = b.Dots3(r[in[0]], r[in[1]], r[in[2]], r[in[3]])
		case schedule.Moments:
			out := sums[c[0]:][:4]
			out[0], out[1], out[2], out[3] = b.Moments(r[in[0]], r[in[1]], r[in[2]], r[in[3]])
		case schedule.Count, schedule.Gather, schedule.MulVec:
			w.read(step, lo)
		case schedule.Scatter, schedule.MulTransVec:
			w.addToGradient(step, lo, derivatives[step.At-w.sharedFrom:][:step.Len])
		default:
			w.writeJacobian(step, lo, derivatives)
		}
	}
}

// call applies a function by its kernel, or one number at a time if it has none.
func call(b vec.Backend, op graph.Op, dst, x, y []float64) {
	switch op {
	case graph.Exp:
		b.Exp(dst, x)
	case graph.Expm1:
		b.Expm1(dst, x)
	case graph.Log:
		b.Log(dst, x)
	case graph.Log1p:
		b.Log1p(dst, x)
	case graph.Sqrt:
		b.Sqrt(dst, x)
	case graph.Sin:
		b.Sin(dst, x)
	case graph.Cos:
		b.Cos(dst, x)
	case graph.Tanh:
		b.Tanh(dst, x)
	case graph.Sigmoid:
		b.Sigmoid(dst, x)
	case graph.Softplus:
		b.Softplus(dst, x)
	case graph.Abs:
		b.Abs(dst, x)
	case graph.Sign:
		b.Sign(dst, x)
	case graph.StrongMul:
		b.StrongMul(dst, x, y)
	default:
		for i := range dst {
			dst[i] = op.Eval(x[i], y[i])
		}
	}
}
