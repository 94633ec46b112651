// Package formula says what each kernel computes, and in which order, for no
// machine in particular. Every emitter follows it, so all return the same bits.
//
// # The order of summation
//
// A kernel of L lanes keeps L partial values of each result, which start at 0.
//
//  1. The main loop takes the first n − n mod L elements, and element i goes to
//     lane i mod L. A Halved kernel deals the first half of those elements to the
//     lower L/2 lanes in that way, and the second half to the upper.
//  2. For w = L/2, …, 1, lane j + w is folded onto lane j. Then, if w elements
//     remain, they go to lanes 0 to w − 1.
//  3. A vector shorter than L skips the folds that come before its first elements.
//
// The tail thus needs no masks, and the order depends on L but not on the width of
// a register.
package formula
