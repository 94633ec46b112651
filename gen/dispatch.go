package main

import (
	"fmt"
	"slices"
)

// dispatch writes the checked entries of each kernel: methods of Backend and of Team.
func dispatch() *source {
	s := newSource("", "vec", "math", "unsafe", "", module, module+"/internal/abi", module+"/internal/race")
	for _, k := range kernels {
		k.entry(s, "b Backend", "", fmt.Sprintf("j := %s", k.job()), "j.serial()")
		// Passing the slices on to Backend's method would cost as much as a short kernel.
		k.entry(s, "team *Team", "b := team.Backend", fmt.Sprintf("team.job = %s", k.job()), "team.run()")
	}
	return s
}

// entry checks the lengths and runs one block at once, or several as a job.
func (k *kernel) entry(s *source, receiver, prologue, makeJob, runJob string) {
	s.line("\n// %s %s.", k.name, k.doc)
	s.line("func (%s) %s%s {", receiver, k.name, k.goSignature())
	if prologue != "" {
		s.line("%s", prologue)
	}
	first := k.vectors[0].name
	s.line("n := len(%s)", first)
	for _, v := range k.vectors[1:] {
		s.line("if len(%s) != n {\npanic(mismatch(%q, n, %[1]q, len(%[1]s)))\n}", v.name, first)
	}
	s.line("if n > Block {\n%s", makeJob)
	k.finish(s, runJob)
	s.line("}")
	for _, v := range k.vectors {
		if k.writes(v) {
			s.line("race.Write(%s)", v.name)
		} else {
			s.line("race.Read(%s)", v.name)
		}
	}
	s.line("switch b%s {", k.ifStreamed("&^streaming"))
	for _, set := range isas {
		args := list("abi.Key{}", each("unsafe.SliceData({name})", k.vectors), "n", each("{name}", k.scalars), k.ifStreamed("b&streaming != 0"))
		s.line("case %s:\n%s hybridcg.%s%[1]s(%[4]s)", set.name, k.assign(), k.name, args)
	}
	s.line("case Go:\n%s %sGo(%s)", k.assign(), k.unexported(), k.args())
	s.line("default:\n%s %sUnfused(%s)\n}", k.assign(), k.unexported(), k.args())
	if k.nanFrom != "" {
		s.line("if math.IsNaN(%s) {\n%s = %[1]s\n}", k.nanFrom, k.results[len(k.results)-1].name)
	}
	if len(k.results) > 0 {
		s.line("return %s", each("{name}", k.results))
	}
	s.line("}")
}

// jobs writes what it takes to run any kernel block by block, alone or in a Team.
func jobs() *source {
	s := newSource("", "vec")
	s.line("\nconst (")
	for i, k := range kernels {
		if i == 0 {
			s.line("%sKernel kernel = iota", k.unexported())
		} else {
			s.line("%sKernel", k.unexported())
		}
	}
	s.line(")")

	s.line("\n// block runs the job on the elements from lo up to hi.")
	s.line("func (j *job) block(r *partial, lo, hi int) {\nswitch j.kernel {")
	for _, k := range kernels {
		backend := "j.backend"
		if k.streamed != nil {
			backend += fmt.Sprintf(".into(j.vectors[%d])", slices.Index(k.vectors, k.streamed))
		}
		call := fmt.Sprintf("%s.%s(%s)", backend, k.name, list(each("j.vectors[{i}][lo:hi]", k.vectors), each("j.scalars[{i}]", k.scalars)))
		if len(k.results) > 0 {
			call = k.fields() + " = " + call
		}
		s.line("case %sKernel:\n%s", k.unexported(), call)
	}
	s.line("}\n}")
	return s
}

func (k *kernel) job() string {
	return fmt.Sprintf("job{%sKernel, b, vectors{%s}, scalars{%s}}",
		k.unexported(), each("{name}", k.vectors), each("{name}", k.scalars))
}

// finish returns the results of a call that runs a job.
func (k *kernel) finish(s *source, call string) {
	if len(k.results) == 0 {
		s.line("%s\nreturn", call)
	} else {
		s.line("r := %s\nreturn %s", call, k.fields())
	}
}

// fields lists where a partial, r, keeps the kernel's results.
func (k *kernel) fields() string {
	var fields []string
	for i, r := range k.results {
		if r.op == opMax {
			fields = append(fields, "r.max")
		} else {
			fields = append(fields, fmt.Sprintf("r.sums[%d]", i))
		}
	}
	return list(fields...)
}
