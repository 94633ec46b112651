package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/hybridcg/hybridcg/bench"
	"github.com/hybridcg/hybridcg/internal/defaults"
)

type compareFlags struct {
	paper, rules, suites string
	gonum                bool
	maxN                 int
	stop                 stopFlags
	out                  string
}

func defineCompare(flags *flag.FlagSet) action {
	var o compareFlags
	flags.StringVar(&o.paper, "paper", "", "take the protocol, cases and baselines from this `hybrid`'s paper")
	flags.StringVar(&o.rules, "rules", "", "comma-separated `methods` (default: the paper's, or \"default\"). Each is a rule, or \"default\" for the\n"+
		"solver's own settings, and may be followed by "+methodOptions)
	flags.StringVar(&o.suites, "suite", "", "comma-separated `suites` (default: the paper's, or "+defaultSuite+")")
	flags.BoolVar(&o.gonum, "gonum", false, "add gonum's CG and LBFGS")
	countFlag(flags, &o.maxN, "max-n", math.MaxInt32, "skip the cases with more than `N` variables")
	o.stop.define(flags, defaults.GradTol, defaults.ExperimentIterations)
	flags.StringVar(&o.out, "out", "", "write runs.csv and the profiles into this `directory` (default: only print the summary)")
	return o.compare
}

func (o *compareFlags) compare(ctx context.Context, _ []string, c console) (err error) {
	experiment, err := o.experiment()
	if err != nil {
		return misuse(err)
	}
	if o.out != "" {
		csv, createErr := createCSV(o.out)
		if createErr != nil {
			return createErr
		}
		defer func() { err = errors.Join(err, csv.Close()) }()
		experiment.CSV = csv
	}

	runs := len(experiment.Cases) * len(experiment.Methods)
	bar := newProgressBar(c.err, runs)
	experiment.Progress = func(bench.Run) { _ = bar.Add(1) } // a bar that cannot be drawn stops nothing
	results, err := experiment.Run(ctx)
	_ = bar.Clear()
	if ctx.Err() != nil && err != nil {
		err = fmt.Errorf("interrupted after %d of %d runs", len(results), runs)
	}
	return errors.Join(o.publish(results, c), err)
}

func createCSV(dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	return os.Create(filepath.Join(dir, "runs.csv"))
}

// publish draws even empty results, so that no older picture stays beside the new runs.csv.
func (o *compareFlags) publish(results bench.Results, c console) error {
	fmt.Fprint(c.out, results.Summary())
	if o.out == "" {
		fmt.Fprintln(c.err, "Add -out DIR to keep the runs and draw the profiles.")
		return nil
	}
	if err := results.Plot(o.out); err != nil {
		return err
	}
	fmt.Fprintf(c.err, "Wrote runs.csv and the profiles to %s\n", o.out)
	return nil
}
