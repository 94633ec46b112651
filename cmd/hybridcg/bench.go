package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/hybridcg/hybridcg/internal/gear/chart"
	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/kernels"
)

// benchTime is what each contender gets in each pass. It keeps the command under a minute.
const benchTime = 15 * time.Millisecond

func defineBench(flags *flag.FlagSet) action {
	maxN := speed.Sizes[len(speed.Sizes)-1]
	countFlag(flags, &maxN, "max-n", 1e9, fmt.Sprintf("skip vectors longer than `N` (default %d)", maxN))
	plot := flags.String("plot", "", "draw the ratios against n in `FILE` (.svg or .png)")
	return func(ctx context.Context, _ []string, c console) error {
		if maxN < speed.Sizes[0] {
			return misuse(fmt.Errorf("-max-n must be at least %d", speed.Sizes[0]))
		}
		if *plot != "" {
			if err := chart.CheckName(*plot); err != nil {
				return misuse(err)
			}
		}
		fmt.Fprintln(c.err, "Measuring, for up to a minute.")
		printBenchHeader(c.out)
		ratios, err := speed.Headline(ctx, maxN, benchTime)
		if err != nil {
			return err
		}
		for _, r := range ratios {
			printRatio(c.out, r)
		}
		if *plot == "" {
			return nil
		}
		return speedChart(ratios).Save(*plot)
	}
}

func speedChart(ratios []speed.Ratio) chart.Lines {
	lines := chart.Lines{
		Title: fmt.Sprintf("Measure + Advance on %s\n%s", kernels.Active(), cpuName()),
		X:     chart.Axis{Label: "n", Log: true},
		Y:     chart.Axis{Label: "the peer's time over ours", Log: true},
	}
	for _, r := range ratios {
		peer, ok := strings.CutPrefix(r.Comparison, "iteration/")
		if !ok {
			continue
		}
		if len(lines.Series) == 0 || lines.Series[len(lines.Series)-1].Name != peer {
			lines.Series = append(lines.Series, chart.Series{Name: peer})
		}
		curve := &lines.Series[len(lines.Series)-1]
		curve.X, curve.Y = append(curve.X, float64(r.N)), append(curve.Y, r.Peer/r.Ours)
	}
	return lines
}

func cpuName() string {
	if cpuid.CPU.BrandName == "" {
		return runtime.GOARCH
	}
	return fmt.Sprintf("%s (family %d, model %d)", cpuid.CPU.BrandName, cpuid.CPU.Family, cpuid.CPU.Model)
}

func printBenchHeader(w io.Writer) {
	fmt.Fprintf(w, "cpu       %s\nbackend   %s\n", cpuName(), kernels.Active())
	if lib, err := openblas.Open(); err == nil {
		fmt.Fprintf(w, "openblas  %s\n", lib)
	}
	for _, contest := range speed.Contests() {
		if why := contest.Missing(); why != "" {
			fmt.Fprintf(w, "skipped   %s: %s\n", contest.Name, why)
		}
	}
	fmt.Fprintf(w, "\n%-18s %9s %12s %12s %7s %7s\n", "comparison", "n", "ours-ns", "peer-ns", "ratio", "target")
}

func printRatio(w io.Writer, r speed.Ratio) {
	fmt.Fprintf(w, "%-18s %9d %12.1f %12.1f %7.2f", r.Comparison, r.N, r.Ours, r.Peer, r.Peer/r.Ours)
	if r.Target > 0 {
		fmt.Fprintf(w, " %7g", r.Target)
	}
	if r.Peer/r.Ours < r.Target {
		fmt.Fprint(w, "  missed")
	}
	fmt.Fprintln(w)
}
