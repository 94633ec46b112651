package solver

// NewOn is New on a given backend.
var NewOn = newSolver
