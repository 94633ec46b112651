// Package expr makes an objective from a formula. It derives the exact gradient, and
// computes both on the SIMD kernels.
//
//	z = (t - mu)/sigma; a*exp(-z^2/2) + c - y       named terms, then the value of a row
//	z = dot(A, w); softplus(z) - y*z                a matrix with one row for each row
//	(u[i] - y)^2 + sqrt(0.01 + (u[i+1] - u[i])^2)   i counts the rows from 0
//	(u[from] - u[to] - gap)^2                       columns of indices
//
// [Expr.Sum] adds up the rows for [solver.Minimize], and [Expr.Residuals] gives each row for
// a least-squares fit. [Add] joins formulas over different rows.
//
// The operators are + - * / and ^ or **, with the precedence of mathematics: -x^2 is
// negative, and a^b^c is a^(b^c). The constant is pi. The functions are exp, expm1, log,
// log1p, sqrt, sin, cos, tan, atan, tanh, sigmoid, softplus, erf, lgamma, abs, pow, min, max
// and dot. Outside its domain a formula is NaN.
//
// A formula has at most 100,000 bytes, and is nested at most 200 deep.
package expr
