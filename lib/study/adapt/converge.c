/* Richardson's extrapolation from two meshes, the second with every element halved. The error is of
 * order h², so with the change d between them the limit is the finer value plus d/3.
 *
 * The error that is reported is half of that correction, |d|/6. The true one is below twice that as
 * long as halving divides the error by 2.5 or more; on graded meshes the factor is near 4.
 * Errors of opposite sign could cancel in d, so the indicators, which add absolute values, set a
 * floor. */
#include "study/adapt/converge.h"

#include "probability/normal.h"

#include <math.h>
#include <string.h>

enum { MAX_ROUNDS = 6 };

/* The error as a share of d, and its floor as a share of the indicators on the coarser mesh. */
static const double CHANGE_SHARE = 1. / 6, INDICATED_SHARE = 0.06;

/* The paths and the search are solved to about this share of the tolerance. */
static const double SOLVER_SHARE = 0.05;

/* The next round aims at this share of the tolerance, but is stricter by at most the second. */
static const double AIM = 0.7, GREATEST_TIGHTENING = 0.1;

/* An error that has not fallen below this share of itself in two rounds will not. */
static const double NO_PROGRESS = 0.75;

/* Warnings that start with so many equal characters tell of the same thing. */
enum { SAME_WARNING = 24 };

static bool is_probability(const char *key) {
    static const char *const keys[] = {"pf",    "breitung",    "hohenbichler", "tvedt",
                                       "lower", "probability", "upper",        "pf_at_peak"};
    for (size_t k = 0; key && k < COUNT_OF(keys); k++)
        if (strcmp(key, keys[k]) == 0)
            return true;
    return false;
}

static double extrapolated(double fine, double coarse) {
    return fine + (fine - coarse) / 3;
}

/* Every single number that both have. A probability goes by its index, so that it stays Φ(−β). */
static void extrapolate(Record *fine, const Record *coarse) {
    if (!coarse || coarse->kind != fine->kind ||
        (fine->kind == RECORD_LIST && fine->length != coarse->length))
        return;
    if (fine->kind == RECORD_NUMBER && fine->number != coarse->number) {
        const double index =
            extrapolated(bsc_normal_quantile(fine->number), bsc_normal_quantile(coarse->number));
        if (!is_probability(fine->key))
            fine->number = extrapolated(fine->number, coarse->number);
        else if (isfinite(index))
            fine->number = bsc_normal_cdf(index);
    }
    const Record *other = coarse->first;
    for (Record *child = fine->first; child; child = child->next) {
        if (!record_is_hidden(child))
            extrapolate(child,
                        fine->kind == RECORD_MAP ? bsc_record_find(coarse, child->key) : other);
        other = other ? other->next : NULL;
    }
}

static void add_new_warnings(Record *fine, const Record *coarse) {
    const Record *list = bsc_record_find(coarse, "warnings");
    for (const Record *warning = list ? list->first : NULL; warning; warning = warning->next) {
        const Record *known = bsc_record_find(fine, "warnings");
        known = known ? known->first : NULL;
        while (known && strncmp(known->text, warning->text, SAME_WARNING) != 0)
            known = known->next;
        if (!known)
            bsc_record_warn(fine, "%s", warning->text);
    }
}

static void record_limit(ConvergenceGoal goal, const MeshPair *pair, const MeshHistory *history,
                         Record *result) {
    extrapolate(pair->fine, pair->coarse);
    add_new_warnings(pair->fine, pair->coarse);
    bsc_record_absorb(result, pair->fine);
    Record *map = bsc_record_map(result, "discretization");
    if (goal.is_beta)
        bsc_record_number(map, "beta_error", history->error);
    if (pair->per_peak > 0)
        bsc_record_number(map, "peak_error", history->error / pair->per_peak);
    bsc_record_count(map, "elements", pair->elements);
    bsc_record_count(map, "levels", history->levels);
}

static bsc_status tell_value(ConvergenceGoal goal, const MeshHistory *history, Error *error) {
    if (isnan(history->value))
        return BSC_NO_ANSWER;
    bsc_error_append(error, "; the value reached is %s = %.5g, ", goal.name, history->value);
    if (isfinite(history->error))
        bsc_error_append(error, "with %s error of about %.2g", goal.is_beta ? "an" : "a relative",
                         history->error);
    else
        bsc_error_append(error,
                         "with an error that may be large, since the crack near %s is not resolved",
                         history->worst.text);
    return BSC_NO_ANSWER;
}

/* The history keeps the best value that a pair has given. */
static bsc_status take_pair(ConvergenceGoal goal, MeshHistory *history, MeshPair *pair) {
    const MeshHistory before = *history;
    const bsc_status status = goal.answer(goal.self, history, pair);
    if (status == BSC_OK) {
        history->value = pair->value + pair->change / 3 * (goal.is_beta ? 1 : pair->value);
        history->error =
            hypot(fmax(CHANGE_SHARE * fabs(pair->change), INDICATED_SHARE * pair->indicated),
                  fmax(pair->noise, SOLVER_SHARE * pair->tolerance));
    } else if (!isnan(before.value)) {
        history->value = before.value;
        history->error = before.error;
    }
    return status;
}

bsc_status bsc_converge(const Instance *instance, ConvergenceGoal goal, Record *result) {
    const double tolerance = goal.is_beta ? accuracy_of(instance).beta : accuracy_of(instance).peak;
    MeshHistory history = {.strictness = 1,
                           .value = NAN,
                           .error = NAN,
                           .worst = place_text(instance->model, ZERO_VECTOR)};
    double errors[MAX_ROUNDS];
    for (size_t round = 0; round < MAX_ROUNDS; round++) {
        MeshPair pair = {.coarse = bsc_record_new(instance->pool),
                         .fine = bsc_record_new(result->pool),
                         .tolerance = tolerance};
        bool answered = false;
        if (!pair.coarse || !pair.fine)
            return NO_MEMORY(instance->error);
        ATTEMPT(answered, take_pair(goal, &history, &pair));
        if (!answered)
            return history.is_over_budget ? tell_value(goal, &history, instance->error)
                                          : BSC_NO_ANSWER;
        if (history.error <= pair.tolerance) {
            record_limit(goal, &pair, &history, result);
            return BSC_OK;
        }
        errors[round] = history.error;
        if (round >= 2 && errors[round] > NO_PROGRESS * errors[round - 2])
            break;
        history.strictness *= fmax(GREATEST_TIGHTENING, AIM * pair.tolerance / history.error);
    }
    bsc_error_set(instance->error,
                  "the result does not settle as the elements near %s shrink, so it may "
                  "have no limit, as at a singular stress",
                  history.worst.text);
    return tell_value(goal, &history, instance->error);
}
