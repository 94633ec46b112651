// Command armmodel models the kernels' main loops on Arm cores, on any Linux machine
// that has qemu-user and LLVM 19. Run it in the repository:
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
	"text/tabwriter"
)

// cores are llvm-mca's names.
var cores = []string{"neoverse-n1", "neoverse-v2"}

func main() {
	log.SetFlags(0)
	run := flag.String("run", "", "model only the kernels that match `REGEXP`")
	suffix := flag.String("llvm", string(debian), "the `SUFFIX` of llvm-mc and llvm-mca")
	probing := flag.Bool("probe", false, "only call the kernels, as the traced copy does")
	flag.Parse()
	filter, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	if *probing {
		probe(calls(filter))
		return
	}
	cost, err := model(filter, llvm(*suffix))
	if err == nil {
		err = report(os.Stdout, cost)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// model returns the costs of the workloads that match the filter, by name.
func model(filter *regexp.Regexp, tools llvm) (map[string]costs, error) {
	all := calls(filter)
	if len(all) == 0 {
		return nil, fmt.Errorf("no kernel matches %q", filter)
	}
	traces, err := trace(filter.String(), len(all))
	if err != nil {
		return nil, err
	}
	cost := map[string]costs{}
	for i, c := range all {
		cycles, err := tools.cycles(traces[i])
		if err != nil {
			return nil, err
		}
		cost[c.name] = cost[c.name].plus(share(c, cycles))
	}
	return cost, nil
}

func report(out io.Writer, cost map[string]costs) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "modelled cycles per element")
	for _, core := range cores {
		fmt.Fprintf(table, "\t%s: go\tneon\tratio", core)
	}
	if measure, advance := cost["Measure"], cost["Advance"]; measure != nil && advance != nil {
		measure.plus(advance).print(table, "Measure + Advance")
	}
	for _, w := range workloads {
		if c, ok := cost[w.name]; ok {
			c.print(table, w.name)
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}
