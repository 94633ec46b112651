// Package vec runs the vector kernels: it chooses a backend, checks lengths,
// cuts long vectors into blocks and shares the blocks among workers. The files
// that end in _gen.go come from the formulas in gen/formula.
//
// Any output of a kernel may be the very slice that is also an input. Slices
// that overlap in part, and two outputs that overlap at all, are not allowed.
package vec
