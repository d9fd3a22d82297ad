#include "mechanics/tangent.h"

#include "linalg/dense.h"
#include "mechanics/element.h"

struct Tangent {
    const Specimen *specimen;
    SparseLu *lu;
    double *control_row;
    uint32_t *owner; /* the block that carries each unknown's entries of the border */
    int orientation;
    size_t factorizations;
};

bsc_status bsc_tangent_new(Pool *pool, const Specimen *specimen, Tangent **tangent, Error *error) {
    const BlockPattern *pattern = &specimen->body->pattern;
    const Tangent made = {.specimen = specimen,
                          .control_row = NEW(pool, double, pattern->order),
                          .owner = NEW(pool, uint32_t, pattern->order)};
    *tangent = COPY(pool, Tangent, &made, 1);
    TRY(POOL_STATUS(pool, error));
    for (uint32_t b = 0; b < pattern->block_count; b++)
        for (size_t k = pattern->start[b]; k < pattern->start[b + 1]; k++)
            made.owner[pattern->unknowns[k]] = b;
    return bsc_sparse_new(pool, pattern, &(*tangent)->lu, error);
}

/* One term of the map from a block's unknowns to its element's values. */
typedef struct {
    size_t local, place;
    double weight;
} LinkTerm;

static size_t list_terms(const Body *body, size_t block, LinkTerm *terms) {
    const Element *element = &body->elements[block];
    const uint32_t *unknowns = body->pattern.unknowns + body->pattern.start[block];
    size_t count = 0;
    for (size_t local = 0; local < element_order(element); local++) {
        const Link *link = element_link(body, element, local);
        for (size_t t = 0; t < link->count; t++) {
            size_t place = 0;
            while (unknowns[place] != link->unknown[t])
                place++;
            terms[count++] = (LinkTerm){local, place, link->weight[t]};
        }
    }
    return count;
}

static void fill_block(const void *self, size_t block, double *matrix) {
    const Tangent *tangent = self;
    const Specimen *specimen = tangent->specimen;
    const Body *body = specimen->body;
    const uint32_t *unknowns = body->pattern.unknowns + body->pattern.start[block];
    const size_t n = body->pattern.start[block + 1] - body->pattern.start[block], last = n - 1;
    double stiffness[MAX_ELEMENT_ORDER][MAX_ELEMENT_ORDER];
    LinkTerm terms[2 * MAX_ELEMENT_ORDER];
    const size_t count = list_terms(body, block, terms);
    bsc_element_tangent(body, &body->elements[block], &specimen->materials[block],
                        specimen->tangents, stiffness);
    bsc_zero(n * n, matrix);
    for (const LinkTerm *i = terms; i < terms + count; i++)
        for (const LinkTerm *j = terms; i->place != last && j < terms + count; j++)
            matrix[i->place * n + j->place] +=
                i->weight * j->weight * stiffness[i->local][j->local];
    for (size_t i = 0; i < n; i++)
        if (tangent->owner[unknowns[i]] == block) {
            matrix[i * n + last] -= body->load[unknowns[i]];
            matrix[last * n + i] += tangent->control_row[unknowns[i]];
        }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] *=
                specimen->row_scale[unknowns[i]] * specimen->column_scale[unknowns[j]];
}

bsc_status bsc_tangent_update(Tangent *tangent, Control control, Error *error) {
    const Body *body = tangent->specimen->body;
    bsc_zero(body->order, tangent->control_row);
    tangent->control_row[load_factor_index(body)] = control.count == 0 ? 1 : 0;
    for (size_t k = 0; k < control.count; k++)
        bsc_body_add_nonlocal_row(body, control.points[k], 1 / (double)control.count,
                                  tangent->control_row);
    tangent->factorizations++;
    return bsc_sparse_factor(tangent->lu, (BlockSource){tangent, fill_block}, &tangent->orientation,
                             error);
}

bsc_status bsc_tangent_solve(Tangent *tangent, bool transposed, double *b, Error *error) {
    const Specimen *specimen = tangent->specimen;
    const size_t n = specimen->body->order;
    const double *before = transposed ? specimen->column_scale : specimen->row_scale;
    const double *after = transposed ? specimen->row_scale : specimen->column_scale;
    for (size_t i = 0; i < n; i++)
        b[i] *= before[i];
    bsc_sparse_solve(tangent->lu, transposed, b);
    for (size_t i = 0; i < n; i++)
        b[i] *= after[i];
    return bsc_all_finite(n, b) ? BSC_OK : NO_ANSWER(error, "the stiffness matrix is singular");
}

int bsc_tangent_orientation(const Tangent *tangent) {
    return tangent->orientation;
}

size_t bsc_tangent_factorizations(const Tangent *tangent) {
    return tangent->factorizations;
}
