#include "study/verb.h"

static bsc_status check(const Instance *instance, const Options *options) {
    (void)options;
    return BAD_INPUT(instance->error, "this version has no verb fit");
}

const Verb bsc_verb_fit = {.name = "fit", .check = check};
