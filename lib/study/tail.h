/* A case's `tail` block: the chain of links that stands for the structure, and its θ. */
#ifndef BSC_STUDY_TAIL_H
#define BSC_STUDY_TAIL_H

#include "study/instance.h"

struct TailEntry {
    bool *resistance; /* for each variable and field */
    Quantity mean, cov, modulus, graft_probability, probability, links, theta;
    Origin origin;
};

typedef struct {
    bool has_chain; /* false if θ was given outright */
    Chain chain;
    double probability, theta;
} Tail;

bsc_status bsc_tail_of(const Instance *instance, Tail *tail);

#endif
