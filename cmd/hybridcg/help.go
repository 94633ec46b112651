package main

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
)

func asksForHelp(arg string) bool {
	return slices.Contains([]string{"help", "-h", "-help", "--help"}, strings.ToLower(arg))
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "hybridcg minimises test problems by hybrid nonlinear conjugate gradients.\n\n")
	fmt.Fprint(w, "Usage: hybridcg COMMAND [flags]\n\n")
	for _, cmd := range commands {
		fmt.Fprintf(w, "  %-8s %s\n", cmd.name, cmd.summary)
	}
	fmt.Fprint(w, "\nTry \"hybridcg solve -n 1e6 rosex\", or \"hybridcg help COMMAND\" for a command's flags.\n")
}

func (cmd command) printHelp(w io.Writer, flags *flag.FlagSet) {
	var defaults strings.Builder
	flags.SetOutput(&defaults)
	flags.PrintDefaults()

	usage := "hybridcg " + cmd.name
	if defaults.Len() > 0 {
		usage += " [flags]"
	}
	fmt.Fprintf(w, "hybridcg %s: %s.\n\nUsage: %s\n", cmd.name, cmd.summary, strings.TrimSpace(usage+" "+cmd.operands))
	if defaults.Len() > 0 {
		fmt.Fprint(w, "\nFlags:\n", defaults.String())
	}
	if len(cmd.examples) > 0 {
		fmt.Fprint(w, "\nExamples:\n")
	}
	for _, example := range cmd.examples {
		fmt.Fprintln(w, "  hybridcg", example)
	}
}
