package bench_test

import "flag"

var full = flag.Bool("full", false, "run every benchmark at every size, which takes 4 GB and needs -timeout 0")

// sweep returns the cases of a benchmark: a few, or with -full all.
func sweep[T any](few, all []T) []T {
	if *full {
		return all
	}
	return few
}
