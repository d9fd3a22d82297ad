/* Right-looking block LU of a frontal matrix: each panel of LANE pivots updates the rest by A22
 * ← A22 − A21 A11⁻¹ A12.
 *
 * A panel's factors are stored as A11⁻¹ (LANE lanes), then A21ᵀ, then A11⁻¹A12. The last two are
 * rows of square tiles; a tile is LANE lanes, one for each pivot.
 *
 * In a large front the panels are taken in bands. Within one they update only its own rows and
 * columns, and the rest then gets one product of matrices, by BLAS. */
#include "linalg/front.h"

#include "core/halves.h"
#include "core/simd.h"

#include <cblas.h>

/* Adding and subtracting this flushes what would become slow subnormal numbers. */
static const float FLUSH = 1e-10F;

enum { ROWS = 4 }; /* that are updated together */

/* In lanes: the panels of a band, and the least order beyond it for BLAS and for a second thread.
 */
enum { BAND = 12, LEAST_FOR_BLAS = 32, LEAST_SHARED = 64 };

static size_t panel_lanes(size_t rest) {
    return LANE * (1 + 2 * rest);
}

size_t bsc_front_factor_lanes(FrontSize size) {
    return LANE * size.pivots * (2 * size.order - size.pivots);
}

/* row[j] −= Σ_k weights[k] · tiles[j][k] */
static inline void update_row(const Lane *weights, size_t count, const Lane *tiles, Lane *row) {
    const Lane w = *weights;
    for (size_t j = 0; j < count; j++, tiles += LANE) {
        Lane sum = row[j];
        for (size_t k = 0; k < LANE; k++)
            sum -= w[k] * tiles[k];
        row[j] = sum;
    }
}

/* The same for ROWS rows that are `stride` lanes apart, two lanes at a time, so that each number
 * that is loaded serves several sums. The first lane of each row has its weights. */
static inline void update_rows(size_t count, const Lane *tiles, size_t stride, Lane *rows) {
    size_t j = 0;
    for (; j + 2 <= count; j += 2) {
        Lane sums[ROWS][2];
        for (size_t i = 0; i < ROWS; i++)
            for (size_t h = 0; h < 2; h++)
                sums[i][h] = rows[i * stride + 1 + j + h];
        for (size_t k = 0; k < LANE; k++)
            for (size_t i = 0; i < ROWS; i++)
                for (size_t h = 0; h < 2; h++)
                    sums[i][h] -= ((const float *)&rows[i * stride])[k] * tiles[LANE * (j + h) + k];
        for (size_t i = 0; i < ROWS; i++)
            for (size_t h = 0; h < 2; h++)
                rows[i * stride + 1 + j + h] = sums[i][h];
    }
    for (size_t i = 0; j < count && i < ROWS; i++)
        update_row(&rows[i * stride], 1, tiles + LANE * j, rows + i * stride + 1 + j);
}

/* Gauss–Jordan, on the tile whose rows are `stride` lanes apart. */
static inline int invert(const Lane *tile, size_t stride, Lane *inverse) {
    Lane rows[LANE];
    int negative = 0;
    for (size_t i = 0; i < LANE; i++) {
        rows[i] = tile[i * stride];
        inverse[i] = (Lane){0};
        inverse[i][i] = 1;
    }
    for (size_t k = 0; k < LANE; k++) {
        const float reciprocal = 1 / rows[k][k];
        const Lane row = rows[k] * reciprocal, inverse_row = inverse[k] * reciprocal;
        negative += reciprocal < 0;
        for (size_t i = 0; i < LANE; i++) {
            const float multiplier = rows[i][k];
            rows[i] -= multiplier * row;
            inverse[i] -= multiplier * inverse_row;
        }
        rows[k] = row;
        inverse[k] = inverse_row;
    }
    return negative;
}

static inline void solve_rows(const Lane *inverse, const Lane *rows, size_t stride, size_t rest,
                              Lane *upper) {
    for (size_t j = 0; j < rest; j++)
        for (size_t i = 0; i < LANE; i++) {
            Lane sum = {0};
            for (size_t k = 0; k < LANE; k++)
                sum += inverse[i][k] * rows[k * stride + j];
            upper[LANE * j + i] = (sum + FLUSH) - FLUSH;
        }
}

/* Of the tile whose rows are `stride` lanes apart, in three rounds of shuffles. */
static inline void flush_and_transpose(Lane *tile, size_t stride, Lane *transposed) {
    Lane a[LANE], b[LANE];
    for (size_t i = 0; i < LANE; i++)
        a[i] = tile[i * stride] = (tile[i * stride] + FLUSH) - FLUSH;
    for (size_t i = 0; i < LANE; i += 2) {
        b[i] = __builtin_shufflevector(a[i], a[i + 1], 0, 8, 1, 9, 4, 12, 5, 13);
        b[i + 1] = __builtin_shufflevector(a[i], a[i + 1], 2, 10, 3, 11, 6, 14, 7, 15);
    }
    for (size_t i = 0; i < LANE; i += 2) {
        const size_t from = i / 4 * 4 + i % 4 / 2;
        a[i] = __builtin_shufflevector(b[from], b[from + 2], 0, 1, 8, 9, 4, 5, 12, 13);
        a[i + 1] = __builtin_shufflevector(b[from], b[from + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
    for (size_t i = 0; i < LANE / 2; i++) {
        transposed[i] = __builtin_shufflevector(a[i], a[i + 4], 0, 1, 2, 3, 8, 9, 10, 11);
        transposed[i + 4] = __builtin_shufflevector(a[i], a[i + 4], 4, 5, 6, 7, 12, 13, 14, 15);
    }
}

/* The panels from `first` to `end`. Beyond the lane `limit`, rows update only the columns before
 * it. */
VECTORISED static int eliminate(size_t order, size_t first, size_t end, size_t limit, Lane *front,
                                Lane *factors) {
    int negative = 0;
    for (size_t p = first; p < end; p++) {
        const size_t rest = order - p - 1, within = limit - p - 1;
        Lane *corner = front + (LANE * order + 1) * p;
        Lane *lower = factors + LANE, *upper = lower + LANE * rest;
        negative += invert(corner, order, factors);
        solve_rows(factors, corner + 1, order, rest, upper);
        for (size_t i = 0; i < rest; i++) {
            Lane *rows = corner + LANE * (1 + i) * order;
            flush_and_transpose(rows, order, lower + LANE * i);
            for (size_t k = 0; k < LANE; k += ROWS)
                update_rows(i < within ? rest : within, upper, order, rows + k * order);
        }
        for (size_t k = 0; k < LANE; k++)
            for (size_t j = within; j < rest; j++)
                corner[k * order + 1 + j] = upper[LANE * j + k];
        factors += panel_lanes(rest);
    }
    return negative;
}

/* A band of a front, by the numbers of its rows. */
typedef struct {
    float *front;
    size_t order, first, end;
} FrontBand;

/* A22 −= A21 (A11⁻¹ A12), for one half of the rows beyond the band. */
static void update_beyond(void *band, size_t half) {
    const FrontBand *self = band;
    const size_t n = self->order, rest = n - self->end, row = self->end + half * rest / 2;
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)(rest / 2), (int)rest,
                (int)(self->end - self->first), -1, self->front + row * n + self->first, (int)n,
                self->front + self->first * n + self->end, (int)n, 1,
                self->front + row * n + self->end, (int)n);
}

/* totals[k] = the sum of sums[k]'s entries */
static inline void horizontal_sums(const Lane *sums, Lane *totals) {
    Lane pairs[LANE / 2], fours[2];
    for (size_t k = 0; k < LANE / 2; k++)
        pairs[k] =
            __builtin_shufflevector(sums[2 * k], sums[2 * k + 1], 0, 2, 8, 10, 4, 6, 12, 14) +
            __builtin_shufflevector(sums[2 * k], sums[2 * k + 1], 1, 3, 9, 11, 5, 7, 13, 15);
    for (size_t k = 0; k < 2; k++)
        fours[k] =
            __builtin_shufflevector(pairs[2 * k], pairs[2 * k + 1], 0, 2, 8, 10, 4, 6, 12, 14) +
            __builtin_shufflevector(pairs[2 * k], pairs[2 * k + 1], 1, 3, 9, 11, 5, 7, 13, 15);
    *totals = __builtin_shufflevector(fours[0], fours[1], 0, 1, 2, 3, 8, 9, 10, 11) +
              __builtin_shufflevector(fours[0], fours[1], 4, 5, 6, 7, 12, 13, 14, 15);
}

/* product[k] = Σ_j tiles[j][k] · x[j] */
static inline void multiply(size_t count, const Lane *tiles, const Lane *x, Lane *product) {
    Lane sums[LANE] = {{0}};
    for (size_t j = 0; j < count; j++, tiles += LANE)
        for (size_t k = 0; k < LANE; k++)
            sums[k] += tiles[k] * x[j];
    horizontal_sums(sums, product);
}

VECTORISED static void forward(FrontSize size, const Lane *factors, bool transposed, Lane *x) {
    for (size_t p = 0; p < size.pivots; p++) {
        const size_t rest = size.order - p - 1;
        if (!transposed)
            multiply(1, factors, &x[p], &x[p]);
        update_row(&x[p], rest, factors + LANE * (transposed ? 1 + rest : 1), x + p + 1);
        factors += panel_lanes(rest);
    }
}

VECTORISED static void backward(FrontSize size, const Lane *factors, bool transposed, Lane *x) {
    factors += bsc_front_factor_lanes(size);
    for (size_t p = size.pivots; p-- > 0;) {
        const size_t rest = size.order - p - 1;
        Lane known;
        factors -= panel_lanes(rest);
        multiply(rest, factors + LANE * (transposed ? 1 : 1 + rest), x + p + 1, &known);
        const Lane negated = known - x[p];
        x[p] = transposed ? (Lane){0} : -negated;
        update_row(&negated, transposed ? 1 : 0, factors, &x[p]);
    }
}

int bsc_front_eliminate(FrontSize size, Lane *front, Lane *factors) {
    int negative = 0;
    for (size_t first = 0, end = 0; first < size.pivots; first = end) {
        end = first + BAND < size.pivots ? first + BAND : size.pivots;
        const size_t limit =
            size.order - end >= LEAST_FOR_BLAS && end - first > 1 ? end : size.order;
        negative += eliminate(size.order, first, end, limit, front,
                              factors + bsc_front_factor_lanes((FrontSize){first, size.order}));
        if (limit < size.order)
            do_halves(size.order - end >= LEAST_SHARED, update_beyond,
                      &(FrontBand){(float *)front, LANE * size.order, LANE * first, LANE * end});
    }
    return negative;
}

void bsc_front_forward(FrontSize size, const Lane *factors, bool transposed, Lane *x) {
    forward(size, factors, transposed, x);
}

void bsc_front_backward(FrontSize size, const Lane *factors, bool transposed, Lane *x) {
    backward(size, factors, transposed, x);
}
