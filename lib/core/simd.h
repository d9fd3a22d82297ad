/* A function marked VECTORISED is compiled twice, and the processor picks one when the program
 * starts, so that the binary stays portable. */
#ifndef BSC_CORE_SIMD_H
#define BSC_CORE_SIMD_H

#if defined(HAVE_TARGET_CLONES) && !defined(__clang_analyzer__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define VECTORISED
#endif

/* Four numbers that are added and multiplied at once. */
typedef double Quartet __attribute__((vector_size(4 * sizeof(double)), may_alias, aligned(8)));

#endif
