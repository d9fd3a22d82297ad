/* Near a high level β, the Gaussian field of the linearised limit states is a paraboloid around
 * each of its maxima. So the mode at y, which fails with the probability p(y), stands for a
 * Gaussian bump of that mass and of the widths 1/(h ω), where ω is the turn of its normal and h =
 * |d ln p/dβ|. The expected number of separate failures is the integral of the bumps' upper
 * envelope,
 *
 *     V = ∫ max_y p(y) N(x; y, (h ω)⁻²) dx,       P = 1 − exp(−V),
 *
 * as in the max-stable process of Smith (1990). For one point V is p. For a line of length L it is
 * p (1 + h ω L/√(2π)), which is the formula of Rice (1944), and for an area it has the three terms
 * of the Euler characteristic (Adler 1981). Ends, thin bodies and a varying β need no terms of
 * their own.
 *
 * Variables that act on all places alike make them fail together. V is therefore taken at each
 * value w of their part of the normal, and P is the mean over w. */
#include "reliability/system/envelope.h"

#include "core/number.h"
#include "probability/normal.h"

#include <math.h>

/* The plane is cut into squares until each is below the first size, in widths, or can hold no more
 * than the second share of V. A locus is dropped from a square where it can give less than the
 * third share. Bumps end at so many widths. */
static const double FINEST_RADIUS = 0.25, CELL_SHARE = 3e-5, NEGLIGIBLE_SHARE = 1e-9, REACH = 6;

/* The trapezoidal rule over w has steps of this share of the scatter that is left at a given w, and
 * ends where its terms are below the second share of their sum. */
static const double SHARED_STEP = 0.4, LAST_TERM = 1e-5, MOST_SHARED = 0.995;

/* A family at a given w. */
typedef struct {
    double log_mass, modulus, log_extent[2], per_width[2];
} Bump;

/* The logarithm of a locus's own envelope at a point, and the length of its gradient in widths. */
typedef struct {
    double value, slope;
} Height;

static double unshared(const ModeFamily *family) {
    return sqrt(1 - square(fmin(fabs(family->shared), MOST_SHARED)));
}

/* The mass is −ln(1 − p), which makes P exact for a single mode. */
static Bump bump_of(const ModeFamily *family, double beta, double rest) {
    const double mass = bsc_normal_cumulative_hazard(-beta), h = bsc_normal_hazard(-beta) / mass;
    return (Bump){log(mass),
                  family->modulus * h / (bsc_normal_hazard(family->beta) * rest),
                  {family->log_extent[0], family->log_extent[1]},
                  {h * family->turn[0], h * family->turn[1]}};
}

/* Corners are relative to the point, in widths. */
static Height along_side(const double *a, const double *b, double at_a, double at_b) {
    const double side[] = {b[0] - a[0], b[1] - a[1]}, length = square(side[0]) + square(side[1]);
    const double free = length > 0 ? (at_b - at_a - a[0] * side[0] - a[1] * side[1]) / length : 0;
    const double t = free < 0 ? 0 : (free > 1 ? 1 : free);
    const double offset = square(a[0] + t * side[0]) + square(a[1] + t * side[1]);
    return (Height){at_a + t * (at_b - at_a) - offset / 2, sqrt(offset)};
}

/* The top is at the gradient of ln p, if that lies inside. */
static bool inside_triangle(double (*y)[2], const double *at, Height *height) {
    const double b[] = {y[1][0] - y[0][0], y[1][1] - y[0][1]};
    const double c[] = {y[2][0] - y[0][0], y[2][1] - y[0][1]};
    const double area = b[0] * c[1] - b[1] * c[0], to_b = at[1] - at[0], to_c = at[2] - at[0];
    const double top[] = {(to_b * c[1] - to_c * b[1]) / area, (to_c * b[0] - to_b * c[0]) / area};
    const double from[] = {top[0] - y[0][0], top[1] - y[0][1]};
    const double s = (from[0] * c[1] - from[1] * c[0]) / area;
    const double t = (b[0] * from[1] - b[1] * from[0]) / area;
    const double offset = square(top[0]) + square(top[1]);
    if (!(s >= 0 && t >= 0 && s + t <= 1))
        return false;
    *height = (Height){at[0] + s * to_b + t * to_c - offset / 2, sqrt(offset)};
    return true;
}

static double log_density(const Bump *bump) {
    return bump->log_mass + log(bump->per_width[0] * bump->per_width[1] / (2 * PI));
}

/* Over the bump's own top. */
static Height height_at(const Locus *locus, const Bump *bump, const double *x) {
    const size_t count = locus->corner_count;
    double y[3][2] = {{0}}, at[3] = {0};
    Height best = {-INFINITY, 0};
    for (size_t i = 0; i < count; i++) {
        const double dx = locus->corners[i][0] + bump->log_extent[1] * locus->depth[0] - x[0];
        const double dy = locus->corners[i][1] + bump->log_extent[1] * locus->depth[1] - x[1];
        y[i][0] = bump->per_width[0] * (locus->axis[0] * dx + locus->axis[1] * dy);
        y[i][1] = bump->per_width[1] * (locus->axis[0] * dy - locus->axis[1] * dx);
        at[i] =
            bump->modulus * (locus->log_stress[i] + bump->log_extent[0] * locus->by_extent[i][0] +
                             bump->log_extent[1] * locus->by_extent[i][1]);
    }
    if (count == 3 && inside_triangle(y, at, &best))
        return best;
    for (size_t i = 0; i < (count == 3 ? 3 : 1); i++) {
        const size_t j = i + 1 < count ? i + 1 : 0;
        const Height own = along_side(y[i], y[j], at[i], at[j]);
        best = own.value > best.value ? own : best;
    }
    return best;
}

typedef struct {
    const Locus *locus;
    const Bump *bump;
    double low[2], high[2]; /* its bounds */
    double density, top;    /* the logarithms of its bump's, and of its largest */
    double bound;           /* on its envelope, in the square at hand */
} Candidate;

typedef struct {
    Pool *pool;
    Envelope *envelope;
    double total; /* about V */
    double sum;
} Quadrature;

typedef struct {
    double middle[2], half;
} Square;

static void add_sample(Quadrature *self, EnvelopeSample sample) {
    Envelope *envelope = self->envelope;
    EnvelopeSample *samples = GROW(self->pool, EnvelopeSample, envelope->samples, envelope->count);
    if (samples) {
        envelope->samples = samples;
        samples[envelope->count++] = sample;
    }
}

/* A square that is wider than the bumps is sampled at a scattered point, so that the errors along a
 * straight edge do not add up. */
static void sample_square(Quadrature *self, Square cell, bool is_fine, size_t count,
                          const Candidate *candidates) {
    const size_t index = self->envelope->count;
    const double spread = is_fine ? 0 : 2 * cell.half;
    EnvelopeSample sample = {{cell.middle[0] + spread * (scattered(index) - 0.5),
                              cell.middle[1] + spread * (fmod((double)index * sqrt(2), 1) - 0.5)},
                             square(2 * cell.half),
                             NULL};
    double best = -INFINITY;
    for (const Candidate *each = candidates; each < candidates + count; each++) {
        const double own = each->density + height_at(each->locus, each->bump, sample.at).value;
        sample.locus = own > best ? each->locus : sample.locus;
        best = fmax(best, own);
    }
    self->sum += sample.area * exp(best);
    if (sample.locus)
        add_sample(self, sample);
}

/* A locus's envelope is log-concave with a curvature of at most 1, which bounds it both ways from
 * its height at the middle. Sets the upper bound, and gives the lower. */
static double bound_in(Square cell, Candidate *each) {
    const double *per_width = each->bump->per_width;
    const double radius = sqrt(2) * cell.half * fmax(per_width[0], per_width[1]);
    const Height height = height_at(each->locus, each->bump, cell.middle);
    double gap = 0;
    for (size_t k = 0; k < 2; k++)
        gap += square(fmax(0, fmax(each->low[k] - cell.middle[k], cell.middle[k] - each->high[k]) -
                                  cell.half));
    each->bound = fmin(each->top - gap * square(fmin(per_width[0], per_width[1])) / 2,
                       each->density + height.value + height.slope * radius);
    return each->density + height.value - (height.slope + radius / 2) * radius;
}

/* The candidates that can govern somewhere in the square are moved to the front. */
static void integrate(Quadrature *self, Square cell, size_t count, Candidate *candidates) {
    const double area = square(2 * cell.half);
    double least = log(NEGLIGIBLE_SHARE * self->total / area), highest = -INFINITY, finest = 0;
    size_t kept = 0;
    for (Candidate *each = candidates; each < candidates + count; each++)
        least = fmax(least, bound_in(cell, each));
    for (Candidate *each = candidates; each < candidates + count; each++)
        if (each->bound >= least) {
            const Candidate held = *each;
            *each = candidates[kept];
            candidates[kept++] = held;
            highest = fmax(highest, held.bound);
            finest = fmax(finest, fmax(held.bump->per_width[0], held.bump->per_width[1]));
        }
    const bool is_fine = sqrt(2) * cell.half * finest < FINEST_RADIUS;
    if (is_fine || exp(highest) * area < CELL_SHARE * self->total) {
        sample_square(self, cell, is_fine, kept, candidates);
        return;
    }
    for (int k = 0; k < 4 && !self->pool->failed; k++) {
        const double half = cell.half / 2;
        integrate(self,
                  (Square){{cell.middle[0] + (k % 2 ? half : -half),
                            cell.middle[1] + (k / 2 ? half : -half)},
                           half},
                  kept, candidates);
    }
}

static Candidate candidate_of(const Locus *locus, const Bump *bump) {
    Candidate made = {
        locus, bump, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}, log_density(bump), -INFINITY, 0};
    for (size_t i = 0; i < locus->corner_count; i++) {
        made.top = fmax(made.top, made.density + bump->modulus * locus->log_stress[i]);
        for (size_t k = 0; k < 2; k++) {
            made.low[k] = fmin(made.low[k], locus->corners[i][k]);
            made.high[k] = fmax(made.high[k], locus->corners[i][k]);
        }
    }
    return made;
}

/* Also gives an upper bound of V. */
static Square enclose(size_t count, const Candidate *candidates, double *most) {
    double low[] = {INFINITY, INFINITY}, high[] = {-INFINITY, -INFINITY};
    *most = 0;
    for (const Candidate *each = candidates; each < candidates + count; each++) {
        const double width = 1 / fmin(each->bump->per_width[0], each->bump->per_width[1]);
        *most += exp(each->top) * (each->high[0] - each->low[0] + sqrt(2 * PI) * width) *
                 (each->high[1] - each->low[1] + sqrt(2 * PI) * width);
        for (size_t k = 0; k < 2; k++) {
            low[k] = fmin(low[k], each->low[k] - REACH * width);
            high[k] = fmax(high[k], each->high[k] + REACH * width);
        }
    }
    return (Square){{(low[0] + high[0]) / 2, (low[1] + high[1]) / 2},
                    fmax(high[0] - low[0], high[1] - low[1]) / 2};
}

/* The rule is made for the bumps at the w of each family's own β-point. It is made again while it
 * finds V far below what it had assumed. */
bsc_status bsc_envelope_init(Pool *pool, size_t family_count, const ModeFamily *families,
                             size_t locus_count, const Locus *loci, Envelope *envelope,
                             Error *error) {
    Candidate *candidates = NEW(pool, Candidate, locus_count);
    Quadrature self = {.pool = pool, .envelope = envelope};
    Bump bumps[MAX_MODE_FAMILIES];
    size_t count = 0;
    TRY(POOL_STATUS(pool, error));
    for (size_t k = 0; k < family_count; k++) {
        const double rest = unshared(&families[k]);
        bumps[k] = bump_of(&families[k], rest * families[k].beta, rest);
        bumps[k].log_mass = log(bsc_normal_cumulative_hazard(-families[k].beta));
    }
    for (const Locus *locus = loci; locus < loci + locus_count; locus++)
        if (locus->corner_count > 0)
            candidates[count++] = candidate_of(locus, &bumps[locus->family]);
    const Square whole = enclose(count, candidates, &self.sum);
    do {
        *envelope = (Envelope){.family_count = family_count};
        self.total = self.sum;
        self.sum = 0;
        integrate(&self, whole, count, candidates);
    } while (self.sum < self.total / 3 && self.sum > 0);
    for (const Locus *locus = loci; locus < loci + locus_count; locus++)
        if (locus->corner_count == 0)
            add_sample(&self, (EnvelopeSample){.locus = locus});
    TRY(POOL_STATUS(pool, error));
    return self.sum > 0 ? BSC_OK
                        : NO_ANSWER(error, "the system's probability is too near 0 for a β");
}

static double clumps_at(const Envelope *envelope, const ModeFamily *families, double w) {
    Bump bumps[MAX_MODE_FAMILIES];
    double densities[MAX_MODE_FAMILIES], sum = 0;
    for (size_t k = 0; k < envelope->family_count; k++) {
        const double rest = unshared(&families[k]);
        const double shared = copysign(sqrt(1 - square(rest)), families[k].shared);
        bumps[k] = bump_of(&families[k], fmin((families[k].beta - shared * w) / rest, 30), rest);
        densities[k] = log_density(&bumps[k]);
    }
    for (const EnvelopeSample *x = envelope->samples; x < envelope->samples + envelope->count;
         x++) {
        const size_t k = x->locus->family;
        sum += x->locus->corner_count == 0
                   ? exp(bumps[k].log_mass)
                   : x->area * exp(densities[k] + height_at(x->locus, &bumps[k], x->at).value);
    }
    return sum;
}

EnvelopeValue bsc_envelope_value(const Envelope *envelope, const ModeFamily *families) {
    double rest = 1, probability = 0, clumps = 0;
    for (size_t k = 0; k < envelope->family_count; k++)
        rest = fmin(rest, unshared(&families[k]));
    if (rest == 1) {
        clumps = clumps_at(envelope, families, 0);
        return (EnvelopeValue){-bsc_normal_from_cumulative_hazard(clumps), clumps};
    }
    const double step = SHARED_STEP * rest, start = families->shared * families->beta;
    for (int side = -1; side <= 1; side += 2)
        for (int k = side > 0; k < REACH * REACH / step; k++) {
            const double w = start + side * k * step, weight = step * bsc_normal_density(w);
            const double own = clumps_at(envelope, families, w), term = -weight * expm1(-own);
            probability += term;
            clumps += weight * own;
            if (term < LAST_TERM * probability)
                break;
        }
    return (EnvelopeValue){-bsc_normal_quantile(probability), clumps};
}
