#include "study/verb.h"

static bsc_status check(const Instance *instance, const Options *options) {
    (void)options;
    return BAD_INPUT(instance->error, "this version has no verb predict");
}

const Verb bsc_verb_predict = {.name = "predict", .check = check};
