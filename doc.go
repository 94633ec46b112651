// Package hybridcg is the root of a library that minimises smooth functions by
// hybrid nonlinear conjugate gradients on SIMD kernels. Programs import its
// subpackages:
//
//   - [github.com/hybridcg/hybridcg/solver] minimises a function. Start there.
//   - [github.com/hybridcg/hybridcg/solver/fit] fits models to data by least squares, with standard errors.
//   - [github.com/hybridcg/hybridcg/solver/expr] makes an objective and its gradient from a formula.
//   - [github.com/hybridcg/hybridcg/solver/beta] holds the β rules.
//   - [github.com/hybridcg/hybridcg/solver/gonumopt] is the solver as a gonum optimize.Method.
//   - [github.com/hybridcg/hybridcg/solver/mpi] spreads a solve over MPI ranks.
//   - [github.com/hybridcg/hybridcg/kernels] offers the fused vector operations, and elementwise exp, log and their relatives.
//   - [github.com/hybridcg/hybridcg/kernels/gonumblas] is a gonum BLAS on those kernels.
//   - [github.com/hybridcg/hybridcg/problems] holds test problems and suites.
//   - [github.com/hybridcg/hybridcg/bench] compares methods and draws performance profiles.
//
// The manual starts at docs/guide.md.
//
// The functions of this package are the generated assembly. They check nothing
// and may change in any release, so each takes a parameter of an internal type
// that keeps other modules from calling it.
package hybridcg

//go:generate go run -C gen .
