// Package bench compares minimisation methods on suites of test problems.
//
// An [Experiment] runs every [Method] on every case. [Paper] returns the experiment
// of a hybrid's paper, to which a rule, other settings or another solver can be
// added. The [Results] give a summary table and the performance profiles of
// E. D. Dolan and J. J. Moré, Mathematical Programming 91 (2002), 201–213.
//
// The experiment does not take a method's word: it counts the evaluations itself,
// and decides whether a case is solved from the gradient at the returned point.
//
// The package's Go benchmarks time the kernels and the solver beside their peers.
package bench
