/* Seeded random numbers, from the counter-based generator Philox4x32-10 (Salmon et al. 2011).
 * Every pair (seed, index) names a stream of its own, which costs nothing to start. Give each piece
 * of work its own index, and the numbers will not depend on who does it or when. */
#ifndef BSC_CORE_RANDOM_H
#define BSC_CORE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t seed, index;
    uint64_t position; /* how many words of 64 bits have been drawn */
    uint64_t spare;
} Random;

static inline Random random_stream(uint64_t seed, uint64_t index) {
    return (Random){seed, index, 0, 0};
}

uint64_t bsc_random_bits(Random *random);
double bsc_random_uniform(Random *random); /* never 0 or 1 */
double bsc_random_normal(Random *random);
void bsc_random_normals(Random *random, size_t count, double *values);

/* One of 0 … count − 1. */
size_t bsc_random_below(Random *random, size_t count);

#endif
