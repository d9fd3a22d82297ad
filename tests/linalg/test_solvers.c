/* The sparse solvers, on a grid of four-node blocks with random entries, each also coupled to
 * the border. */
#include "linalg/dense.h"
#include "linalg/gmres.h"
#include "linalg/sparse.h"
#include "linalg/substructure.h"
#include "support/test.h"

enum { SIDE = 13, BLOCKS = SIDE * SIDE, ORDER = (SIDE + 1) * (SIDE + 1) + 1, WIDTH = 5 };

typedef struct {
    BlockPattern pattern;
    double entries[BLOCKS][WIDTH * WIDTH];
    Substructure *factors;
    size_t filled;
} System;

static void randomise(System *system, size_t block) {
    for (size_t k = 0; k < (size_t)WIDTH * WIDTH; k++)
        system->entries[block][k] = k % (WIDTH + 1) == 0 ? 1 : 0.2 * (test_random() - 0.5);
}

static System *new_system(void) {
    System *system = NEW(pool, System, 1);
    BlockPattern *pattern = &system->pattern;
    *pattern = (BlockPattern){ORDER,
                              BLOCKS,
                              NEW(pool, size_t, BLOCKS + 1),
                              NEW(pool, uint32_t, (size_t)BLOCKS * WIDTH),
                              NEW(pool, Vector3, BLOCKS),
                              2};
    for (uint32_t b = 0; b < BLOCKS; b++) {
        const uint32_t row = b / SIDE, first = b + row;
        const uint32_t unknowns[WIDTH] = {first, first + 1, first + SIDE + 1, first + SIDE + 2,
                                          ORDER - 1};
        for (size_t i = 0; i < WIDTH; i++)
            pattern->unknowns[pattern->start[b] + i] = unknowns[i];
        pattern->start[b + 1] = pattern->start[b] + WIDTH;
        pattern->centres[b] = (Vector3){b % SIDE, row, 0};
        randomise(system, b);
    }
    return system;
}

static void fill(void *self, size_t block, double *matrix) {
    System *system = self;
    system->filled++;
    bsc_copy((size_t)WIDTH * WIDTH, system->entries[block], matrix);
}

static void multiply(const System *system, bool transposed, const double *x, double *product) {
    bsc_zero(ORDER, product);
    for (size_t b = 0; b < BLOCKS; b++)
        for (size_t k = 0; k < (size_t)WIDTH * WIDTH; k++) {
            const uint32_t i = block_unknowns(&system->pattern, b)[k / WIDTH],
                           j = block_unknowns(&system->pattern, b)[k % WIDTH];
            product[transposed ? j : i] += system->entries[b][k] * x[transposed ? i : j];
        }
}

/* The right-hand side whose solution is all ones. */
static double *load_of(const System *system, bool transposed) {
    double ones[ORDER], *b = NEW(pool, double, ORDER);
    for (size_t i = 0; i < ORDER; i++)
        ones[i] = 1;
    multiply(system, transposed, ones, b);
    return b;
}

static double worst_error(const double *x) {
    double worst = 0;
    for (size_t i = 0; i < ORDER; i++)
        worst = fabs(x[i] - 1) <= worst ? worst : fabs(x[i] - 1);
    return worst;
}

static void check_substructure(const System *system) {
    for (int transposed = 0; transposed < 2; transposed++) {
        double *x = load_of(system, transposed);
        bsc_substructure_solve(system->factors, transposed, x, x);
        CHECK_NEAR(worst_error(x), 0, 1e-5);
    }
}

TEST(direct_solver_solves_both_ways) {
    System *system = new_system();
    SparseLu *lu = NULL;
    int sign = 0;
    REQUIRE_OK(bsc_sparse_new(pool, &system->pattern, &lu, error));
    REQUIRE_OK(bsc_sparse_factor(lu, (BlockSource){system, fill}, &sign, error));
    CHECK(sign == 1);
    for (int transposed = 0; transposed < 2; transposed++) {
        double *x = load_of(system, transposed);
        bsc_sparse_solve(lu, transposed, x);
        CHECK_NEAR(worst_error(x), 0, 1e-13);
    }
    bsc_zero((size_t)WIDTH * WIDTH, system->entries[0]);
    CHECK_REFUSED(bsc_sparse_factor(lu, (BlockSource){system, fill}, &sign, error), BSC_NO_ANSWER,
                  "singular");
}

TEST(substructure_is_renewed_only_around_a_change) {
    System *system = new_system();
    REQUIRE_OK(bsc_substructure_new(pool, &system->pattern, &system->factors, error));
    CHECK(bsc_substructure_update(system->factors, (BlockSource){system, fill}) == 0);
    check_substructure(system);
    system->entries[70][0] = -9; /* one negative pivot */
    system->filled = 0;
    bsc_substructure_outdate(system->factors, 70);
    CHECK(bsc_substructure_update(system->factors, (BlockSource){system, fill}) == 1);
    CHECK(system->filled < BLOCKS / 4);
    check_substructure(system);
}

static void apply(void *system, const double *x, double *product) {
    multiply(system, false, x, product);
}

static void precondition(void *system, const double *b, double *x) {
    bsc_substructure_solve(((const System *)system)->factors, false, b, x);
}

TEST(gmres_converges_with_stale_factors_or_reports_failure) {
    System *system = new_system();
    REQUIRE_OK(bsc_substructure_new(pool, &system->pattern, &system->factors, error));
    bsc_substructure_update(system->factors, (BlockSource){system, fill});
    for (size_t b = 0; b < BLOCKS; b++)
        randomise(system, b);
    double *x = load_of(system, false);
    Gmres gmres = {.pool = pool, .n = ORDER, .limit = 2};
    const LinearOperator matrix = {system, apply, precondition};
    CHECK_REFUSED(bsc_gmres(&gmres, matrix, x, 1e-13, x, error), BSC_NO_ANSWER, "converge");
    gmres.limit = 30;
    REQUIRE_OK(bsc_gmres(&gmres, matrix, x, 1e-13, x, error));
    CHECK_NEAR(worst_error(x), 0, 1e-10);
}
