package machine

import (
	"math"

	"github.com/hybridcg/hybridcg/internal/vec"
	"github.com/hybridcg/hybridcg/solver/expr/internal/graph"
	"github.com/hybridcg/hybridcg/solver/expr/internal/schedule"
)

// An instruction is a step with pointers in place of indices. On a short stripe, looking
// those up would take as long as the kernel.
type instruction struct {
	kernel schedule.Kernel
	dst    *[]float64
	v      [4]*[]float64
	s      [4]*float64
	sums   *[4]float64
	*schedule.Step
}

func link(steps []schedule.Step, registers [][]float64, scalars, sums []float64) []instruction {
	instructions := make([]instruction, len(steps))
	for i := range steps {
		step, in := &steps[i], &instructions[i]
		in.kernel, in.dst, in.Step = step.Kernel, &registers[step.Dst], step
		for k := range in.v {
			in.v[k], in.s[k] = &registers[step.In[k]], &scalars[step.S[k]]
		}
		if len(sums) > 0 {
			in.sums = (*[4]float64)(sums[step.Sums:])
		}
	}
	return instructions
}

// runStripe runs instructions on the rows at which w points. The derivatives are the gradient
// of the shared variables, or those rows of the Jacobian.
func (w *worker) runStripe(instructions []instruction, derivatives []float64) {
	b := w.Backend
	for i := range instructions {
		switch in := &instructions[i]; in.kernel {
		case schedule.Affine:
			b.Affine(*in.dst, *in.v[0], *in.s[0], *in.s[1], *in.s[2])
		case schedule.Combine2:
			b.Combine2(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.Combine3:
			b.Combine3(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.Product:
			b.Product(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.AddProduct:
			b.AddProduct(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.AddProduct2:
			b.AddProduct2(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.v[3], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.RootOfProduct:
			b.RootOfProduct(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.RootOfAddProduct:
			b.RootOfAddProduct(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.AffineSums:
			in.sums[0], in.sums[1] = b.AffineSums(*in.dst, *in.v[0], *in.s[0], *in.s[1], *in.s[2])
		case schedule.Combine2Sums:
			in.sums[0], in.sums[1] = b.Combine2Sums(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.Combine3Sums:
			in.sums[0], in.sums[1] = b.Combine3Sums(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.ProductSums:
			in.sums[0], in.sums[1] = b.ProductSums(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.AddProductSums:
			in.sums[0], in.sums[1] = b.AddProductSums(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.AddProduct2Sums:
			in.sums[0], in.sums[1] = b.AddProduct2Sums(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.v[3], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.RootOfProductSums:
			in.sums[0], in.sums[1] = b.RootOfProductSums(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.RootOfAddProductSums:
			in.sums[0], in.sums[1] = b.RootOfAddProductSums(*in.dst, *in.v[0], *in.v[1], *in.v[2], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.Quotient:
			b.Quotient(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.Reciprocal:
			b.Reciprocal(*in.dst, *in.v[0], *in.s[0], *in.s[1], *in.s[2], *in.s[3])
		case schedule.AtLeast:
			shift, floor := *in.s[1], *in.s[2]
			if math.IsNaN(floor) { // which the kernel would drop
				shift = floor
			}
			b.AtLeast(*in.dst, *in.v[0], *in.s[0], shift, floor)
		case schedule.Larger:
			b.Larger(*in.dst, *in.v[0], *in.v[1], *in.s[0], *in.s[1])
		case schedule.Call:
			call(b, in.Op, *in.dst, *in.v[0], in.v[1])
		case schedule.Total:
			in.sums[0] = b.Total(*in.v[0])
		case schedule.Dots1:
			in.sums[0], in.sums[1] = b.Dots1(*in.v[0], *in.v[1])
		case schedule.Dots2:
			in.sums[0], in.sums[1], in.sums[2] = b.Dots2(*in.v[0], *in.v[1], *in.v[2])
		case schedule.Dots3:
			in.sums[0], in.sums[1], in.sums[2], in.sums[3] = b.Dots3(*in.v[0], *in.v[1], *in.v[2], *in.v[3])
		case schedule.Moments:
			in.sums[0], in.sums[1], in.sums[2], in.sums[3] = b.Moments(*in.v[0], *in.v[1], *in.v[2], *in.v[3], *in.s[0], *in.s[1])
		case schedule.Count, schedule.Gather, schedule.MulVec:
			w.read(in)
		case schedule.Scatter, schedule.MulTransVec:
			w.addToGradient(in, derivatives[in.At-w.sharedFrom:][:in.Len])
		default:
			w.writeJacobian(in, derivatives[in.At:])
		}
	}
}

// call applies a function by its kernel, or one number at a time if it has none.
func call(b vec.Backend, op graph.Op, dst, x []float64, y *[]float64) {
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
		b.StrongMul(dst, x, *y)
	case graph.Whole:
		b.Whole(dst, x)
	case graph.Pow:
		for i, exponent := range *y {
			dst[i] = op.Eval(x[i], exponent)
		}
	default:
		f := op.Function()
		for i, x := range x {
			dst[i] = f(x)
		}
	}
}
