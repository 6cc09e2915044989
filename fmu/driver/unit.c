/* Advances one FMU: by our integrator and its events for Model Exchange, by its own steps for Co-Simulation. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "driver.h"

/* A round evaluates all equations, and some FMUs do so several times. */
enum { MOST_EVENT_ROUNDS = 100000, WORK_OF_AN_EVENT_ROUND = 6 };

static int get_finite(Unit *unit, VectorGetter getter, double *values, int count) {
    return !count || (tried(unit, getter(unit->fmu->instance, values, (size_t)count)) && all_finite(values, count));
}

static int get_nominals(Unit *unit) {
    double *nominals = unit->integrator->nominal;
    if (!get_finite(unit, unit->fmu->get_nominals, nominals, unit->states)) return 0;
    for (int i = 0; unit->nominals && i < unit->states; i++)
        if (unit->nominals[i] > 0) nominals[i] = unit->nominals[i];
    return 1;
}

static int make_integrator(Unit *unit) {
    unit->z_before = calloc((size_t)(unit->indicators + 2 * unit->states) + 1, sizeof(double));
    if (unit->z_before) {
        unit->x_between = unit->z_before + unit->indicators;
        unit->point.x = unit->x_between + unit->states;
        unit->integrator = integrator_new(evaluation_system(unit));
    }
    return unit->integrator || run_fail(unit->run, unit, "There is no memory for the integrator");
}

/* Gives the unit an instance in its first state. One that has failed is not trusted again. */
int unit_renew(Unit *unit) {
    Fmu *fmu = unit->fmu;
    const int sound = unit->running && fmu->terminate(fmu->instance) <= FMU_WARNING;
    if (fmu->instance && !(sound && unit->reusable && fmu->reset(fmu->instance) <= FMU_WARNING)) {
        fmu->free_instance(fmu->instance);
        fmu->instance = NULL;
    }
    fmu->log[0] = '\0';
    fmu->log_status = FMU_OK;
    unit->running = 0;
    unit->point.computed = NOWHERE;
    unit->now = (struct UnitState){.t = unit->run->start, .next_event = INFINITY, .chatter = {unit->run->start, 0}};
    EACH(Table, table, unit->tables) table->passed = 0;
    tables_pass(unit);
    if (!fmu->cosimulation && !unit->integrator && !make_integrator(unit)) return 0;
    if (!fmu->instance && !checked(unit, fmu->instantiate(fmu), "The FMU could not be instantiated")) return 0;
    /* Some FMUs keep even their errors to themselves unless asked. */
    if (fmu->logs) fmu->set_logging(fmu->instance, 1, fmu->category_count, fmu->categories);
    return 1;
}

/* Rounded up, so that the FMU finds its event due when it is given this time back. */
static double in_seconds(const Unit *unit, double time) {
    double seconds = time * unit->time_unit;
    while (seconds / unit->time_unit < time) seconds = nextafter(seconds, INFINITY);
    return seconds;
}

/* Iterates an event that has been entered, and leaves it. */
static int settle(Unit *unit) {
    Fmu *fmu = unit->fmu;
    Integrator *it = unit->integrator;
    EventNews news = {.again = 1};
    unit->point.computed = NOWHERE;
    for (int round = 0; news.again && !news.terminate; round++) {
        if (round > MOST_EVENT_ROUNDS)
            return run_fail(unit->run, unit, "An endless chain of events. Look for a cycle of immediate "
                            "transitions, or for when-clauses that trigger each other");
        unit->run->effort.work += WORK_OF_AN_EVENT_ROUND;
        if (!clocks_activate(unit)) return 0;
        if (!checked(unit, fmu->update_discrete_states(fmu, &news), "An event failed")) return 0;
        if (!clocks_advance(unit)) return 0;
        news.again |= clocks_are_due(unit);
        news.next_time = in_seconds(unit, fmin(news.next_time, clocks_next(unit)));
        news.terminate |= !news.again && *fmu->termination_flag;
        /* OpenModelica's FMUs name a clock's next tick only once. */
        const int still_due = unit->lazy && unit->now.next_event > unit->now.t;
        unit->now.next_event = still_due ? fmin(unit->now.next_event, news.next_time) : news.next_time;
    }
    if (news.terminate) {
        run_end(unit->run, RUN_TERMINATED, unit->now.t);
        return 1;
    }
    if (!checked(unit, fmu->enter_continuous_mode(fmu->instance), "An event could not be left")) return 0;
    if (fmu->cosimulation) return 1;
    if (!get_finite(unit, fmu->get_states, it->x, unit->states) || !get_nominals(unit))
        return run_fail(unit->run, unit, "The states are not finite numbers");
    return 1;
}

static int restart(Unit *unit) {
    Integrator *it = unit->integrator;
    /* The history of a delay needs the values just after an event too. */
    return (integrator_restart(it, unit->now.t) && evaluation_move(unit, unit->now.t, it->x) &&
            (!unit->has_delay || evaluation_compute_everything(unit))) ||
           run_fail(unit->run, unit, "The model is undefined");
}

static const double *rule_indicators(const Unit *unit) { return unit->integrator->z + unit->indicators; }

/* A rule that is met at the very moment of a termination names the cause better. */
static int observe_termination(Unit *unit) {
    Run *run = unit->run;
    const double end_time = run->end_time;
    run->status = RUN_GOING;
    if (!rules_observe(unit, NULL, 1)) return 0;
    run_end(run, RUN_TERMINATED, end_time);
    return 1;
}

static int observe_after_event(Unit *unit) {
    if (unit->run->status == RUN_TERMINATED) return observe_termination(unit);
    return restart(unit) && rules_observe(unit, rule_indicators(unit), 1);
}

int unit_begin(Unit *unit) {
    Fmu *fmu = unit->fmu;
    if (!clocks_begin(unit)) return 0;
    if (!checked(unit, fmu->exit_initialization(fmu->instance), "Initialization failed")) return 0;
    unit->running = 1;
    unit->now.inputs_jumped = unit->now.inputs_moved = 0;
    if (fmu->cosimulation) return !fmu->uses_event_mode || settle(unit);
    integrator_begin(unit->integrator, unit->run->tolerance, unit->run->max_step);
    return settle(unit) && (unit->run->status != RUN_GOING || restart(unit));
}

/* Once all units have agreed on their first values. */
int unit_watch_start(Unit *unit) {
    if (!rules_start(unit) || !record_changes(unit, 1)) return 0;
    return unit->fmu->cosimulation ? rules_observe(unit, NULL, 1) : observe_after_event(unit);
}

static int enter_event(Unit *unit) {
    unit->run->effort.events++;
    if (is_chattering(&unit->now.chatter, unit->now.t, unit->run->stop - unit->run->start))
        return run_fail(unit->run, NULL, "Stopped, because " CHATTER_ADVICE);
    return (evaluation_compute_everything(unit) || run_fail(unit->run, unit, "The model is undefined")) &&
           checked(unit, unit->fmu->enter_event_mode(unit->fmu->instance), "An event could not be entered");
}

static int finish_event(Unit *unit) {
    const int was_there = unit->point.computed == EVERYTHING;
    if (!settle(unit)) return 0;
    /* The event has computed everything. But with sample() or a clock, some of that held only for the instant. */
    if (was_there && !unit->has_delay && unit->now.next_event == INFINITY) unit->point.computed = EVERYTHING;
    return record_changes(unit, 0) && observe_after_event(unit);
}

static int own_indicator_crossed(const Unit *unit) {
    for (int i = 0; i < unit->indicators; i++)
        if (sides_differ(unit->z_before[i], unit->integrator->z[i])) return 1;
    return 0;
}

static void remember_indicators(Unit *unit) {
    memcpy(unit->z_before, unit->integrator->z, (size_t)unit->indicators * sizeof(double));
}

int unit_receive(const Signal *input, double value) {
    Unit *unit = input->unit;
    if (unit->running && !unit->fmu->cosimulation && input->discrete && !unit->now.inputs_jumped) {
        if (!enter_event(unit)) return 0;
        unit->now.inputs_jumped = 1;
    }
    unit->now.inputs_moved = 1;
    return signal_set(input, value);
}

/* Lets the unit react to the inputs that it has received. */
int unit_catch_up(Unit *unit) {
    const int moved = unit->now.inputs_moved, in_event = unit->now.inputs_jumped;
    unit->now.inputs_moved = unit->now.inputs_jumped = 0;
    if (!moved || !unit->running || unit->fmu->cosimulation) return 1;
    if (in_event) return finish_event(unit);
    remember_indicators(unit);
    if (!restart(unit)) return 0;
    if (own_indicator_crossed(unit)) return enter_event(unit) && finish_event(unit);
    return rules_observe(unit, rule_indicators(unit), 0);
}

static int record_within_step(Unit *unit) {
    Run *run = unit->run;
    for (double t; (t = record_next_time(run)) < unit->now.t - 1e-9 * run->output_interval;) {
        integrator_interpolate(unit->integrator, t, unit->x_between);
        if (!evaluation_move(unit, t, unit->x_between)) return run_fail(run, unit, "The model is undefined");
        if (!record_row(run, t)) return 0;
    }
    return 1;
}

static int has_time_event(const Unit *unit) {
    return unit->now.t >= unit->now.next_event || (unit->clocks.count && clocks_are_due(unit));
}

static int integrate(Unit *unit, double limit) {
    Run *run = unit->run;
    Fmu *fmu = unit->fmu;
    Integrator *it = unit->integrator;
    const int recording = run->output_interval > 0 && run_is_solo(run);
    limit = fmin(fmin(limit, unit->now.next_event), fmin(rules_deadline(unit), tables_next(unit, 0)));
    remember_indicators(unit);
    const StepResult result = integrator_step(it, limit);
    if (result == STEP_UNDEFINED) return run_fail(run, unit, "The model is undefined beyond this time");
    if (result == STEP_TOO_SMALL)
        return run_fail(run, NULL, "The solver's step fell to nothing. Look for a state that grows without limit");
    unit->now.t = it->now.t;
    fmu->log[0] = '\0'; /* complaints about rejected trial steps are no cause of anything */
    fmu->log_status = FMU_OK;
    if (recording && !record_within_step(unit)) return 0;
    if (!evaluation_move(unit, unit->now.t, it->x)) return run_fail(run, unit, "The model is undefined");
    if (!rules_observe(unit, rule_indicators(unit), 0)) return 0;
    if (run->status == RUN_END_OF_LIFE && run->end_time <= unit->now.t && run_is_solo(run)) return 1;

    EventNews news = {0};
    if (!checked(unit, evaluation_complete_step(unit, &news), "The FMU refused the step")) return 0;
    if (news.terminate) {
        run_end(run, RUN_TERMINATED, unit->now.t);
        return 1;
    }
    const int jumps = tables_pass(unit);
    const int event = jumps || news.again || has_time_event(unit) || own_indicator_crossed(unit);
    if (recording && (event || record_next_time(run) <= unit->now.t + 1e-9 * run->output_interval) &&
        !record_row(run, unit->now.t))
        return 0;
    if (!event) return 1;
    return enter_event(unit) && tables_apply(unit, unit->now.t, 1) && finish_event(unit) &&
           (!recording || record_row(run, unit->now.t));
}

/* The end of the next of the unit's own steps. Every limit is one of those, but for rounding. */
static double end_of_fixed_step(const Unit *unit, double limit) {
    const double start = unit->run->start, step = unit->fixed_step;
    const double end = start + (round((unit->now.t - start) / step) + 1) * step;
    return end > limit - step / 2 ? limit : end;
}

/* A clock that ticks now samples the inputs as they are now. */
static int event_between_steps(Unit *unit) {
    if (!enter_event(unit)) return 0;
    if (!tables_apply(unit, unit->now.t, 1)) return 0;
    return settle(unit);
}

static int cosimulate(Unit *unit, double limit) {
    Fmu *fmu = unit->fmu;
    if (unit->fixed_step)
        limit = end_of_fixed_step(unit, limit);
    else if (fmu->uses_event_mode && unit->now.next_event > unit->now.t)
        limit = fmin(limit, unit->now.next_event);
    const double from = unit->now.t / unit->time_unit, to = limit / unit->time_unit;
    const double length = unit->fixed_step ? unit->fixed_step / unit->time_unit : to - from;
    StepNews news = {.reached = to};
    if (!checked(unit, fmu->do_step(fmu, from, length, &news), "The FMU's own step failed")) return 0;
    if (news.reached != to) limit = news.reached * unit->time_unit;
    unit->now.t = limit;
    tables_pass(unit);
    const int has_event = fmu->uses_event_mode && !news.terminate && (news.needs_event || has_time_event(unit));
    if (has_event && !event_between_steps(unit)) return 0;
    if (!record_changes(unit, 0) || !rules_observe(unit, NULL, 1)) return 0;
    if (news.terminate || *fmu->termination_flag) run_end(unit->run, RUN_TERMINATED, limit);
    return 1;
}

int unit_step(Unit *unit, double limit) {
    if (!unit->fmu->cosimulation) return integrate(unit, limit);
    return tables_apply(unit, unit->now.t, 1) && cosimulate(unit, limit);
}

/* The next time at which the unit is known to change abruptly. */
double unit_next_jump(const Unit *unit) {
    return fmin(fmin(unit->now.next_event, rules_deadline(unit)), tables_next(unit, 1));
}
