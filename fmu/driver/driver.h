/* Runs one FMU, or several coupled ones, from start to end of life. engine/native.py is its caller.
 * Functions that return int give 0 on failure, which run_fail has then explained.
 */
#ifndef DRIVER_H
#define DRIVER_H

#include "chatter.h"
#include "fmu.h"
#include "integrator.h"

typedef enum { RUN_GOING, RUN_CENSORED, RUN_END_OF_LIFE, RUN_TERMINATED, RUN_ERROR } RunStatus;

#define LIST(Type) struct { Type *items; size_t count, room; }
#define EACH(Type, item, list) for (Type *item = (list).items; item && item < (list).items + (list).count; item++)
/* A new zeroed item at the end of the list, or NULL if there is no memory. */
#define APPEND(list) list_append((void **)&(list).items, &(list).count, &(list).room, sizeof *(list).items, 1)
void *list_append(void **items, size_t *count, size_t *room, size_t item_size, size_t more);

typedef struct Run Run;
typedef struct Unit Unit;

/* When a value is set before a run, in this order. Mirrored in engine/native.py. */
typedef enum { IN_CONFIGURATION, BEFORE_INITIALIZATION, IN_INITIALIZATION } SettingTime;

typedef struct {
    Unit *unit;
    Address address;
    int discrete;
    SettingTime set_when;
} Signal;

/* A parameter or start value. */
typedef struct {
    Signal signal;
    double value;
    char *text;
} Setting;

/* An input that follows a table. A repeated time is a jump. The arrays belong to the caller. */
typedef struct {
    Signal signal;
    const double *times, *values;
    size_t count, passed;
} Table;

typedef struct {
    Signal signal;
    int number, relative, cumulative;
    double limit, direction, duration;
    /* In this run: the variable is past the limit while sign * (value - threshold) > 0. */
    double threshold, sign;
    struct RuleState {
        double excess, seen_at, deadline, time_left;
    } now;
} Rule;

typedef struct {
    Signal signal;
    int number;
    double value;
} Watch;

typedef struct {
    Signal from, to;
    double value;
} Connection;

/* An input clock of FMI 3.0, in the FMU's unit of time. Mirrored in engine/driver_library.py. */
typedef struct {
    unsigned reference;
    enum { CLOCK_CONSTANT, CLOCK_FIXED, CLOCK_TUNABLE, CLOCK_CHANGING, CLOCK_COUNTDOWN } kind;
    double given_interval, given_shift; /* without an interval, the FMU is asked for both */
    /* In this run, the next tick is at origin + count * interval, unless origin is infinite. */
    double origin, count, interval;
    int is_active;
} InputClock;

/* What a lazy FMU has computed at the point where it stands; see evaluation.c. */
typedef enum { NOWHERE, NOTHING, DERIVATIVES, EVERYTHING } Computed;

struct Unit {
    Run *run;
    Fmu *fmu;
    const char *name;
    int states, indicators, reusable, running;
    int survives_errors; /* a trial step may be shortened after an error too, and not only after a discard */
    /* The driver counts in seconds, and the FMU in units of `time_unit` seconds. `fixed_step` is 0 if it can vary. */
    double time_unit, fixed_step;
    /* For OpenModelica's FMUs. One with a delay adds each point at which a variable is read to its history,
     * and forgets the past, so it is read only where the run has truly arrived.
     */
    int lazy, indicators_lag, rules_are_cheap, has_delay;
    double indicator_spacing;
    const double *nominals; /* if not NULL, the positive ones replace those that the FMU gives */
    /* For a large system. The references are there if the FMU offers directional derivatives. */
    const SparseJacobian *sparse;
    StateReferences references;
    LIST(InputClock) clocks;
    struct {
        double t, *x;
        Computed computed;
    } point;
    /* For a Python component: its update, and the time between two, or 0 for every communication point. */
    int (*sample)(double t);
    double sample_interval;
    LIST(Table) tables;
    LIST(Rule) rules;
    LIST(Watch) watches;
    Integrator *integrator; /* its indicators are the FMU's, then those of the rules */
    double *z_before, *x_between;
    struct UnitState {
        double t, next_event, samples;
        int inputs_jumped, inputs_moved;
        Chatter chatter;
    } now;
};

typedef LIST(double) Numbers;

/* A moment of a history that runs have in common until their first random event. */
typedef struct {
    void *fmu_state, *integrator_state; /* the second is followed by the rules' states */
    struct UnitState unit;
} Checkpoint;
typedef LIST(Checkpoint) History;

/* Since the start of the run. Mirrored by Effort in engine/driver_library.py. */
typedef struct {
    double work, steps, events; /* work counts the evaluations of the model */
} Effort;

struct Run {
    double start, stop, tolerance, max_step, communication_step;
    LIST(Unit *) units;
    LIST(Setting) settings;
    LIST(Connection) connections;
    LIST(Signal) outputs;
    /* What this run keeps: rows of time and outputs, and (time, watch, before, after) for each change. */
    double output_interval;
    int keeps_changes;
    Numbers rows, changes;
    /* One history for each set of parameters, up to `most_histories`, and the one that this run is still on. */
    LIST(History) histories;
    size_t most_histories;
    History *history;
    int steps_since_checkpoint;
    double t, rows_due, steps_done, end_time;
    Effort effort;
    RunStatus status;
    int rule_met, is_fatal;
    char message[2 * FMU_LOG_SIZE];
};

/* run.c */
int run_fail(Run *run, const Unit *unit, const char *what);
void run_end(Run *run, RunStatus status, double t);
int checked(Unit *unit, int status, const char *what);
/* For a call at a trial point. A discard explains no failure, since a shorter step may still succeed. */
int tried(Unit *unit, int status);
int signal_get(const Signal *signal, double *value);
int signal_set(const Signal *signal, double value);
/* Fills a value for each of the run's outputs. */
int outputs_get(Run *run, double *values);
/* Whether one Model Exchange FMU runs alone, so that its own steps and events set the pace. */
int run_is_solo(const Run *run);

/* unit.c */
int unit_renew(Unit *unit);
int unit_begin(Unit *unit);
int unit_watch_start(Unit *unit);
int unit_step(Unit *unit, double limit);
int unit_receive(const Signal *input, double value);
int unit_catch_up(Unit *unit);
double unit_next_jump(const Unit *unit);

/* evaluation.c */
OdeSystem evaluation_system(Unit *unit);
int evaluation_move(Unit *unit, double t, const double *x);
/* Must come before a variable is read. */
int evaluation_allow_reading(Unit *unit);
int evaluation_compute_everything(Unit *unit);
/* Gives an FMI status. */
int evaluation_complete_step(Unit *unit, EventNews *news);

/* coupling.c */
int coupling_exchange(Run *run);
int coupling_sample(Run *run);
int coupling_step(Run *run);

/* sharing.c */
void sharing_join(Run *run);
void sharing_after_step(Run *run);
void sharing_release(Run *run);

/* clocks.c */
int clocks_begin(Unit *unit);
int clocks_activate(Unit *unit);
int clocks_advance(Unit *unit);
double clocks_next(const Unit *unit);
int clocks_are_due(const Unit *unit);

/* tables.c */
int tables_apply(Unit *unit, double t, int also_discrete);
int tables_pass(Unit *unit);
double tables_next(const Unit *unit, int jumps_only);

/* rules.c */
int rule_is_indicator(const Rule *rule);
int rules_start(Unit *unit);
int rules_excess(Unit *unit, double *z);
int rules_observe(Unit *unit, const double *z, int also_discrete);
double rules_deadline(const Unit *unit);

/* recorder.c */
int record_row(Run *run, double t);
double record_next_time(const Run *run);
int record_changes(Unit *unit, int starting);

#endif
