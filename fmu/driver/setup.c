/* Putting a run together, and taking it apart. Texts and tables stay with the caller. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "driver.h"
#include "export.h"

void *list_append(void **items, size_t *count, size_t *room, size_t item_size, size_t more) {
    if (*count + more > *room) {
        const size_t wanted = *count + *count / 2 + more;
        void *grown = realloc(*items, wanted * item_size);
        if (!grown) return NULL;
        *items = grown;
        *room = wanted;
    }
    *count += more;
    return memset((char *)*items + (*count - more) * item_size, 0, more * item_size);
}

EXPORT Run *run_new(double start, double stop, double tolerance, double max_step, double communication_step,
                    size_t most_histories) {
    Run *run = calloc(1, sizeof *run);
    if (run)
        *run = (Run){.start = start, .stop = stop, .tolerance = tolerance, .max_step = max_step,
                     .communication_step = communication_step, .most_histories = most_histories};
    return run;
}

EXPORT void run_free(Run *run) {
    sharing_release(run);
    EACH(Unit *, each, run->units) {
        Unit *unit = *each;
        if (unit->running) unit->fmu->terminate(unit->fmu->instance);
        if (unit->fmu->instance) unit->fmu->free_instance(unit->fmu->instance);
        integrator_free(unit->integrator);
        void *owned[] = {
            unit->fmu, unit->tables.items, unit->rules.items, unit->watches.items, unit->clocks.items, unit->z_before,
            unit};
        for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) free(owned[i]);
    }
    EACH(Setting, setting, run->settings) free(setting->text);
    void *owned[] = {run->units.items, run->settings.items, run->connections.items, run->outputs.items,
                     run->rows.items,  run->changes.items,  run};
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++) free(owned[i]);
}

/* Mirrored by UnitSetup in engine/driver_library.py. */
typedef struct {
    FindFunction find;
    const char *name, *token, *resources;
    const char *const *categories;
    const int *termination_flag;
    int (*sample)(double t); /* with the next two, for a Python component */
    double *values, sample_interval, indicator_spacing;
    const double *nominals;
    const SparseJacobian *sparse;
    StateReferences references;
    size_t largest_array;
    double time_unit, fixed_step;
    int category_count, version, cosimulation, states, indicators, survives_errors, reusable, uses_event_mode, logs;
    int lazy, indicators_lag, rules_are_cheap, has_delay;
} UnitSetup;

static Fmu *open_fmu(const UnitSetup *setup, const char **missing) {
    if (setup->sample) return sampler_open(setup->values);
    if (setup->version == 3) return fmi3_open(setup->find, setup->cosimulation, setup->largest_array, missing);
    return fmi2_open(setup->find, setup->cosimulation, missing);
}

EXPORT Unit *run_add_unit(Run *run, const UnitSetup *setup) {
    const char *missing = NULL;
    Fmu *fmu = open_fmu(setup, &missing);
    Unit *unit = fmu ? malloc(sizeof *unit) : NULL, **place = unit ? APPEND(run->units) : NULL;
    if (!place) {
        snprintf(run->message, sizeof run->message, "%s", missing ? missing : "memory");
        free(unit);
        free(fmu);
        return NULL;
    }
    fmu->logs = setup->logs;
    fmu->categories = setup->categories;
    fmu->category_count = (size_t)setup->category_count;
    fmu->termination_flag = setup->termination_flag;
    fmu->uses_event_mode = setup->uses_event_mode;
    fmu->token = setup->token;
    fmu->resources = setup->resources;
    *unit = (Unit){.run = run,
                   .fmu = fmu,
                   .name = setup->name,
                   .states = setup->states,
                   .indicators = setup->indicators,
                   .fixed_step = setup->fixed_step,
                   .reusable = setup->reusable,
                   .time_unit = setup->time_unit,
                   .survives_errors = setup->survives_errors,
                   .lazy = setup->lazy,
                   .indicators_lag = setup->indicators_lag,
                   .has_delay = setup->has_delay,
                   .rules_are_cheap = setup->rules_are_cheap,
                   .indicator_spacing = setup->indicator_spacing,
                   .nominals = setup->nominals,
                   .sparse = setup->sparse,
                   .references = setup->references,
                   .sample = setup->sample,
                   .sample_interval = setup->sample_interval};
    return *place = unit;
}

#define ADD(list, Type, ...)                        \
    Type *added = APPEND(list);                     \
    if (added) *added = (Type){__VA_ARGS__};        \
    return added != NULL

EXPORT int run_add_output(Run *run, const Signal *signal) {
    ADD(run->outputs, Signal, signal->unit, signal->address, signal->discrete, signal->set_when);
}

EXPORT int run_add_setting(Run *run, const Signal *signal) { ADD(run->settings, Setting, .signal = *signal); }

EXPORT int run_add_connection(Run *run, const Signal *from, const Signal *to) {
    ADD(run->connections, Connection, .from = *from, .to = *to);
}

EXPORT int run_add_clock(Unit *unit, const InputClock *clock) {
    InputClock *added = APPEND(unit->clocks);
    if (added) *added = *clock;
    return added != NULL;
}

EXPORT int run_add_watch(const Signal *signal, int number) {
    ADD(signal->unit->watches, Watch, .signal = *signal, .number = number);
}

EXPORT int run_add_table(const Signal *signal, const double *times, const double *values, size_t count) {
    ADD(signal->unit->tables, Table, .signal = *signal, .times = times, .values = values, .count = count);
}

/* A direction of 1 is `above`, -1 is `below`, and 0 makes the limit a share of the initial value. */
EXPORT int run_add_rule(const Signal *signal, int number, double limit, double direction, double duration,
                        int cumulative) {
    ADD(signal->unit->rules, Rule, .signal = *signal, .number = number, .relative = direction == 0,
        .cumulative = cumulative, .limit = limit, .direction = direction, .duration = duration);
}

EXPORT void run_set_number(Run *run, int setting, double value) {
    Setting *changed = &run->settings.items[setting];
    free(changed->text);
    changed->text = NULL;
    changed->value = value;
}

EXPORT int run_set_text(Run *run, int setting, const char *text) {
    char **kept = &run->settings.items[setting].text;
    free(*kept);
    return (*kept = malloc(strlen(text) + 1)) && strcpy(*kept, text);
}
