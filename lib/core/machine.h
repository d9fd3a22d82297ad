/* What the machine has to give. */
#ifndef BSC_CORE_MACHINE_H
#define BSC_CORE_MACHINE_H

#include <stddef.h>

/* The bytes that each of so many processes on this machine may still take: by its free memory, by
 * the limit of a container or a batch job, and by that on the process. Infinite if none is known.
 */
double bsc_available_memory(size_t processes);

#endif
