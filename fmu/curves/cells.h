/* The statistics over all runs of each variable at each output time, in memory of a fixed size.
 * ensemble/curve_cells.py owns that memory. The result depends on the order of the runs, and not on their batches.
 */
#ifndef CELLS_H
#define CELLS_H

#include <stddef.h>

#include "export.h"

/* What a run gives to the times after its own rows. */
typedef enum { FILL_NOTHING, FILL_LAST_ROW, FILL_ZERO } Fill;

typedef struct {
    double *memory; /* zero at first */
    size_t times, columns, bins;
} Cells;

/* Each run has the stretches of one variable after another (driver/stretches.h). Gives 0 if there is no memory. */
EXPORT int cells_add(const Cells *cells, const double *const *runs, const Fill *fills, size_t count);
/* Fills a quantile for each of the `shares` in each cell, or NaN where there is no value. */
EXPORT void cells_quantiles(const Cells *cells, const double *shares, size_t count, double *quantiles);

#endif
