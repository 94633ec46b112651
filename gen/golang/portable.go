package golang

import (
	"fmt"
	"math"
	"strings"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

// fusedMulAdd is the layout of ab + c, rounded once.
func fusedMulAdd(t formula.Type) string {
	if t == formula.Float32 {
		return "FMA32(%s, %s, %s)"
	}
	return "math.FMA(%s, %s, %s)"
}

var goBackends = []string{"Go", "Unfused"}

// mulAddOf is the layout of ab + c on one of the goBackends.
func mulAddOf(backend string, t formula.Type) string {
	if backend == "Unfused" {
		return t.Name + "(%s*%s) + %s"
	}
	return fusedMulAdd(t)
}

// portable writes each kernel in Go, twice: with fused multiply-adds, which
// gives the bits of the assembly, and without, for CPUs that would emulate them.
func portable() *text.Source {
	s := text.NewSource("", "vec", "math")
	for _, k := range formula.Kernels {
		for _, backend := range goBackends {
			portableKernel(s, k, backend)
		}
	}
	return s
}

// portableKernel follows the order of summation that package formula lays down.
func portableKernel(s *text.Source, k *formula.Kernel, backend string) {
	mulAdd := mulAddOf(backend, k.Elem)
	s.Line("\nfunc %s%s%s {", unexported(k.Name), backend, goSignature(k))
	s.Line("n := len(%s)", k.Vectors[0].Name)
	if rest := k.Vectors[1:]; len(rest) > 0 {
		s.Line("%s = %s", text.Each("{name}", rest), text.Each("{name}[:n]", rest))
	}
	if len(k.Results) == 0 {
		s.Line("for i := range n {")
		portableFormula(s, k, mulAdd)
		s.Line("}\n}")
		return
	}
	s.Line("var %s [%d]%s", text.Each("{name}Lanes", k.Results), k.Lanes, k.Elem.Name)
	s.Line("i := uint(0)")
	if k.Halved {
		portableHalves(s, k, mulAdd)
	}
	s.Line("for w := firstWidth(n, %d); ; w /= 2 {", k.Lanes)
	s.Line("for end := uint(n) &^ (w - 1); i < end && i < uint(n); i++ {")
	s.Line("lane := i & (w - 1) %% %d", k.Lanes)
	portableFormula(s, k, mulAdd)
	s.Line("}\nif w == 1 {\nreturn %s\n}", text.Each("{name}Lanes[0]", k.Results))
	s.Line("for lane := range w / 2 {")
	for _, r := range k.Results {
		if r.Op == formula.Max {
			s.Line("%[1]sLanes[lane] = max(%[1]sLanes[lane], %[1]sLanes[lane+w/2])", r.Name)
		} else {
			s.Line("%[1]sLanes[lane] += %[1]sLanes[lane+w/2]", r.Name)
		}
	}
	s.Line("}\n}\n}")
}

// portableHalves unrolls the main loop of each half over its lanes.
func portableHalves(s *text.Source, k *formula.Kernel, mulAdd string) {
	group := k.Lanes / 2
	for _, first := range []int{0, group} {
		s.Line("for ; i < uint(n)/%d*%d; i += %d {", k.Lanes, first+group, group)
		s.Line("%s := %s", text.Each("{name}", k.Vectors), text.Each(fmt.Sprintf("(*[%d]%s)({name}[i:])", group, k.Elem.Name), k.Vectors))
		for i := range group {
			s.Line("{\nconst i, lane = %d, %d", i, first+i)
			portableFormula(s, k, mulAdd)
			s.Line("}")
		}
		s.Line("}")
	}
}

var bitOperators = map[formula.Op]string{
	formula.And: "&", formula.Or: "|", formula.Xor: "^", formula.AddBits: "+", formula.SubBits: "-",
	formula.ShiftLeft: "<<", formula.ShiftRight: ">>",
}

// portableFormula writes the formula for element i, whose reductions go to a lane.
func portableFormula(s *text.Source, k *formula.Kernel, mulAdd string) {
	goFormula(s, k, mulAdd, func(step *formula.Node, a []string) {
		switch acc := step.Name + "Lanes[lane]"; step.Op {
		case formula.Dot:
			s.Line("%s = "+mulAdd, acc, a[0], a[1], acc)
		case formula.Sum:
			s.Line("%s += %s", acc, a[0])
		default:
			s.Line("if %s > %s {\n%[2]s = %[1]s\n}", a[0], acc)
		}
	})
}

// goFormula writes the formula for element i. It leaves each reduction to reduce, with the names of its arguments.
func goFormula(s *text.Source, k *formula.Kernel, mulAdd string, reduce func(step *formula.Node, args []string)) {
	steps := k.Steps()
	names := map[*formula.Node]string{}
	for _, scalar := range k.Scalars {
		names[scalar] = scalar.Name
	}
	for _, c := range k.Constants {
		names[c] = literal(c)
	}
	for _, v := range k.Vectors {
		if formula.Reads(steps, v) {
			names[v] = v.Name + "i"
			s.Line("%si := %s", v.Name, convert(v.Name+"[i]", k.Storage(v.Name), k.Elem))
		}
	}
	for i, step := range steps {
		a := make([]string, len(step.Args))
		for j, arg := range step.Args {
			a[j] = names[arg]
		}
		bits := func(j int) string {
			if step.Args[j].Op == formula.Constant {
				return fmt.Sprintf("%#x", step.Args[j].Bits)
			}
			return "math.Float64bits(" + a[j] + ")"
		}
		v := fmt.Sprint("v", i)
		names[step] = v
		switch step.Op {
		case formula.Add:
			s.Line("%s := %s + %s", v, a[0], a[1])
		case formula.Sub:
			s.Line("%s := %s - %s", v, a[0], a[1])
		case formula.Mul:
			s.Line("%s := %s(%s * %s)", v, k.Elem.Name, a[0], a[1])
		case formula.Div:
			s.Line("%s := %s / %s", v, a[0], a[1])
		case formula.Sqrt:
			s.Line("%s := math.Sqrt(%s)", v, a[0])
		case formula.IfLess:
			s.Line("%s := %s\nif %s < %s {\n%[1]s = %[5]s\n}", v, a[3], a[0], a[1], a[2])
		case formula.Abs:
			s.Line("%s := math.Abs(%s)", v, a[0])
		case formula.Lesser:
			s.Line("%s := %s\nif %s < %[1]s {\n%[1]s = %[3]s\n}", v, a[1], a[0])
		case formula.Greater:
			s.Line("%s := %s\nif %s > %[1]s {\n%[1]s = %[3]s\n}", v, a[1], a[0])
		case formula.Where:
			s.Line("%s := %s\nif %s == 0 {\n%[1]s = 0\n}", v, a[1], a[0])
		case formula.Root:
			s.Line("%s := math.Float64frombits((%s - %s + %s) >> 1)", v, bits(0), bits(1), bits(2))
		case formula.And, formula.Or, formula.Xor, formula.AddBits, formula.SubBits:
			s.Line("%s := math.Float64frombits(%s %s %s)", v, bits(0), bitOperators[step.Op], bits(1))
		case formula.ShiftLeft, formula.ShiftRight:
			s.Line("%s := math.Float64frombits(%s %s %d)", v, bits(0), bitOperators[step.Op], step.Bits)
		case formula.MulAdd:
			layout := mulAdd
			if step.ExactProduct && mulAdd != fusedMulAdd(k.Elem) {
				layout = "mulAddExactProduct(%s, %s, %s)"
			}
			s.Line("%s := "+layout, v, a[0], a[1], a[2])
		case formula.MulSub:
			s.Line("%s := "+mulAdd, v, a[0], a[1], "-"+a[2])
		case formula.Dot, formula.Sum, formula.Max:
			reduce(step, a)
		case formula.Store:
			s.Line("%s[i] = %s", step.Name, convert(a[0], k.Elem, k.Storage(step.Name)))
		case formula.Touch:
			s.Line("%s = %s", text.Each("_", step.Args), strings.Join(a, ", "))
		}
	}
}

// literal writes a constant. Go's own have no −0, infinity or NaN.
func literal(c *formula.Node) string {
	x := math.Float64frombits(c.Bits)
	if math.IsNaN(x) || math.IsInf(x, 0) || x == 0 && math.Signbit(x) {
		return fmt.Sprintf("math.Float64frombits(%#x)", c.Bits)
	}
	return fmt.Sprintf("float64(%v)", x)
}

func convert(value string, from, to formula.Type) string {
	if from == to {
		return value
	}
	return to.Name + "(" + value + ")"
}
