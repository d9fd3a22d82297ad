/* Work in two independent halves. The second is offered, as an OpenMP task, to any thread of the
 * scheduler that has no item of its own. Who does it changes no number. */
#ifndef BSC_CORE_HALVES_H
#define BSC_CORE_HALVES_H

#include <stdbool.h>
#include <stddef.h>

static inline void do_halves(bool is_shared, void (*work)(void *self, size_t half), void *self) {
    if (is_shared) {
#pragma omp task shared(work) /* clang 14 crashes on a private copy of a function pointer */
        work(self, 1);
        work(self, 0);
#pragma omp taskwait
    } else {
        work(self, 0);
        work(self, 1);
    }
}

#endif
