#include "cells.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "distribution.h"

enum { CACHE_LINE = 64 };

static Distribution *cell_at(const Cells *cells, size_t number) {
    return (Distribution *)((char *)cells->memory + number * distribution_size(cells->bins));
}

/* Walks through the stretches of one run. */
typedef struct {
    const double *next;
    size_t values_left; /* in the present stretch */
    Fill fill;
} Reader;

/* The runs that count at a time, in their order. Each value holds until the time at which the next is due. */
typedef struct {
    size_t count;
    Reader **readers;
    double *values;
    size_t *due;
} Present;

static void leave_out(Present *present, size_t at) {
    const size_t after = --present->count - at;
    memmove(present->readers + at, present->readers + at + 1, after * sizeof(Reader *));
    memmove(present->values + at, present->values + at + 1, after * sizeof(double));
    memmove(present->due + at, present->due + at + 1, after * sizeof(size_t));
}

static void begin_stretch(Present *present, size_t at) {
    Reader *reader = present->readers[at];
    const double length = reader->next[0];
    present->values[at] = reader->next[1];
    reader->next += 2;
    if (length > 0) {
        reader->values_left = (size_t)length - 1;
        present->due[at]++;
    } else if (length < 0) {
        present->due[at] += (size_t)-length;
    } else {
        present->due[at] = SIZE_MAX;
        if (reader->fill == FILL_ZERO) present->values[at] = 0;
        if (reader->fill == FILL_NOTHING) leave_out(present, at);
    }
}

/* Backwards, so that leaving a run out moves only those that are done. */
static void move_to(Present *present, size_t time) {
    size_t *due = present->due;
    for (size_t at = present->count; at-- > 0;) {
        if (due[at] != time) continue;
        Reader *reader = present->readers[at];
        /* The processor cannot foresee so many streams at once. */
        __builtin_prefetch((const void *)((uintptr_t)reader->next + CACHE_LINE));
        if (reader->values_left) {
            reader->values_left--;
            present->values[at] = *reader->next++;
            due[at] = time + 1;
        } else {
            begin_stretch(present, at);
        }
    }
}

static void prefetch(const Distribution *cell, size_t bins) {
    for (size_t byte = 0; byte < distribution_size(bins); byte += CACHE_LINE)
        __builtin_prefetch((const char *)cell + byte);
}

/* Cell by cell, so that each is brought into the processor's cache once for the whole batch. */
static void add_column(const Cells *cells, size_t column, Reader *readers, Present present) {
    for (size_t run = 0; run < present.count; run++) {
        present.readers[run] = &readers[run];
        present.due[run] = 0;
    }
    for (size_t time = 0; time < cells->times && present.count; time++) {
        Distribution *cell = cell_at(cells, time * cells->columns + column);
        if (present.count >= cells->bins / 2) prefetch(cell, cells->bins);
        move_to(&present, time);
        distribution_add(cell, cells->bins, present.values, present.count);
    }
}

EXPORT int cells_add(const Cells *cells, const double *const *runs, const Fill *fills, size_t count) {
    Reader *readers = calloc(count + 1, sizeof(Reader));
    const Present all = {
        .count = count,
        .readers = calloc(count + 1, sizeof(Reader *)),
        .values = calloc(count + 1, sizeof(double)),
        .due = calloc(count + 1, sizeof(size_t)),
    };
    const int has_memory = readers && all.readers && all.values && all.due;
    if (has_memory) {
        for (size_t run = 0; run < count; run++) readers[run] = (Reader){.next = runs[run], .fill = fills[run]};
        for (size_t column = 0; column < cells->columns; column++) add_column(cells, column, readers, all);
    }
    free(readers);
    free(all.readers);
    free(all.values);
    free(all.due);
    return has_memory;
}

EXPORT void cells_quantiles(const Cells *cells, const double *shares, size_t count, double *quantiles) {
    for (size_t number = 0; number < cells->times * cells->columns; number++)
        distribution_quantiles(cell_at(cells, number), cells->bins, shares, count, quantiles + number * count);
}
