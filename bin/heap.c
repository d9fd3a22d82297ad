#include "heap.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

enum { STEP = 32 << 20, HUGE_PAGE = 2 << 20 };

/* All of this is advice, so failures do not matter. */
void prepare_heap(void) {
    char *start = sbrk(0);
    mallopt(M_MMAP_THRESHOLD, STEP);
    mallopt(M_TRIM_THRESHOLD, 4 * STEP);
    mallopt(M_TOP_PAD, STEP);
    void *volatile first = malloc(HUGE_PAGE); /* makes the heap grow */
    free(first);
    const char *end = sbrk(0);
    start += (HUGE_PAGE - (uintptr_t)start % HUGE_PAGE) % HUGE_PAGE;
    if (end > start)
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
}
#else
void prepare_heap(void) {
}
#endif
