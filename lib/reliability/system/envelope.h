/* The probability that a body fails somewhere, where its modes form a continuum: along lines, over
 * areas, and at single places. The cost does not depend on how many independent places there are.
 */
#ifndef BSC_RELIABILITY_SYSTEM_ENVELOPE_H
#define BSC_RELIABILITY_SYSTEM_ENVELOPE_H

#include "core/error.h"
#include "core/pool.h"

/* Modes that differ only in their place, and in the stress there. */
typedef struct {
    double beta;    /* of the one that was analysed */
    double modulus; /* d ln P/d ln stress */
    /* The angle by which the field's part of the normal α turns as the mode moves by a unit length:
     * along a locus's axis, and across it. */
    double turn[2];
    double shared; /* α's component along the variables that act on all places alike */
    /* Of a mode's spread along the axis and of its depth behind a side, beside those that the loci
     * were made with. */
    double log_extent[2];
} ModeFamily;

/* A point, a line or a triangle of modes. With no corners it is one mode that has no place. */
typedef struct {
    size_t family, corner_count;
    double corners[3][2];
    double log_stress[3];   /* over that of the family's analysed mode; linear in between */
    double by_extent[3][2]; /* its derivatives by the family's `log_extent` */
    double
        depth[2]; /* the vector from the side to the locus, which grows with the second of those */
    double axis[2]; /* a unit vector */
} Locus;

typedef struct {
    double at[2], area;
    const Locus *locus; /* that governs there */
} EnvelopeSample;

/* A rule of quadrature. It serves for families that differ a little from those it was made for. */
typedef struct {
    size_t family_count, count;
    EnvelopeSample *samples;
} Envelope;

typedef struct {
    double beta;
    double clumps; /* the expected number of separate places that fail, which is at least P */
} EnvelopeValue;

/* The loci must stay where they are. */
bsc_status bsc_envelope_init(Pool *pool, size_t family_count, const ModeFamily *families,
                             size_t locus_count, const Locus *loci, Envelope *envelope,
                             Error *error);

enum { MAX_MODE_FAMILIES = 32 };

EnvelopeValue bsc_envelope_value(const Envelope *envelope, const ModeFamily *families);

#endif
