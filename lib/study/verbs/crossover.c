/* Interpolates the difference of the two slopes between the sizes of a sweep. */
#include "study/verbs/crossover.h"

#include <math.h>

/* Two slopes, and the key of the size at which they are equal. */
typedef struct {
    const char *first, *second, *key;
} SlopePair;

static const SlopePair pairs[] = {
    {"solved.slope.energetic", "solved.slope.statistical", "crossover_size"},
    {"solved.slope.local", "solved.slope.weakest_link", "weakest_link_size"}};

/* Positive where the second is the steeper. */
static double slope_difference(const SlopePair *pair, const Record *row) {
    return bsc_record_number_at(row, pair->first) - bsc_record_number_at(row, pair->second);
}

/* The row with the next larger size that has a slope, or NULL. */
static const Record *next_size(const SlopePair *pair, size_t count, Record *const *rows, double s) {
    const Record *next = NULL;
    for (size_t i = 0; i < count; i++)
        if (isfinite(slope_difference(pair, rows[i])) && bsc_record_number_at(rows[i], "s") > s &&
            (!next || bsc_record_number_at(rows[i], "s") < bsc_record_number_at(next, "s")))
            next = rows[i];
    return next;
}

/* The smallest, by linear interpolation in ln s. */
static double crossover_size(const SlopePair *pair, size_t count, Record *const *rows) {
    const Record *low = next_size(pair, count, rows, 0);
    for (const Record *high = NULL;
         low && (high = next_size(pair, count, rows, bsc_record_number_at(low, "s"))); low = high) {
        const double before = slope_difference(pair, low), after = slope_difference(pair, high);
        if (before * after <= 0 && before != after)
            return bsc_record_number_at(low, "s") *
                   pow(bsc_record_number_at(high, "s") / bsc_record_number_at(low, "s"),
                       before / (before - after));
    }
    return NAN;
}

void bsc_record_crossover(size_t count, size_t size_count, Record **rows) {
    for (const SlopePair *pair = pairs; pair < pairs + COUNT_OF(pairs); pair++)
        for (size_t first = 0; first < count; first += size_count) {
            const double size = crossover_size(pair, size_count, rows + first);
            for (size_t i = first; i < first + size_count && isfinite(size); i++)
                if (bsc_record_find(rows[i], "solved"))
                    bsc_record_number(bsc_record_map(rows[i], "solved"), pair->key, size);
        }
}
