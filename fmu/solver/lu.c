#include "lu.h"

#include <math.h>
#include <stddef.h>

#include "vectors.h"

int lu_factor(int n, double *matrix, int *pivots) {
    for (int k = 0; k < n; k++) {
        double *restrict top = matrix + (size_t)k * n;
        int best = k;
        for (int i = k + 1; i < n; i++)
            if (fabs(matrix[(size_t)i * n + k]) > fabs(matrix[(size_t)best * n + k])) best = i;
        pivots[k] = best;
        for (int j = 0; best != k && j < n; j++) swap(&top[j], &top[(size_t)(best - k) * n + j]);
        if (top[k] == 0 || !isfinite(top[k])) return 0;
        top[k] = 1 / top[k]; /* the diagonal is kept inverted, so that solving needs no division */
        for (int i = 1; i < n - k; i++) {
            double *row = top + (size_t)i * n;
            if (row[k] == 0) continue;
            const double factor = row[k] *= top[k];
            for (int j = k + 1; j < n; j++) row[j] -= factor * top[j];
        }
    }
    return 1;
}

void lu_solve(int n, const double *factors, const int *pivots, double *b) {
    for (int i = 0; i < n; i++) {
        double sum = b[pivots[i]];
        b[pivots[i]] = b[i];
        for (int j = 0; j < i; j++) sum -= factors[(size_t)i * n + j] * b[j];
        b[i] = sum;
    }
    for (int i = n - 1; i >= 0; i--) {
        double sum = b[i];
        for (int j = n - 1; j > i; j--) sum -= factors[(size_t)i * n + j] * b[j];
        b[i] = sum * factors[(size_t)i * n + i];
    }
}

/* Each pointer leads to real parts, and `apart` or `source_apart` further on to the imaginary ones. */
static inline void subtract_multiple(double *restrict target, size_t apart, const double *restrict source,
                                     size_t source_apart, double real, double imaginary, int from, int to) {
    for (int i = from; i < to; i++) {
        target[i] -= real * source[i] - imaginary * source[source_apart + i];
        target[apart + i] -= real * source[source_apart + i] + imaginary * source[i];
    }
}

static inline void multiply(double *number, size_t apart, double real, double imaginary) {
    const double old_real = number[0];
    number[0] = real * old_real - imaginary * number[apart];
    number[apart] = real * number[apart] + imaginary * old_real;
}

int complex_lu_factor(int n, int width, double *matrix, int *pivots, const double *weights) {
    const size_t apart = (size_t)n * width;
    for (int k = 0; k < n; k++) {
        double *column = matrix + (size_t)k * width, largest = 0;
        int best = k, end = k + 1;
        for (int i = k; i < n; i++) {
            const double size = (fabs(column[i]) + fabs(column[apart + i])) * weights[i] * (i == k ? 10 : 1);
            if (size > largest) best = i, largest = size;
            if (size > 0) end = i + 1;
        }
        pivots[k] = best;
        for (int j = k; best != k && j < n; j++)
            for (size_t at = (size_t)j * width; at < 2 * apart; at += apart)
                swap(&matrix[at + k], &matrix[at + best]);
        const double per_square = 1 / (column[k] * column[k] + column[apart + k] * column[apart + k]);
        if (!(per_square > 0 && isfinite(per_square))) return 0;
        column[k] *= per_square;
        column[apart + k] *= -per_square;
        for (int i = k + 1; i < end; i++) multiply(column + i, apart, column[k], column[apart + k]);
        for (double *later = column + width; later < matrix + apart; later += width)
            if (later[k] != 0 || later[apart + k] != 0)
                subtract_multiple(later, apart, column, apart, later[k], later[apart + k], k + 1, end);
    }
    return 1;
}

void complex_lu_solve(int n, int width, const double *factors, const int *pivots, double *b) {
    const size_t apart = (size_t)n * width;
    for (int k = 0; k < n; k++) {
        swap(&b[k], &b[pivots[k]]);
        swap(&b[width + k], &b[width + pivots[k]]);
        subtract_multiple(b, (size_t)width, factors + (size_t)k * width, apart, b[k], b[width + k], k + 1, n);
    }
    for (int k = n - 1; k >= 0; k--) {
        const double *column = factors + (size_t)k * width;
        multiply(b + k, (size_t)width, column[k], column[apart + k]);
        subtract_multiple(b, (size_t)width, column, apart, b[k], b[width + k], 0, k);
    }
}
