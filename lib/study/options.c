#include "study/options.h"

#include "core/choice.h"
#include "core/number.h"

#include <math.h>

static bsc_status read_switch(const char *value, bool *flag, Error *error) {
    static const char *const words[] = {"false", "true"};
    size_t index = 0;
    TRY(bsc_choose(CHOICES(words), "value", value, &index, error));
    *flag = index == 1;
    return BSC_OK;
}

static bsc_status read_count(const char *value, double least, double most, size_t *count,
                             Error *error) {
    double number = 0;
    if (!bsc_number_parse(value, &number) || number != floor(number) || number < least ||
        number > most)
        return BAD_INPUT(error, "expected a whole number from %.0f to %.0f, not '%.40s'", least,
                         most, value);
    *count = (size_t)number;
    return BSC_OK;
}

static bsc_status set_threads(Options *options, const char *value, Error *error) {
    return read_count(value, 1, 1024, &options->threads, error);
}

static bsc_status set_optimizer(Options *options, const char *value, Error *error) {
    return bsc_optimizer_find(value, &options->optimizer, error);
}

static bsc_status set_solver(Options *options, const char *value, Error *error) {
    static const char *const names[] = {
        [ITERATIVE_SOLVER] = "iterative", [DIRECT_SOLVER] = "direct"};
    size_t index = 0;
    TRY(bsc_choose(CHOICES(names), "solver", value, &index, error));
    options->solver = (Solver)index;
    return BSC_OK;
}

static bsc_status set_dv_ds(Options *options, const char *value, Error *error) {
    return read_switch(value, &options->dv_ds, error);
}

static const struct {
    const char *name;
    bsc_status (*set)(Options *options, const char *value, Error *error);
} setters[] = {{"threads", set_threads},
               {"optimizer", set_optimizer},
               {"solver", set_solver},
               {"dv-ds", set_dv_ds}};

Options bsc_default_options(void) {
    return (Options){.threads = 1, .optimizer = bsc_default_optimizer()};
}

bsc_status bsc_options_set(Options *options, const char *name, const char *value, Error *error) {
    size_t index = 0;
    TRY(bsc_choose(CHOICES(setters), "option", name, &index, error));
    return bsc_blame(setters[index].set(options, value, error), (Origin){.key = name}, error);
}
