package golang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

// fewKernels are those that an iteration on a few variables calls.
var fewKernels = []string{"Measure", "Advance", "Restart", "Step", "Blend", "Leverage", "MeasureBox", "AdvanceBox", "StepBox", "BlendBox"}

// fewWidths are the lengths that have straight-line code. Other lengths are padded with zeros.
var fewWidths = [2]int{2, 4}

// few writes package few. It never fuses, so it has the same bits on every CPU.
func few() *text.Source {
	s := text.NewSource("", "few", "math")
	for _, name := range fewKernels {
		k := formula.Kernels[slices.IndexFunc(formula.Kernels, func(k *formula.Kernel) bool { return k.Name == name })]
		fewKernel(s, k)
	}
	fewMatrix(s)
	return s
}

func fewKernel(s *text.Source, k *formula.Kernel) {
	s.Line("\n// %s %s.", k.Name, strings.Replace(k.Doc, " that is not NaN, or 0", "", 1))
	results := ""
	if len(k.Results) > 0 {
		results = "(" + text.Typed(k.Results, "float64") + ")"
	}
	s.Line("func (w Width) %s(%s) %s {", k.Name, text.List(text.Typed(k.Vectors, "*Vector"), text.Typed(k.Scalars, "float64")), results)
	var returns []string
	for _, r := range k.Results {
		if returns = append(returns, r.Name); r.Op == formula.Max {
			s.Line("var %sBits uint64", r.Name)
			returns[len(returns)-1] = "math.Float64frombits(" + r.Name + "Bits)"
		}
	}
	for i := range fewWidths[1] {
		if i == fewWidths[0] {
			s.Line("if w == Narrow {\nreturn %s\n}", strings.Join(returns, ", "))
		}
		s.Line("{\nconst i = %d", i)
		goFormula(s, k, mulAddOf("Unfused", k.Elem), func(step *formula.Node, a []string) {
			switch operator := map[bool]string{true: "=", false: "+="}[i == 0]; step.Op {
			case formula.Dot:
				s.Line("%s %s float64(%s * %s)", step.Name, operator, a[0], a[1])
			case formula.Sum:
				s.Line("%s %s %s", step.Name, operator, a[0])
			default: // magnitudes are in the order of their bits, which compare without a branch
				s.Line("%sBits = max(%[1]sBits, math.Float64bits(%s))", step.Name, a[0])
			}
		})
		s.Line("}")
	}
	if len(returns) > 0 {
		s.Line("return %s", strings.Join(returns, ", "))
	}
	s.Line("}")
}

// fewMatrix writes the two halves of a symmetric update, for each width.
func fewMatrix(s *text.Source) {
	each := func(n int, layout func(i int) string) (parts []string) {
		for i := range n {
			parts = append(parts, layout(i))
		}
		return parts
	}
	// A sum goes by halves, which shortens its chain of additions.
	dot := func(n int, a func(i int) string, b string) string {
		terms := each(n, func(i int) string { return fmt.Sprintf("float64(%s*%s%d)", a(i), b, i) })
		return "(" + strings.Join(terms[:n/2], " + ") + ") + (" + strings.Join(terms[n/2:], " + ") + ")"
	}
	named := func(name string) func(int) string { return func(i int) string { return fmt.Sprint(name, i) } }
	forWidths := func(body func(n int)) {
		s.Line("if w == Narrow {")
		body(fewWidths[0])
		s.Line("}")
		body(fewWidths[1])
		s.Line("}")
	}

	s.Line("\n// MulChange sets u ← Hy with y = g − gPrev, and returns yᵀu.")
	s.Line("func (w Width) MulChange(u *Vector, h *Matrix, g, gPrev *Vector) float64 {")
	forWidths(func(n int) {
		for i := range n {
			s.Line("y%d := g[%[1]d] - gPrev[%[1]d]", i)
		}
		for i := range n {
			s.Line("u%d := %s\nu[%[1]d] = u%[1]d", i, dot(n, func(j int) string { return fmt.Sprintf("h[%d]", fewWidths[1]*i+j) }, "y"))
		}
		s.Line("return %s", dot(n, named("u"), "y"))
	})

	s.Line("\n// RankTwo sets H ← τH + dvᵀ + vdᵀ with v = ad − bu, and then z ← Hg. It returns gᵀz.")
	s.Line("func (w Width) RankTwo(h *Matrix, z, d, u, g *Vector, tau, a, b float64) float64 {")
	forWidths(func(n int) {
		for i := range n {
			s.Line("d%d := d[%[1]d]\nv%[1]d := float64(a*d%[1]d) - float64(b*u[%[1]d])", i)
		}
		for i := range n {
			for j := range i + 1 {
				at, mirror := fewWidths[1]*i+j, fewWidths[1]*j+i
				s.Line("h%d%d := float64(tau*h[%d]) + (float64(d%[1]d*v%[2]d) + float64(v%[1]d*d%[2]d))\nh[%[3]d] = h%[1]d%[2]d", i, j, at)
				if i != j {
					s.Line("h[%d] = h%d%d", mirror, i, j)
				}
			}
		}
		for i := range n {
			s.Line("g%d := g[%[1]d]", i)
		}
		for i := range n {
			s.Line("z%d := %s\nz[%[1]d] = z%[1]d", i, dot(n, func(j int) string { return fmt.Sprintf("h%d%d", max(i, j), min(i, j)) }, "g"))
		}
		s.Line("return %s", dot(n, named("z"), "g"))
	})
}
