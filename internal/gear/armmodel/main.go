// Command armmodel models the kernels' main loops on Arm cores, on any Linux machine
// that has qemu-user and LLVM. Run it in the repository:
//
//	go run ./internal/gear/armmodel [-run REGEXP]
//
// It builds itself for arm64, and has qemu list the instructions that each kernel
// executes at two lengths. llvm-mca gives the cycles of each list. Their difference
// leaves out the call, the folds and the tail.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"slices"
	"text/tabwriter"
)

// cores are llvm-mca's names.
var cores = []string{"neoverse-n1", "neoverse-v2"}

func main() {
	log.SetFlags(0)
	run := flag.String("run", "", "model only the kernels that match `REGEXP`")
	suffix := flag.String("llvm", "-19", "the `SUFFIX` of llvm-mc and llvm-mca")
	probing := flag.Bool("probe", false, "only call the kernels, as the traced copy does")
	flag.Parse()
	filter, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	chosen := slices.DeleteFunc(workloads, func(w workload) bool { return !filter.MatchString(w.name) })
	if len(chosen) == 0 {
		log.Fatalf("no kernel matches %q", *run)
	}
	if *probing {
		probe(calls(chosen))
	} else if err := report(os.Stdout, chosen, *run, llvm(*suffix)); err != nil {
		log.Fatal(err)
	}
}

func report(out io.Writer, chosen []workload, filter string, tools llvm) error {
	all := calls(chosen)
	traces, err := trace(filter, len(all))
	if err != nil {
		return err
	}
	cost := map[string]costs{}
	for _, w := range chosen {
		cost[w.name] = costs{}
	}
	for i, c := range all {
		cycles, err := tools.cycles(traces[i])
		if err != nil {
			return err
		}
		cost[c.name].add(c, cycles)
	}

	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "modelled cycles per element")
	for _, core := range cores {
		fmt.Fprintf(table, "\t%s: go\tneon\tratio", core)
	}
	for _, w := range chosen {
		cost[w.name].print(table, w.name)
	}
	if measure, advance := cost["Measure"], cost["Advance"]; measure != nil && advance != nil {
		measure.plus(advance).print(table, "Measure + Advance")
	}
	fmt.Fprintln(table)
	return table.Flush()
}
