#include "study/verb.h"

static bsc_status check(const Instance *instance, const Options *options) {
    (void)options;
    return BAD_INPUT(instance->error, "this version has no verb sample");
}

const Verb bsc_verb_sample = {.name = "sample", .check = check};
