/* A run from start to end, and the reasons for which it can fail. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "driver.h"
#include "export.h"

enum { WORK_BETWEEN_RETURNS = 500 };

void fmu_note(Fmu *fmu, int status, const char *message) {
    if (status < fmu->log_status || strstr(fmu->log, message)) return;
    /* An error often comes as several messages, of which the first is the cause. */
    const size_t kept = status >= FMU_ERROR && fmu->log_status >= FMU_ERROR ? strlen(fmu->log) : 0;
    snprintf(fmu->log + kept, sizeof fmu->log - kept, "%s%s", kept ? " " : "", message);
    fmu->log_status = status;
}

int run_fail(Run *run, const Unit *unit, const char *what) {
    if (run->status == RUN_ERROR) return 0;
    const char *name = unit ? unit->name : "", *log = unit ? unit->fmu->log : "";
    run->status = RUN_ERROR;
    run->end_time = unit ? unit->now.t : run->t;
    snprintf(run->message, sizeof run->message, "%s%s%s (t = %.9g s)%s%s", name, *name ? ": " : "", what,
             run->end_time, *log ? ": " : ".", log);
    EACH(Unit *, each, run->units) (*each)->running = 0;
    return 0;
}

void run_end(Run *run, RunStatus status, double t) {
    if (run->status != RUN_GOING && (run->status == RUN_ERROR || t >= run->end_time)) return;
    run->status = status;
    run->end_time = t;
    EACH(Unit *, unit, run->units)
        if (status == RUN_TERMINATED && (*unit)->now.t == t && (*unit)->fmu->log[0])
            snprintf(run->message, sizeof run->message, "%s", (*unit)->fmu->log);
}

int checked(Unit *unit, int status, const char *what) {
    if (status == FMU_FATAL) unit->run->is_fatal = 1;
    return status <= FMU_WARNING || run_fail(unit->run, unit, what);
}

int tried(Unit *unit, int status) {
    if (status == FMU_DISCARD || (status == FMU_ERROR && unit->survives_errors)) return 0;
    return checked(unit, status, status == FMU_FATAL ? "The FMU reported a fatal error" : "The FMU reported an error");
}

int signal_get(const Signal *signal, double *value) {
    Fmu *fmu = signal->unit->fmu;
    const int status = evaluation_allow_reading(signal->unit) ? fmu->get(fmu, &signal->address, value) : FMU_ERROR;
    return checked(signal->unit, status, "A variable could not be read");
}

int signal_set(const Signal *signal, double value) {
    Fmu *fmu = signal->unit->fmu;
    signal->unit->point.computed = NOWHERE;
    return checked(signal->unit, fmu->set(fmu, &signal->address, value), "The FMU refused a value");
}

static int are_of_one_array(const Signal *a, const Signal *b) {
    return a->address.size > 1 && a->unit == b->unit && a->address.reference == b->address.reference;
}

int outputs_get(Run *run, double *values) {
    for (size_t i = 0; i < run->outputs.count; i++) {
        const Signal *output = &run->outputs.items[i];
        Fmu *fmu = output->unit->fmu;
        if (i > 0 && are_of_one_array(output, output - 1))
            values[i] = fmu->element_read(fmu, &output->address);
        else if (!signal_get(output, &values[i]))
            return 0;
    }
    return 1;
}

int run_is_solo(const Run *run) {
    return run->units.count == 1 && !run->connections.count && !run->units.items[0]->fmu->cosimulation;
}

static int apply_settings(Run *run, SettingTime when) {
    EACH(Setting, setting, run->settings) {
        const Signal *signal = &setting->signal;
        Fmu *fmu = signal->unit->fmu;
        if (signal->set_when != when) continue;
        if (setting->text ? !checked(signal->unit, fmu->set_text(fmu, &signal->address, setting->text),
                                     "The FMU refused a text")
                          : !signal_set(signal, setting->value))
            return 0;
    }
    return 1;
}

static int has_structural_setting(const Unit *unit) {
    EACH(Setting, setting, unit->run->settings)
        if (setting->signal.unit == unit && setting->signal.set_when == IN_CONFIGURATION) return 1;
    return 0;
}

static int switch_configuration(Run *run, int on) {
    EACH(Unit *, unit, run->units) {
        const Fmu *fmu = (*unit)->fmu;
        if (!has_structural_setting(*unit)) continue;
        const int status = (on ? fmu->enter_configuration : fmu->exit_configuration)(fmu->instance);
        if (!checked(*unit, status, "The FMU refused its structural parameters")) return 0;
    }
    return 1;
}

static int initialize(Run *run) {
    EACH(Unit *, unit, run->units)
        if (!unit_renew(*unit)) return 0;
    if (!switch_configuration(run, 1)) return 0;
    if (!apply_settings(run, IN_CONFIGURATION)) return 0;
    if (!switch_configuration(run, 0)) return 0;
    if (!apply_settings(run, BEFORE_INITIALIZATION)) return 0;
    EACH(Unit *, unit, run->units) {
        /* OpenModelica's FMUs make the tolerance a lag of each event, in seconds too. Its executable bounds it so. */
        const double spacing = (*unit)->indicator_spacing;
        const double tolerance = spacing > 0 ? fmin(run->tolerance, spacing) : run->tolerance;
        const double start = run->start / (*unit)->time_unit, stop = run->stop / (*unit)->time_unit;
        const int status = (*unit)->fmu->enter_initialization((*unit)->fmu, tolerance, start, stop);
        if (!checked(*unit, status, "Initialization failed") || !tables_apply(*unit, run->start, 1)) return 0;
        /* Until the first values are agreed, no rule has a limit. */
        EACH(Rule, rule, (*unit)->rules) {
            rule->threshold = rule->sign = 0;
            rule->now = (struct RuleState){0, run->start, INFINITY, 0};
        }
    }
    EACH(Connection, connection, run->connections) connection->value = NAN;
    if (!apply_settings(run, IN_INITIALIZATION) || !coupling_exchange(run) || !coupling_sample(run)) return 0;
    EACH(Unit *, unit, run->units)
        if (!unit_begin(*unit)) return 0;
    if (!coupling_exchange(run)) return 0;
    run->changes.count = 0;
    EACH(Unit *, unit, run->units)
        if (!unit_watch_start(*unit)) return 0;
    return record_row(run, run->start);
}

/* An output interval of 0 keeps no trajectory. */
EXPORT void run_begin(Run *run, double output_interval, int keeps_changes) {
    run->output_interval = output_interval;
    run->keeps_changes = keeps_changes;
    run->rows.count = run->changes.count = 0;
    run->rows_due = run->steps_done = 0;
    run->t = run->end_time = run->start;
    run->status = RUN_GOING;
    run->message[0] = '\0';
    run->history = NULL;
    run->effort = (Effort){0};
    if (initialize(run) && run->status == RUN_GOING && !(output_interval > 0)) sharing_join(run);
}

/* A unit that steps by itself, or has a delay, cannot go back to an end of life that lies inside its last step. */
static double time_of_values(const Run *run) {
    double t = run->end_time;
    EACH(Unit *, unit, run->units) t = fmax(t, (*unit)->now.t);
    return t;
}

/* A quick look, after which engine/small_states.py takes a closer one. */
static int may_have_unresolved_states(const Run *run) {
    EACH(Unit *, unit, run->units) {
        const Integrator *it = (*unit)->integrator;
        for (int i = 0; it && it->now.has_small_states && i < it->system.states; i++)
            if (it->peaks[i] < SMALL_SHARE * it->nominal[i] && it->peak_errors[i] > run->tolerance * it->peaks[i])
                return 1;
    }
    return 0;
}

/* Returns RUN_GOING now and then, so that Python can see how it goes. At the end, fills `result` with the end
 * time, the number of the rule that was met, whether a state may have been too small, and the outputs.
 */
EXPORT int run_continue(Run *run, double *result) {
    const int solo = run_is_solo(run);
    const double return_at = run->effort.work + run->effort.steps + WORK_BETWEEN_RETURNS;
    for (; run->status == RUN_GOING; run->effort.steps++) {
        if (run->effort.work + run->effort.steps > return_at) return RUN_GOING;
        if (run->t >= run->stop) {
            run_end(run, RUN_CENSORED, run->stop);
        } else if (!solo) {
            coupling_step(run);
        } else if (unit_step(run->units.items[0], run->stop)) {
            run->t = run->units.items[0]->now.t;
            if (run->history) sharing_after_step(run);
        }
    }
    if (run->status != RUN_ERROR) record_row(run, time_of_values(run));
    if (run->status != RUN_ERROR) outputs_get(run, result + 3);
    result[0] = run->end_time;
    result[1] = run->rule_met;
    result[2] = may_have_unresolved_states(run);
    return run->status;
}

/* All the digits of an output that is a 64-bit integer of FMI 3.0, after a run that has ended in good order. */
EXPORT uint64_t run_output_bits(Run *run, size_t number) {
    const Signal *output = &run->outputs.items[number];
    double rounded;
    return signal_get(output, &rounded) ? output->unit->fmu->bits_read(output->unit->fmu, &output->address) : 0;
}

EXPORT double run_time(const Run *run) { return run->t; }

EXPORT const Effort *run_effort(const Run *run) { return &run->effort; }

/* `blame` has room for each state; see integrator.h. */
EXPORT void run_lend_blame(Unit *unit, double *blame) {
    if (unit->integrator) unit->integrator->blame = blame;
}

/* Fills the peaks of the unit's states, then those of their errors, then their nominal values. */
EXPORT void run_get_scales(const Unit *unit, double *scales) {
    const Integrator *it = unit->integrator;
    if (!it) return;
    const double *vectors[] = {it->peaks, it->peak_errors, it->nominal};
    for (int i = 0; i < 3; i++) memcpy(scales + i * unit->states, vectors[i], (size_t)unit->states * sizeof(double));
}

EXPORT int run_is_fatal(const Run *run) { return run->is_fatal; }

EXPORT const char *run_message(const Run *run) { return run->message; }

EXPORT const double *run_recorded(const Run *run, int changes, size_t *count) {
    *count = changes ? run->changes.count : run->rows.count;
    return changes ? run->changes.items : run->rows.items;
}
