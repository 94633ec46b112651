package golang

import (
	"fmt"
	"slices"

	"github.com/hybridcg/hybridcg/gen/formula"
	"github.com/hybridcg/hybridcg/gen/text"
)

// dispatch writes the checked entries of each kernel: methods of Backend and of Team.
func dispatch(sets []string) *text.Source {
	s := text.NewSource("", "vec", "math", "unsafe", "", module, module+"/internal/abi", module+"/internal/race")
	for _, k := range formula.Kernels {
		if !hasJob(k) {
			entry(s, k, sets, "b Backend", "", func() { blockByBlock(s, k) })
			continue
		}
		entry(s, k, sets, "b Backend", "", func() { runJob(s, k, "j :=", "j.serial()") })
		// Passing the slices on to Backend's method would cost as much as a short kernel.
		entry(s, k, sets, "team *Team", "b := team.Backend", func() { runJob(s, k, "team.job =", "team.run()") })
	}
	return s
}

// entry checks the lengths and runs one block at once, or several by the code that long writes.
func entry(s *text.Source, k *formula.Kernel, sets []string, receiver, prologue string, long func()) {
	s.Line("\n// %s %s.", k.Name, k.Doc)
	s.Line("func (%s) %s%s {", receiver, k.Name, goSignature(k))
	if prologue != "" {
		s.Line("%s", prologue)
	}
	first := k.Vectors[0].Name
	s.Line("n := len(%s)", first)
	for _, v := range k.Vectors[1:] {
		s.Line("if len(%s) != n {\npanic(mismatch(%q, n, %[1]q, len(%[1]s)))\n}", v.Name, first)
	}
	s.Line("if n > Block {")
	long()
	s.Line("}")
	for _, v := range k.Vectors {
		if k.Writes(v) {
			s.Line("race.Write(%s)", v.Name)
		} else {
			s.Line("race.Read(%s)", v.Name)
		}
	}
	s.Line("switch b%s {", ifStreamed(k, "&^streaming"))
	for _, set := range sets {
		args := text.List("abi.Key{}", text.Each("unsafe.SliceData({name})", k.Vectors), "n", text.Each("{name}", k.Scalars), ifStreamed(k, "b&streaming != 0"))
		s.Line("case %s:\n%s hybridcg.%s%[1]s(%[4]s)", set, assign(k), k.Name, args)
	}
	s.Line("case Go:\n%s %sGo(%s)", assign(k), unexported(k.Name), args(k))
	s.Line("default:\n%s %sUnfused(%s)\n}", assign(k), unexported(k.Name), args(k))
	if k.NaNFrom != "" {
		s.Line("if math.IsNaN(%s) {\n%s = %[1]s\n}", k.NaNFrom, k.Results[len(k.Results)-1].Name)
	}
	if len(k.Results) > 0 {
		s.Line("return %s", text.Each("{name}", k.Results))
	}
	s.Line("}")
}

// hasJob reports whether a job, which holds float64s, can stand for a call of k.
func hasJob(k *formula.Kernel) bool {
	return !slices.ContainsFunc(k.Vectors, func(v *formula.Node) bool { return k.Storage(v.Name) != formula.Float64 })
}

// blockByBlock runs a kernel that has no job, and whose results are sums.
func blockByBlock(s *text.Source, k *formula.Kernel) {
	s.Line("for lo := 0; lo < n; lo += Block {\nhi := min(lo+Block, n)")
	call := fmt.Sprintf("b.%s(%s)", k.Name, text.List(text.Each("{name}[lo:hi]", k.Vectors), text.Each("{name}", k.Scalars)))
	if len(k.Results) > 0 {
		call = text.Each("r{i}", k.Results) + " := " + call
	}
	s.Line("%s", call)
	for i, r := range k.Results {
		s.Line("%s += r%d", r.Name, i)
	}
	s.Line("}\nreturn %s", text.Each("{name}", k.Results))
}

// jobs writes what it takes to run any kernel block by block, alone or in a Team.
func jobs() *text.Source {
	s := text.NewSource("", "vec")
	s.Line("\nconst (")
	kernels := slices.DeleteFunc(slices.Clone(formula.Kernels), func(k *formula.Kernel) bool { return !hasJob(k) })
	for i, k := range kernels {
		if i == 0 {
			s.Line("%sKernel kernel = iota", unexported(k.Name))
		} else {
			s.Line("%sKernel", unexported(k.Name))
		}
	}
	s.Line(")")

	s.Line("\n// block runs the job on the elements from lo up to hi.")
	s.Line("func (j *job) block(r *partial, lo, hi int) {\nswitch j.kernel {")
	for _, k := range kernels {
		backend := "j.backend"
		if k.Streamed != nil {
			backend += fmt.Sprintf(".Into(j.vectors[%d])", slices.Index(k.Vectors, k.Streamed))
		}
		call := fmt.Sprintf("%s.%s(%s)", backend, k.Name, text.List(text.Each("j.vectors[{i}][lo:hi]", k.Vectors), text.Each("j.scalars[{i}]", k.Scalars)))
		if len(k.Results) > 0 {
			call = fields(k) + " = " + call
		}
		s.Line("case %sKernel:\n%s", unexported(k.Name), call)
	}
	s.Line("}\n}")
	return s
}

func job(k *formula.Kernel) string {
	return fmt.Sprintf("job{%sKernel, b, vectors{%s}, scalars{%s}}",
		unexported(k.Name), text.Each("{name}", k.Vectors), text.Each("{name}", k.Scalars))
}

// runJob keeps the kernel's job in a variable, and returns the results of the call that runs it.
func runJob(s *text.Source, k *formula.Kernel, variable, call string) {
	s.Line("%s %s", variable, job(k))
	if len(k.Results) == 0 {
		s.Line("%s\nreturn", call)
	} else {
		s.Line("r := %s\nreturn %s", call, fields(k))
	}
}

// fields lists where a partial, r, keeps the kernel's results.
func fields(k *formula.Kernel) string {
	var fields []string
	used := map[string]int{}
	for _, r := range k.Results {
		array := "sums"
		if r.Op == formula.Max {
			array = "maxima"
		}
		fields = append(fields, fmt.Sprintf("r.%s[%d]", array, used[array]))
		used[array]++
	}
	return text.List(fields...)
}
