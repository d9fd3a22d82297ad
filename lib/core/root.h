/* The root of a scalar function. GSL's solvers are not used because they abort, through a global
 * handler, on a value that is not finite. */
#ifndef BSC_CORE_ROOT_H
#define BSC_CORE_ROOT_H

typedef double (*ScalarFunction)(const void *data, double x);

/* A root in [a, b], to rounding. NaN if the signs at a and b agree, or f gives NaN. */
double bsc_root(ScalarFunction f, const void *data, double a, double b);

#endif
