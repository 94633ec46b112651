#include <stdint.h>

// A fit_run holds a fit's settings, and receives its counts.
typedef struct {
	uintptr_t function;
	int rows, n, limit;
	double tolerance;
	int residuals, jacobians;
	double *spare; // takes the residuals of a call for the Jacobian, which must leave lmder's alone
} fit_run;

void drive_lmder(fit_run *r, double *x, double *work, int *pivots);
void cross_residuals(uintptr_t function, long reps);
