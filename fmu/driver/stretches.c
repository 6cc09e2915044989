#include "stretches.h"

/* Holding fewer would not make up for the numbers that begin this stretch and the next. */
enum { FEWEST_HELD = 3 };

static double *put_each(const double *values, size_t stride, size_t count, double *packed) {
    if (!count) return packed;
    packed[0] = (double)count;
    for (size_t i = 0; i < count; i++) packed[1 + i] = values[i * stride];
    return packed + 1 + count;
}

static double *put_held(double value, size_t count, double *packed) {
    packed[0] = -(double)count;
    packed[1] = value;
    return packed + 2;
}

double *stretches_pack(const double *values, size_t stride, size_t rows, double *packed) {
    size_t written = 0;
    for (size_t row = 0; row < rows;) {
        const size_t first = row++;
        const double value = values[first * stride];
        while (row < rows && values[row * stride] == value) row++;
        if (row - first < FEWEST_HELD) continue;
        packed = put_each(values + written * stride, stride, first - written, packed);
        packed = put_held(value, row - first, packed);
        written = row;
    }
    packed = put_each(values + written * stride, stride, rows - written, packed);
    return put_held(values[rows * stride], 0, packed);
}
