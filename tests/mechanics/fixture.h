/* Small models for the tests of the mechanics. */
#ifndef TESTS_MECHANICS_FIXTURE_H
#define TESTS_MECHANICS_FIXTURE_H

#include "study/model/continuum.h"
#include "study/run/instance.h"
#include "support/test.h"

enum { ELEMENT_KINDS = 5, SOLID_KINDS = 8, LAW_KINDS = 8 };

extern const char *const fixture_elements[ELEMENT_KINDS], *const fixture_solids[SOLID_KINDS];
/* Every regularisation, softening law and equivalent strain is among these. Their numbers name the
 * variables of fixture_case. */
extern const char *const fixture_laws[LAW_KINDS];

/* A case in which κ0 is a field and every other number of the law varies too. `shape` has the lines
 * of the model that give its mesh and loads. The history is kept accurate enough for differences of
 * the peak. */
Case *fixture_case(const char *shape, const char *law);
Case *fixture_read(const char *text);
Case *fixture_read_file(const char *relative);
Instance *fixture_instance(const Case *problem, double size);

/* In plane stress at s = 1, with the variant of each of three of the law's choices. */
Material fixture_material(const char *law, size_t softening, size_t equivalent_strain,
                          size_t weights, MaterialParameters parameters);

/* A coarse notched beam. With a solid element it is extruded, and loaded off its middle plane. */
const char *fixture_beam(const char *element);

/* Values scattered about the means by up to this many deviations. */
double *fixture_scatter(const Instance *instance, double deviations);

double fixture_peak(const Instance *instance, const double *v);

/* The central difference of the peak as v and the size move at these rates. */
double fixture_difference(const Instance *instance, const double *v, const double *direction,
                          double size_rate);

/* All numbers move at once, each by a share of its own. The model must be at the peak of v. */
void fixture_check_rates(const Instance *instance, const double *v);

/* The gradient by each variable alone. Gives how many of them matter. */
size_t fixture_check_each_variable(const Instance *instance, const double *v);

#endif
