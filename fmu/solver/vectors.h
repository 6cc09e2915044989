/* The integrator's vectors are padded with zeros to a multiple of LANES, so that compilers use SIMD on them.
 * Sums never run across lanes, so a result does not depend on the processor.
 */
#ifndef VECTORS_H
#define VECTORS_H

enum { LANES = 4 };

#if defined __GNUC__ && !defined __clang__ && defined __x86_64__ && defined __linux__ && !defined __SANITIZE_ADDRESS__
#define ALSO_FOR_AVX __attribute__((target_clones("avx2", "default")))
#else
#define ALSO_FOR_AVX
#endif
#ifdef __GNUC__
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif

ALWAYS_INLINE void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* result = start + factor * (the sum of weights[j] times vector j). `start` may be NULL, or the result. */
ALWAYS_INLINE void combine(int width, double *result, const double *start, double factor, const double *vectors,
                           const double *weights, int count) {
#ifdef __GNUC__
    typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));
    enum { STRIDE = LANES };
#else
    typedef double Lanes;
    enum { STRIDE = 1 };
#endif
    for (int i = 0; i < width; i += STRIDE) {
        Lanes sum = weights[0] * *(const Lanes *)(vectors + i);
#pragma GCC unroll 8
        for (int j = 1; j < count; j++) sum += weights[j] * *(const Lanes *)(vectors + j * width + i);
        *(Lanes *)(result + i) = start ? *(const Lanes *)(start + i) + factor * sum : factor * sum;
    }
}

#endif
