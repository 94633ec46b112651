package formula

// rowKernels are the arithmetic of an objective's formula, over a stripe of its rows.
var rowKernels []*Kernel
