/* Random fields for the tests of R0, its rate and its realisations. */
#ifndef BSC_TESTS_PROBABILITY_FIELDS_H
#define BSC_TESTS_PROBABILITY_FIELDS_H

#include "probability/joint.h"

/* Scattered over the unit cube, and crowded towards a corner like a graded mesh. */
Points graded_points(size_t count, size_t dimension);

/* Lognormal with mean 1, for which Nataf's correlation has a closed form. */
FieldSpec lognormal_field(const char *kernel, double cov, double length, Points points);

/* The spec is copied, and the joint prepared. */
Joint *joint_of(JointSpec spec);

/* Independent of the library: the correlation of two such fields' logarithms. */
double lognormal_entry(const FieldSpec *a, size_t i, const FieldSpec *b, size_t j, double rho);

#endif
