//go:build openblas && cgo

#include <cblas.h>
#include <dlfcn.h>
#include <math.h>
#include <stddef.h>

#include "repeat.h"

#define SYMBOLS(X)                                                                      \
	X(cblas_ddot) X(cblas_daxpy) X(cblas_daxpby) X(cblas_dscal) X(cblas_dcopy)          \
	X(cblas_dnrm2) X(cblas_dasum) X(cblas_idamax) X(cblas_dgemv) X(cblas_dger)          \
	X(cblas_dgemm) X(cblas_sgemm)                                                       \
	X(openblas_set_num_threads) X(openblas_get_config) X(openblas_get_corename)

#define DECLARE(name) __typeof__(name) *name;
static struct { SYMBOLS(DECLARE) } lib;

const char *load_openblas(void) {
	void *handle = dlopen("libopenblas.so.0", RTLD_NOW);
	if (!handle) return dlerror();
#define LOOK_UP(name) if (!(lib.name = dlsym(handle, #name))) return "the library lacks " #name;
	SYMBOLS(LOOK_UP)
	lib.openblas_set_num_threads(1);
	return NULL;
}

const char *loaded_config(void) { return lib.openblas_get_config(); }
const char *loaded_core(void) { return lib.openblas_get_corename(); }

static void iterate(int n, double alpha, double beta,
                    double *xNew, double *d, double *x, double *g, double *gPrev, double *r) {
	lib.cblas_daxpy(n, -1, g, 1, gPrev, 1); // −y
	r[0] = lib.cblas_ddot(n, g, 1, g, 1);
	r[1] = -lib.cblas_ddot(n, g, 1, gPrev, 1);
	r[2] = lib.cblas_ddot(n, gPrev, 1, gPrev, 1);
	r[4] = fabs(g[lib.cblas_idamax(n, g, 1)]);
	r[3] = lib.cblas_ddot(n, d, 1, g, 1);

	// daxpby has no SIMD kernel on x86, so it wins only where calls or memory set the pace.
	if (n <= 16 || n >= 200000) {
		lib.cblas_daxpby(n, -1, g, 1, beta, d, 1);
	} else {
		lib.cblas_dscal(n, beta, d, 1);
		lib.cblas_daxpy(n, -1, g, 1, d, 1);
	}
	r[6] = lib.cblas_ddot(n, d, 1, g, 1);
	r[5] = lib.cblas_ddot(n, d, 1, d, 1);
	lib.cblas_dcopy(n, x, 1, xNew, 1);
	lib.cblas_daxpy(n, alpha, d, 1, xNew, 1);
}

enum { DOT, AXPY, SCAL, NRM2, ASUM, IAMAX, GEMV_N, GEMV_T, GER, ITERATION };

void repeat_routine(int routine, long reps, int m, int n, double alpha, double beta,
                    double *v0, double *v1, double *v2, double *v3, double *v4, double *r) {
#define REPEAT(statement) while (reps-- > 0) statement; break
	switch (routine) {
	case DOT: REPEAT(*r = lib.cblas_ddot(n, v0, 1, v1, 1));
	case AXPY: REPEAT(lib.cblas_daxpy(n, alpha, v0, 1, v1, 1));
	case SCAL: REPEAT(lib.cblas_dscal(n, alpha, v0, 1));
	case NRM2: REPEAT(*r = lib.cblas_dnrm2(n, v0, 1));
	case ASUM: REPEAT(*r = lib.cblas_dasum(n, v0, 1));
	case IAMAX: REPEAT(*r = lib.cblas_idamax(n, v0, 1));
	case GEMV_N: REPEAT(lib.cblas_dgemv(CblasRowMajor, CblasNoTrans, m, n, alpha, v2, n, v0, 1, beta, v1, 1));
	case GEMV_T: REPEAT(lib.cblas_dgemv(CblasRowMajor, CblasTrans, m, n, alpha, v2, n, v0, 1, beta, v1, 1));
	case GER: REPEAT(lib.cblas_dger(CblasRowMajor, m, n, alpha, v0, 1, v1, 1, v2, n));
	case ITERATION: REPEAT(iterate(n, alpha, beta, v0, v1, v2, v3, v4, r));
	}
}

void repeat_gemm(bool single, long reps, bool transA, bool transB, int m, int n, int k, void *a, void *b, void *c) {
	enum CBLAS_TRANSPOSE tA = transA ? CblasTrans : CblasNoTrans, tB = transB ? CblasTrans : CblasNoTrans;
	int lda = transA ? m : k, ldb = transB ? k : n;
	while (reps-- > 0) {
		if (single) lib.cblas_sgemm(CblasRowMajor, tA, tB, m, n, k, 1, a, lda, b, ldb, 0, c, n);
		else lib.cblas_dgemm(CblasRowMajor, tA, tB, m, n, k, 1, a, lda, b, ldb, 0, c, n);
	}
}
