// Package problems provides smooth test problems, and the suites
// on which conjugate gradient methods are compared.
//
// [All] and [ByName] give the 75 problems that Zaki et al. (2025) and Hamoda et
// al. use. Neither paper prints a formula, so each definition is reconstructed
// from the collection named in [Problem.Source]. [Suite] gives the papers' lists
// of sizes and starts, and harder fitting, regression, factorisation and
// geometry problems on synthetic data. Only the suite "bounded" has constraints.
//
// Every objective returns f(x) and overwrites the whole gradient in one call,
// allocates nothing, and may be called from several goroutines at once.
//
// In the formulas, indices run from 1 and sums of squares carry no factor ½.
package problems
