/* Inputs from tables: straight lines between the rows, or steps for a discrete input. */
#include <math.h>

#include "driver.h"

/* No step goes past a row, so `t` lies in the stretch after the rows passed so far. */
static double value_at(const Table *table, double t) {
    if (table->passed == 0) return table->values[0];
    const size_t i = table->passed - 1;
    if (table->passed == table->count || table->signal.discrete) return table->values[i];
    const double share = (t - table->times[i]) / (table->times[i + 1] - table->times[i]);
    return table->values[i] + share * (table->values[i + 1] - table->values[i]);
}

static int jumps_at(const Table *table, size_t row) {
    return row > 0 && table->values[row] != table->values[row - 1] &&
           (table->signal.discrete || table->times[row] == table->times[row - 1]);
}

int tables_apply(Unit *unit, double t, int also_discrete) {
    EACH(Table, table, unit->tables)
        if ((also_discrete || !table->signal.discrete) && !signal_set(&table->signal, value_at(table, t))) return 0;
    return 1;
}

/* Moves past the rows that the unit has reached. Returns whether an input jumps there. */
int tables_pass(Unit *unit) {
    int jumps = 0;
    EACH(Table, table, unit->tables)
        for (; table->passed < table->count && table->times[table->passed] <= unit->now.t; table->passed++)
            jumps |= jumps_at(table, table->passed);
    return jumps;
}

double tables_next(const Unit *unit, int jumps_only) {
    double next = INFINITY;
    EACH(Table, table, unit->tables) {
        const double horizon = unit->now.t + unit->run->communication_step;
        size_t row = table->passed;
        while (jumps_only && row < table->count && table->times[row] < horizon && !jumps_at(table, row)) row++;
        if (row < table->count && (!jumps_only || jumps_at(table, row))) next = fmin(next, table->times[row]);
    }
    return next;
}
