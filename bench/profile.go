package bench

import (
	"math"
	"slices"
	"sort"
)

// A Cost is what a performance profile compares.
type Cost int

// The costs.
const (
	Iterations Cost = iota
	Evaluations
	Time
)

var costNames = [...]string{Iterations: "iterations", Evaluations: "evaluations", Time: "time"}

// of is never 0, so that every ratio is defined.
func (c Cost) of(run Run) float64 {
	switch c {
	case Iterations:
		return float64(max(run.Iterations, 1))
	case Evaluations:
		return float64(max(run.Evaluations, 1))
	}
	return max(run.Seconds, 1e-9)
}

// Profile returns each method's performance profile at tau: the share of cases that
// it solves at no more than tau times the least cost of any method that solves them.
//
// A tie counts for all who share it, a count of 0 is taken as 1, and a case that
// nobody solves counts against all. A case is left out if two methods solve it with
// values of f that differ by 1e-3 or more (by 1e-10·|f|, if that is larger): they
// have found different minima, and their costs say nothing about each other.
func (r Results) Profile(cost Cost, tau float64) map[string]float64 {
	t := tabulate(r).sameMinimum()
	shares := make(map[string]float64, len(t.methods))
	for m, method := range t.methods {
		shares[method] = t.profile(m, cost).share(tau)
	}
	return shares
}

// A profile is the distribution of one method's cost over the least cost.
type profile struct {
	ratios []float64 // of the cases that it solves, ascending
	cases  int
}

func (t table) profile(method int, cost Cost) profile {
	p := profile{cases: len(t.rows)}
	for _, r := range t.rows {
		if r[method].Solved {
			p.ratios = append(p.ratios, cost.of(r[method])/r.least(cost))
		}
	}
	slices.Sort(p.ratios)
	return p
}

func (r row) least(cost Cost) float64 {
	least := math.Inf(1)
	for _, run := range r {
		if run.Solved {
			least = min(least, cost.of(run))
		}
	}
	return least
}

func (p profile) share(tau float64) float64 {
	within := sort.Search(len(p.ratios), func(i int) bool { return p.ratios[i] > tau })
	return float64(within) / float64(max(p.cases, 1))
}
