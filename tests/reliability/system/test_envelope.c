#include "core/number.h"
#include "probability/normal.h"
#include "reliability/system/envelope.h"
#include "support/test.h"

static EnvelopeValue value_of(ModeFamily family, size_t count, const Locus *loci) {
    Envelope envelope;
    REQUIRE_OK(bsc_envelope_init(pool, 1, &family, count, loci, &envelope, error));
    return bsc_envelope_value(&envelope, &family);
}

static Locus line_of(double length) {
    return (Locus){.corner_count = 2, .corners = {{0, 0}, {length, 0}}, .axis = {1, 0}};
}

/* Of a stationary Gaussian process whose correlation is 1 − (ω δ)²/2, per unit length. */
static double upcrossings(double beta, double turn) {
    return turn / (2 * PI) * exp(-square(beta) / 2);
}

TEST(one_place_has_its_own_beta) {
    const Locus point = {.corner_count = 1, .axis = {1, 0}};
    for (int beta = 1; beta < 8; beta += 3)
        CHECK_NEAR(value_of((ModeFamily){.beta = beta, .turn = {0.1, 0.3}}, 1, &point).beta, beta,
                   1e-3);
}

TEST(a_line_has_the_crossings_of_rice) {
    for (int decade = 1; decade <= 4; decade++) {
        const double length = pow(10, decade);
        const Locus line = line_of(length);
        CHECK_RELATIVE(value_of((ModeFamily){.beta = 4.5, .turn = {0.1, 0.2}}, 1, &line).clumps,
                       bsc_normal_cdf(-4.5) + length * upcrossings(4.5, 0.1), 0.01);
    }
}

/* Its area's term has Φ(−β) h² where the characteristic has β φ(β), which is 4 % less at β = 5. */
TEST(a_square_has_the_euler_characteristic_of_adler) {
    const double beta = 5, turn = 0.1, side = 200;
    const Locus halves[] = {
        {.corner_count = 3, .corners = {{0, 0}, {side, 0}, {side, side}}, .axis = {1, 0}},
        {.corner_count = 3, .corners = {{0, 0}, {side, side}, {0, side}}, .axis = {1, 0}}};
    const double characteristic = bsc_normal_cdf(-beta) + 2 * side * upcrossings(beta, turn) +
                                  square(side * turn) / (2 * PI) * beta * bsc_normal_density(beta);
    CHECK_RELATIVE(value_of((ModeFamily){.beta = beta, .turn = {turn, turn}}, 2, halves).clumps,
                   characteristic, 0.05);
}

/* Given the shared variable w, the line is a process of its own at the level (β − a w)/√(1 − a²).
 */
TEST(a_shared_variable_makes_places_fail_together) {
    const double beta = 4.5, shared = 0.8, rest = 0.6, length = 1e4, step = 0.01;
    const Locus line = line_of(length);
    double probability = 0;
    for (int k = -800; k <= 800; k++) {
        const double level = (beta - shared * k * step) / rest;
        probability += step * bsc_normal_density(k * step) *
                       (1 - bsc_normal_cdf(level) * exp(-length * upcrossings(level, 0.1)));
    }
    CHECK_NEAR(
        value_of((ModeFamily){.beta = beta, .turn = {0.1, 0.1}, .shared = shared}, 1, &line).beta,
        -bsc_normal_quantile(probability), 0.005);
}
