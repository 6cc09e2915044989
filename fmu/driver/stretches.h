/* Packs a run's values of one variable at the output times. In a model of faults, most of them repeat the one before.
 *
 * The result is doubles: some stretches, a zero, and the value at the end of the run. A stretch is a number n and then
 * n values, or -n and then one value that holds for n rows. fmu/curves/cells.c reads it.
 */
#ifndef STRETCHES_H
#define STRETCHES_H

#include <stddef.h>

static inline size_t stretches_most_doubles(size_t rows) { return rows + 3; }

/* The `values` lie `stride` apart: one for each of the `rows`, then that at the end. Gives the end of what it wrote. */
double *stretches_pack(const double *values, size_t stride, size_t rows, double *packed);

#endif
