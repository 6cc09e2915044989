/* Keeps a run's trajectory and its list of discrete changes. */
#include <math.h>
#include <string.h>

#include "driver.h"

static double *more(Run *run, Numbers *numbers, size_t count) {
    double *added = list_append((void **)&numbers->items, &numbers->count, &numbers->room, sizeof(double), count);
    if (!added) run_fail(run, NULL, "There is no memory left for the trajectory. Record fewer variables or times");
    return added;
}

double record_next_time(const Run *run) {
    return run->output_interval > 0 ? run->start + run->rows_due * run->output_interval : INFINITY;
}

int record_row(Run *run, double t) {
    if (!(run->output_interval > 0)) return 1;
    const size_t width = run->outputs.count + 1;
    double *row = more(run, &run->rows, width);
    if (!row) return 0;
    row[0] = t;
    if (!outputs_get(run, row + 1)) {
        run->rows.count -= width;
        return 0;
    }
    if (run->rows.count > width && memcmp(row, row - width, width * sizeof(double)) == 0) run->rows.count -= width;
    run->rows_due = fmax(run->rows_due, floor((t - run->start) / run->output_interval + 1e-9) + 1);
    return 1;
}

int record_changes(Unit *unit, int starting) {
    if (!unit->run->keeps_changes) return 1;
    EACH(Watch, watch, unit->watches) {
        const double before = watch->value;
        if (!signal_get(&watch->signal, &watch->value)) return 0;
        if (starting || watch->value == before) continue;
        double *change = more(unit->run, &unit->run->changes, 4);
        if (!change) return 0;
        memcpy(change, (const double[]){unit->now.t, watch->number, before, watch->value}, 4 * sizeof(double));
    }
    return 1;
}
