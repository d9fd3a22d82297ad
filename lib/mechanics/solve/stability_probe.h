/* Stability without a factorisation of the tangent J. Each unstable mode that J has beyond those of
 * a preconditioner M is a negative eigenvalue of J M⁻¹. GMRES cannot remove a load that has a part
 * of such a mode without finding that eigenvalue, which then shows among its Ritz values. */
#ifndef BSC_MECHANICS_SOLVE_STABILITY_PROBE_H
#define BSC_MECHANICS_SOLVE_STABILITY_PROBE_H

#include "mechanics/fem/nonlinear_system.h"

/* Sets such a load, in the scaled units, and gives the tolerance to solve for it to. That is 0 if
 * no damage grows, so that the state is stable. */
double bsc_stability_probe(const NonlinearSystem *system, double *load);

#endif
