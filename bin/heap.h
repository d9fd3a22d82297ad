/* The tool's own choice of how the C library gets memory. The library leaves that to its caller. */
#ifndef BSC_BIN_HEAP_H
#define BSC_BIN_HEAP_H

/* Takes the heap in large steps and huge pages, and keeps it. First touching small pages is a fifth
 * of a short run on a virtual machine. */
void prepare_heap(void);

#endif
