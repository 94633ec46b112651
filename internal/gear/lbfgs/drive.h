#include <stdbool.h>
#include <stdint.h>

// A run holds a solve's settings, and receives its counts.
typedef struct {
	uintptr_t objective;
	int n, memory, limit;
	double tolerance;
	int iterations, evaluations;
} run;

// load_lbfgsb returns NULL, or else why it failed.
const char *load_lbfgsb(void);

void drive_lbfgsb(run *r, double *x, double *g, double *lower, double *upper, int *kinds, double *work, int *indices);
void drive_liblbfgs(run *r, double *x, bool backtracking);
void cross(uintptr_t objective, long reps);
