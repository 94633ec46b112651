#include <stdbool.h>

// load_openblas returns NULL, or else why it failed.
const char *load_openblas(void);
const char *loaded_config(void);
const char *loaded_core(void);

void repeat_routine(int routine, long reps, int m, int n, double alpha, double beta,
                    double *v0, double *v1, double *v2, double *v3, double *v4, double *results);
void repeat_gemm(bool single, long reps, bool transA, bool transB, int m, int n, int k, void *a, void *b, void *c);
