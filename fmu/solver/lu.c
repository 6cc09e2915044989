#include "lu.h"

#include <math.h>
#include <stddef.h>

int lu_factor(int n, double *matrix, int *pivots) {
    for (int k = 0; k < n; k++) {
        double *restrict top = matrix + (size_t)k * n;
        int best = k;
        for (int i = k + 1; i < n; i++)
            if (fabs(matrix[(size_t)i * n + k]) > fabs(matrix[(size_t)best * n + k])) best = i;
        pivots[k] = best;
        for (int j = 0; best != k && j < n; j++) {
            const double swapped = top[j];
            top[j] = top[(size_t)(best - k) * n + j];
            top[(size_t)(best - k) * n + j] = swapped;
        }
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
