/* The principal values and axes of a stress or a strain. */
#ifndef BSC_MECHANICS_MATERIAL_PRINCIPAL_H
#define BSC_MECHANICS_MATERIAL_PRINCIPAL_H

#include "mechanics/material/strain.h"

/* The share of a shear component that is the tensor's own. */
#define AS_STRESS 1.0
#define AS_STRAIN 0.5

typedef struct {
    double values[AXES];
    Vector3 axes[AXES];
} Principal;

/* The values fall. With a dimension of 2 only the first two do, and the last axis is z. */
Principal bsc_principal(const double *tensor, double shear_share, size_t dimension);

/* The tensor's components on those axes, and back to a stress on the global ones. */
typedef struct {
    double of[AXES][AXES];
} TurnedTensor;

TurnedTensor bsc_to_axes(const Principal *principal, const double *tensor, double shear_share);
void bsc_from_axes(const Principal *principal, const TurnedTensor *turned, double *stress);

/* Σ values_i n_i ⊗ n_i */
void bsc_on_axes(const Principal *principal, const double *values, double *stress);

#endif
