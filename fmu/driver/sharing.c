/* Runs that differ only in their seeds are the same up to their first random event. Each run leaves
 * checkpoints of that common history as far as it follows it, and later runs start from them.
 *
 * A run takes up a history only if its state at the start equals that history's in everything but the values
 * that the compiler traced to the seed. It then repeats the unshared run bit for bit.
 */
#include <stdlib.h>
#include <string.h>

#include "driver.h"

enum { MOST_CHECKPOINTS = 200, FEWEST_STEPS_BETWEEN = 100 };

static struct RuleState *rule_states(const Unit *unit, const Checkpoint *checkpoint) {
    return (struct RuleState *)((char *)checkpoint->integrator_state + integrator_state_size(unit->integrator));
}

/* A step that is tried from time t looks this far ahead, and would have been cut at a random event there. */
static double reach(const Run *run, double t) { return t + 1.02 * run->max_step; }

static void add_checkpoint(Run *run) {
    Unit *unit = run->units.items[0];
    Checkpoint made = {.unit = unit->now}, *place = NULL;
    made.integrator_state = malloc(integrator_state_size(unit->integrator) + unit->rules.count * sizeof(struct RuleState));
    if (made.integrator_state && unit->fmu->get_state(unit->fmu->instance, &made.fmu_state) <= FMU_WARNING)
        place = APPEND(*run->history);
    if (!place) { /* without memory the runs are only slower */
        unit->fmu->free_state(unit->fmu->instance, &made.fmu_state);
        free(made.integrator_state);
        run->history = NULL;
        return;
    }
    integrator_save(unit->integrator, made.integrator_state);
    for (size_t i = 0; i < unit->rules.count; i++) rule_states(unit, &made)[i] = unit->rules.items[i].now;
    *place = made;
}

static int starts_alike(Unit *unit, const Checkpoint *start) {
    for (size_t i = 0; i < unit->rules.count; i++)
        if (memcmp(&rule_states(unit, start)[i], &unit->rules.items[i].now, sizeof(struct RuleState))) return 0;
    return unit->fmu->same_but_for_seed(unit->fmu->instance, start->fmu_state);
}

static void resume(Run *run, const Checkpoint *checkpoint) {
    Unit *unit = run->units.items[0];
    unit->now = checkpoint->unit;
    unit->now.next_event = unit->fmu->adopt(unit->fmu->instance, checkpoint->fmu_state);
    integrator_restore(unit->integrator, checkpoint->integrator_state);
    for (size_t i = 0; i < unit->rules.count; i++) unit->rules.items[i].now = rule_states(unit, checkpoint)[i];
    tables_pass(unit);
    run->t = unit->now.t;
}

void sharing_join(Run *run) {
    Unit *unit = run->units.items[0];
    if (!run->most_histories || !run_is_solo(run) || !unit->fmu->seed_horizon) return;
    const double horizon = unit->fmu->seed_horizon(unit->fmu->instance);
    if (!(reach(run, run->start) < horizon)) return;
    run->steps_since_checkpoint = 0;
    EACH(History, history, run->histories) {
        if (!history->count || !starts_alike(unit, history->items)) continue;
        size_t usable = history->count;
        while (!(reach(run, history->items[usable - 1].unit.t) < horizon)) usable--;
        if (usable > 1) resume(run, &history->items[usable - 1]);
        if (usable == history->count) run->history = history;
        return;
    }
    if (run->histories.count < run->most_histories && (run->history = APPEND(run->histories))) add_checkpoint(run);
}

void sharing_after_step(Run *run) {
    const Fmu *fmu = run->units.items[0]->fmu;
    const double due = run->history->items[run->history->count - 1].unit.t + (run->stop - run->start) / MOST_CHECKPOINTS;
    if (++run->steps_since_checkpoint < FEWEST_STEPS_BETWEEN || run->t < due || run->status != RUN_GOING) return;
    run->steps_since_checkpoint = 0;
    if (reach(run, run->t) < fmu->seed_horizon(fmu->instance)) add_checkpoint(run);
    else run->history = NULL;
}

void sharing_release(Run *run) {
    EACH(History, history, run->histories) {
        const Fmu *fmu = run->units.items[0]->fmu;
        EACH(Checkpoint, checkpoint, *history) {
            fmu->free_state(fmu->instance, &checkpoint->fmu_state);
            free(checkpoint->integrator_state);
        }
        free(history->items);
    }
    free(run->histories.items);
}
