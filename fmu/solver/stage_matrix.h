/* The matrix I/(h gamma) - J, which every stage of an implicit step solves with.
 *
 * A small one is inverted, because multiplying is several times faster than substituting row after row.
 * A large one is factored, which takes a third of the work and skips zeros.
 */
#ifndef STAGE_MATRIX_H
#define STAGE_MATRIX_H

#include <string.h>

#include "lu.h"
#include "methods.h"

enum { LARGEST_INVERTED = 24 };

/* Keeps the diagonal unless another entry is far larger, measured in the sizes of the states. */
ALWAYS_INLINE int pivot_for(const Integrator *it, int k) {
    const double *entries = it->factors + k;
    int best = k;
    double largest = 100 * fabs(entries[k * it->width]) * it->size[k];
    for (int i = k + 1; i < it->system.states; i++) {
        const double candidate = fabs(entries[i * it->width]) * it->size[i];
        if (candidate > largest) best = i, largest = candidate;
    }
    return best;
}

/* Gauss-Jordan elimination in place, with the columns as the rows of the transpose. */
ALWAYS_INLINE int invert(Integrator *it) {
    const int n = it->system.states, width = it->width;
    double *a = it->factors;
    for (int k = 0; k < n; k++) {
        double *top = a + k * width;
        const int best = it->pivots[k] = pivot_for(it, k);
        for (int j = 0; best != k && j < n; j++) swap(&top[j], &a[best * width + j]);
        const double pivot = top[k], inverse = 1 / pivot;
        if (!isfinite(inverse)) return 0;
        double *restrict scaled = it->point;
        combine(width, scaled, NULL, 1, top, &inverse, 1);
        for (int i = 0; i < n; i++) {
            double *row = a + i * width;
            const double factor = -row[k];
            if (i == k || factor == 0) continue;
            combine(width, row, row, 1, scaled, &factor, 1);
            row[k] = factor * inverse;
        }
        combine(width, top, NULL, 1, top, &inverse, 1);
        top[k] = inverse;
    }
    for (int k = n - 1; k >= 0; k--)
        for (int i = 0; it->pivots[k] != k && i < n; i++) swap(&a[i * width + k], &a[i * width + it->pivots[k]]);
    return 1;
}

/* Stored by columns, as the Jacobian is. */
ALWAYS_INLINE void diagonal_minus_jacobian(const Integrator *it, double diagonal, double *matrix) {
    const size_t n = (size_t)it->system.states, width = (size_t)it->width;
    const double minus_one = -1;
    combine((int)(n * width), matrix, NULL, 1, it->jacobian, &minus_one, 1);
    for (size_t i = 0; i < n; i++) matrix[i * width + i] += diagonal;
}

ALWAYS_INLINE int stage_matrix_prepare(Integrator *it, double diagonal) {
    const size_t n = (size_t)it->system.states, width = (size_t)it->width;
    if (n <= LARGEST_INVERTED) {
        diagonal_minus_jacobian(it, diagonal, it->factors);
        return invert(it);
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) it->factors[i * n + j] = (i == j) * diagonal - it->jacobian[j * width + i];
    return lu_factor((int)n, it->factors, it->pivots);
}

ALWAYS_INLINE void stage_matrix_solve(const Integrator *it, double *solution, const double *right_side) {
    const int n = it->system.states;
    if (n <= LARGEST_INVERTED) {
        combine(it->width, solution, NULL, 1, it->factors, right_side, n);
        return;
    }
    if (it->system.sparse) {
        sparse_solve(it, solution, right_side, NULL);
        return;
    }
    memcpy(solution, right_side, (size_t)n * sizeof(double));
    lu_solve(n, it->factors, it->pivots, solution);
}

#endif
