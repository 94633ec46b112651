package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"runtime"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/hybridcg/hybridcg/internal/gear/chart"
	"github.com/hybridcg/hybridcg/internal/gear/lbfgs"
	"github.com/hybridcg/hybridcg/internal/gear/openblas"
	"github.com/hybridcg/hybridcg/internal/gear/sleef"
	"github.com/hybridcg/hybridcg/internal/gear/speed"
	"github.com/hybridcg/hybridcg/kernels"
)

// benchTime is what each contender gets in each pass.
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
			if err := chart.CheckPath(*plot); err != nil {
				return misuse(err)
			}
		}
		fmt.Fprintln(c.err, "Measuring, for a minute or two.")
		printBenchHeader(c.out)
		if c.out.failure != nil && *plot == "" {
			return nil // nobody would see the times
		}
		ratios, err := speed.Headline(ctx, maxN, benchTime)
		if err != nil {
			return err
		}
		overSuites, err := timeSuites(ctx, c.out, maxN)
		if err != nil {
			return err
		}
		printRatios(c.out, append(ratios, overSuites...))
		if *plot == "" {
			return nil
		}
		return speedChart(ratios).Save(*plot)
	}
}

// timeSuites sets whole solves beside the C peers, and prints how many cases each side solves.
func timeSuites(ctx context.Context, w io.Writer, maxN int) (ratios []speed.Ratio, err error) {
	if why := lbfgs.Missing(); why != "" {
		fmt.Fprintf(w, "skipped   suite/*: %s\n", why)
		return nil, nil
	}
	var all speed.Score
	add := func(name string, s speed.Score) {
		if s.Both > 0 {
			fmt.Fprintf(w, "solved    suite/%s: of %d cases, ours %d, a C peer %d, both %d\n", name, s.Cases, s.OursSolved, s.PeersSolved, s.Both)
			ratios = append(ratios, s.Ratio("suite/"+name))
		}
	}
	for _, field := range speed.Fields() {
		s, err := field.Score(ctx, maxN)
		if err != nil {
			return nil, err
		}
		add(field.Name, s)
		all.Add(s)
	}
	add("all", all)
	return ratios, nil
}

// plotted gives each peer its place among the colours, whichever others are missing.
var plotted = []struct{ comparison, name string }{
	{"iteration/openblas", "OpenBLAS"},
	{"iteration/gonum", "gonum floats"},
	{"iteration/loop", "a plain Go loop"},
	{"iteration/bare", "loads and stores alone"},
}

func speedChart(ratios []speed.Ratio) chart.Lines {
	lines := chart.Lines{
		Title: fmt.Sprintf("An iteration's vector work on %s\n%s", kernels.Active(), cpuName()),
		X:     chart.Axis{Label: "variables", Log: true},
		Y:     chart.Axis{Label: "the peer's time over ours (higher: we are faster)", Log: true},
		Level: &chart.Level{Name: "as fast as hybridcg", Y: 1},
	}
	for style, peer := range plotted {
		curve := chart.Series{Name: peer.name, Shift: style - len(lines.Series)}
		for _, r := range ratios {
			if r.Comparison == peer.comparison {
				curve.Add(float64(r.N), r.Peer/r.Ours)
			}
		}
		if len(curve.X) > 0 {
			lines.Series = append(lines.Series, curve)
		}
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
	if why := lbfgs.Missing(); why != "" {
		fmt.Fprintf(w, "skipped   solve/liblbfgs: %s\n", why)
	}
	if _, err := sleef.Find("exp", "u10"); err != nil {
		fmt.Fprintf(w, "skipped   exp/sleef and log/sleef: %v\n", err)
	}
}

func printRatios(w io.Writer, ratios []speed.Ratio) {
	fmt.Fprintf(w, "\n%-18s %9s %12s %12s %7s %7s\n", "comparison", "n", "ours-ns", "peer-ns", "ratio", "target")
	for _, r := range ratios {
		printRatio(w, r)
	}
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
