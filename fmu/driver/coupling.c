/* Steps all units to the next communication point with their inputs held, then passes on their outputs.
 * A Co-Simulation FMU on its own is the case of one unit.
 */
#include <math.h>

#include "driver.h"

enum { MOST_SWEEPS = 1000 };

static int has_lost_digits(const Signal *signal, double value) {
    return (signal->address.type == INT64 || signal->address.type == UINT64) && fabs(value) >= 0x1p53;
}

/* The connections are in the order of their dependencies, but events can feed back, so they are swept
 * until nothing changes.
 */
int coupling_exchange(Run *run) {
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        int changed = 0;
        EACH(Connection, connection, run->connections) {
            double value;
            if (connection->from.unit->sample && !connection->from.unit->now.samples) continue; /* no output yet */
            if (!unit_catch_up(connection->from.unit) || !signal_get(&connection->from, &value)) return 0;
            if (isnan(value)) return run_fail(run, connection->from.unit, "A connected output is not a number");
            if (has_lost_digits(&connection->from, value))
                return run_fail(run, connection->from.unit,
                                "A connected integer is 2^53 or more, and would lose digits");
            /* Iterative solvers inside an FMU repeat their answers only to rounding. */
            if (fabs(value - connection->value) <= (sweep ? 1e-12 * fabs(value) : 0)) continue;
            if (run->status != RUN_GOING) return 1;
            if (!unit_receive(&connection->to, value)) return 0;
            connection->value = value;
            changed = 1;
        }
        EACH(Unit *, unit, run->units)
            if (!unit_catch_up(*unit)) return 0;
        if (!changed) return 1;
    }
    return run_fail(run, NULL, "The components keep changing each other's inputs at one instant. Put a delay "
                    "or a state into that loop");
}

/* Python components see the values that have settled, and what they decide acts at once. */
int coupling_sample(Run *run) {
    EACH(Unit *, each, run->units) {
        Unit *unit = *each;
        const double interval = unit->sample_interval;
        if (!unit->sample || run->status != RUN_GOING) continue;
        if (run->t < run->start + (unit->now.samples - 1e-9) * interval) continue;
        if (!unit->sample(run->t)) return run_fail(run, unit, "Its update failed");
        unit->now.samples = interval > 0 ? floor((run->t - run->start) / interval + 1e-9) + 1 : 1;
        if (interval > 0) unit->now.next_event = run->start + unit->now.samples * interval;
        if (unit->running && !(record_changes(unit, 0) && rules_observe(unit, NULL, 1))) return 0;
        if (!coupling_exchange(run)) return 0;
    }
    return 1;
}

static double next_communication_point(Run *run) {
    double next = run->start + (run->steps_done + 1) * run->communication_step, jump = INFINITY;
    int fixed = 0;
    EACH(Unit *, unit, run->units) {
        fixed |= (*unit)->fixed_step > 0;
        jump = fmin(jump, unit_next_jump(*unit));
    }
    const double slack = 1e-9 * run->communication_step;
    if (!fixed && jump > run->t && jump < next - slack) return fmin(jump, run->stop);
    run->steps_done++;
    if (!fixed && fabs(jump - next) <= slack) next = jump;
    /* Over many steps, rounding adds up to more than the slack, and must not leave a sliver of a step. */
    return next > run->stop - slack - 4 * DBL_EPSILON * fabs(run->stop) ? run->stop : next;
}

/* Dymola's Co-Simulation restarts its solver only if an input's last setting changed it and nothing was read
 * since. Else the new value acts once the solver's long step is used up. So each change is made once more.
 */
static int repeat_changes(Run *run, const double *held) {
    EACH(Connection, connection, run->connections) {
        const double before = *held++;
        if (!connection->to.unit->fmu->cosimulation || before == connection->value || isnan(before)) continue;
        if (!signal_set(&connection->to, before) || !signal_set(&connection->to, connection->value)) return 0;
    }
    return 1;
}

int coupling_step(Run *run) {
    double next = next_communication_point(run);
    EACH(Unit *, each, run->units) {
        Unit *unit = *each;
        /* Once a life has ended, the units still to step go no further than that. */
        if (run->status != RUN_GOING && !unit->fixed_step) next = fmin(next, run->end_time);
        const RunStatus before = run->status;
        const double end_before = run->end_time;
        while (unit->now.t < next && run->status == before && run->end_time == end_before)
            if (!unit_step(unit, next)) return 0;
    }
    run->t = next;
    if (run->status != RUN_GOING) return 1;
    const int due = record_next_time(run) <= next + 1e-9 * run->output_interval;
    double held[run->connections.count + 1];
    for (size_t i = 0; i < run->connections.count; i++) held[i] = run->connections.items[i].value;
    if (!coupling_exchange(run) || !coupling_sample(run) || (due && !record_row(run, next))) return 0;
    return run->status != RUN_GOING || repeat_changes(run, held);
}
