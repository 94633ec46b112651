// load_openblas returns NULL, or else why it failed.
const char *load_openblas(char **config, char **core);

void repeat_routine(int routine, long reps, int m, int n, double alpha, double beta,
                    double *v0, double *v1, double *v2, double *v3, double *v4, double *results);
