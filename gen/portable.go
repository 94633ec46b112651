package main

import (
	"fmt"
	"strings"
)

const fusedMulAdd = "math.FMA(%s, %s, %s)"

// portable writes each kernel in Go, twice: with fused multiply-adds, which
// gives the bits of the assembly, and without, for CPUs that would emulate them.
func portable() *source {
	s := newSource("", "vec", "math")
	for _, k := range kernels {
		portableKernel(s, k, "Go", fusedMulAdd)
		portableKernel(s, k, "Unfused", "float64(%s*%s) + %s")
	}
	return s
}

// portableKernel follows the order of a sweep.
func portableKernel(s *source, k *kernel, backend, mulAdd string) {
	s.line("\nfunc %s%s%s {", k.unexported(), backend, k.goSignature())
	s.line("n := len(%s)", k.vectors[0].name)
	if rest := k.vectors[1:]; len(rest) > 0 {
		s.line("%s = %s", each("{name}", rest), each("{name}[:n]", rest))
	}
	if len(k.results) == 0 {
		s.line("for i := range n {")
		portableFormula(s, k, mulAdd)
		s.line("}\n}")
		return
	}
	s.line("var %s [%d]float64", each("{name}Lanes", k.results), k.lanes)
	s.line("i := uint(0)")
	if k.halved {
		portableHalves(s, k, mulAdd)
	}
	s.line("for w := firstWidth(n, %d); ; w /= 2 {", k.lanes)
	s.line("for end := uint(n) &^ (w - 1); i < end && i < uint(n); i++ {")
	s.line("lane := i & (w - 1) %% %d", k.lanes)
	portableFormula(s, k, mulAdd)
	s.line("}\nif w == 1 {\nreturn %s\n}", each("{name}Lanes[0]", k.results))
	s.line("for lane := range w / 2 {")
	for _, r := range k.results {
		if r.op == opMax {
			s.line("%[1]sLanes[lane] = max(%[1]sLanes[lane], %[1]sLanes[lane+w/2])", r.name)
		} else {
			s.line("%[1]sLanes[lane] += %[1]sLanes[lane+w/2]", r.name)
		}
	}
	s.line("}\n}\n}")
}

// portableHalves unrolls the main loop of each half over its lanes.
func portableHalves(s *source, k *kernel, mulAdd string) {
	group := k.lanes / 2
	for _, first := range []int{0, group} {
		s.line("for ; i < uint(n)/%d*%d; i += %d {", k.lanes, first+group, group)
		s.line("%s := %s", each("{name}", k.vectors), each(fmt.Sprintf("(*[%d]float64)({name}[i:])", group), k.vectors))
		for i := range group {
			s.line("{\nconst i, lane = %d, %d", i, first+i)
			portableFormula(s, k, mulAdd)
			s.line("}")
		}
		s.line("}")
	}
}

func portableFormula(s *source, k *kernel, mulAdd string) {
	steps := k.steps()
	names := map[*node]string{}
	for _, scalar := range k.scalars {
		names[scalar] = scalar.name
	}
	for _, v := range k.vectors {
		if reads(steps, v) {
			names[v] = v.name + "i"
			s.line("%si := %[1]s[i]", v.name)
		}
	}
	for i, step := range steps {
		a := make([]string, len(step.args))
		for j, arg := range step.args {
			a[j] = names[arg]
		}
		v, acc := fmt.Sprint("v", i), step.name+"Lanes[lane]"
		names[step] = v
		switch step.op {
		case opAdd:
			s.line("%s := %s + %s", v, a[0], a[1])
		case opSub:
			s.line("%s := %s - %s", v, a[0], a[1])
		case opMul:
			s.line("%s := float64(%s * %s)", v, a[0], a[1])
		case opAbs:
			s.line("%s := math.Abs(%s)", v, a[0])
		case opMulAdd:
			s.line("%s := "+mulAdd, v, a[0], a[1], a[2])
		case opMulSub:
			s.line("%s := "+mulAdd, v, a[0], a[1], "-"+a[2])
		case opDot:
			s.line("%s = "+mulAdd, acc, a[0], a[1], acc)
		case opSum:
			s.line("%s += %s", acc, a[0])
		case opMax:
			s.line("if %s > %s {\n%[2]s = %[1]s\n}", a[0], acc)
		case opStore:
			s.line("%s[i] = %s", step.name, a[0])
		case opTouch:
			s.line("%s = %s", each("_", step.args), strings.Join(a, ", "))
		}
	}
}
