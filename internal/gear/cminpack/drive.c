//go:build cminpack && cgo

#include <cminpack.h>
#include <stddef.h>

#include "_cgo_export.h"

static int evaluate(void *instance, int m, int n, const double *x, double *fvec, double *fjac, int ld, int flag) {
	fit_run *r = instance;
	residualsInGo(r->function, flag == 2 ? r->spare : fvec, flag == 2 ? fjac : NULL, (double *)x, m, n);
	return 0;
}

void cross_residuals(uintptr_t function, long reps) {
	double x = 0, r;
	while (reps-- > 0) residualsInGo(function, &r, NULL, &x, 1, 1);
}

void drive_lmder(fit_run *r, double *x, double *work, int *pivots) {
	int m = r->rows, n = r->n;
	double *fvec = work, *wa4 = fvec + m, *fjac = wa4 + m, *v = fjac + m * n;
	r->spare = wa4; // lmder has no use for it during such a call
	lmder(evaluate, r, m, n, x, fvec, fjac, m, r->tolerance, r->tolerance, 0, r->limit, v, 1, 100, 0,
	      &r->residuals, &r->jacobians, pivots, v + n, v + 2 * n, v + 3 * n, v + 4 * n, wa4);
	r->spare = NULL;
}
