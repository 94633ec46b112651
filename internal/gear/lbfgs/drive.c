//go:build lbfgs && cgo

#include <dlfcn.h>
#include <lbfgs.h>
#include <math.h>
#include <string.h>

#include "_cgo_export.h"

static double evaluate(void *instance, const double *x, double *g, int n, double step) {
	run *r = instance;
	r->evaluations++;
	return evaluateInGo(r->objective, g, (double *)x, n);
}

void cross(uintptr_t objective, long reps) {
	double x = 0, g;
	while (reps-- > 0) evaluateInGo(objective, &g, &x, 1);
}

// finished replaces libLBFGS's test, which is on ‖g‖₂ ÷ ‖x‖₂. It seldom reads far.
static int finished(void *instance, const double *x, const double *g, double f,
                    double xNorm, double gNorm, double step, int n, int iteration, int trials) {
	run *r = instance;
	r->iterations = iteration;
	int i = 0;
	while (i < n && fabs(g[i]) <= r->tolerance) i++;
	return i == n;
}

void drive_liblbfgs(run *r, double *x, bool backtracking) {
	lbfgs_parameter_t p;
	lbfgs_parameter_init(&p);
	p.m = r->memory;
	p.epsilon = 0;
	p.max_iterations = r->limit;
	if (backtracking) p.linesearch = LBFGS_LINESEARCH_BACKTRACKING_WOLFE;
	lbfgs(r->n, x, NULL, evaluate, finished, r, &p);
}

// Fortran takes everything by address, and then the length of each string.
static void (*setulb)(int *n, int *m, double *x, double *l, double *u, int *nbd, double *f, double *g,
                      double *factr, double *pgtol, double *wa, int *iwa, char *task, int *iprint,
                      char *csave, int *lsave, int *isave, double *dsave, size_t, size_t);

// timer_ displaces L-BFGS-B's own, which makes several system calls an iteration for a report that is switched off.
void timer_(double *seconds) { *seconds = 0; }

// These displace Fortran's output, because L-BFGS-B prints some warnings even when told to be silent.
void _gfortran_st_write(void) {}
void _gfortran_transfer_character_write(void) {}
void _gfortran_transfer_real_write(void) {}
void _gfortran_st_write_done(void) {}

const char *load_lbfgsb(void) {
	void *handle = dlopen("liblbfgsb.so.0", RTLD_NOW);
	if (!handle || !(setulb = dlsym(handle, "setulb_"))) return dlerror();
	return NULL;
}

void drive_lbfgsb(run *r, double *x, double *g, double *lower, double *upper, int *kinds, double *work, int *indices) {
	char task[60], csave[60];
	int silent = -1, lsave[4], isave[44];
	double f = 0, factr = 0, dsave[29];
	memcpy(memset(task, ' ', sizeof task), "START", 5);
	for (;;) {
		setulb(&r->n, &r->memory, x, lower, upper, kinds, &f, g, &factr, &r->tolerance, work, indices,
		       task, &silent, csave, lsave, isave, dsave, sizeof task, sizeof csave);
		if (!memcmp(task, "FG", 2)) {
			f = evaluate(r, x, g, r->n, 0);
		} else if (memcmp(task, "NEW_X", 5) || ++r->iterations == r->limit) {
			return;
		}
	}
}
