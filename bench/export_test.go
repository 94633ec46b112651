package bench

// GonumMethod runs any of gonum's methods.
var GonumMethod = gonumMethod
