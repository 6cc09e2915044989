/* Counts the ticks of two input clocks. It aborts on a call that the standard forbids in the mode that it is in.
 * Asked for an interval, a changing clock doubles it at each tick, and a countdown starts when the first clock ticks.
 */
#include <stdbool.h>
#include <stdlib.h>

enum {
    TIME,
    FIRST,
    SECOND,
    FIRST_TICKS,
    SECOND_TICKS,
    LAST_TICK,
    TOGETHER,
    INTERVAL,
    DOUBLES,
    DELAY,
    U,
    SAMPLE,
    COUNT
};
enum { NOT_YET_KNOWN, UNCHANGED, CHANGED };
typedef enum { INSTANTIATED = 1, INITIALIZING = 2, EVENT = 4, RUNNING = 8 } Mode;
typedef struct {
    double v[COUNT];
    Mode mode;
    bool has_event_mode;
    int news[SECOND + 1];
} Model;

static int move(Model *m, int from, Mode to) {
    if (!(m->mode & from)) abort();
    m->mode = to;
    return 0;
}

static void *create(bool has_event_mode) {
    Model *m = calloc(1, sizeof *m);
    *m = (Model){.v[INTERVAL] = 1, .mode = INSTANTIATED, .has_event_mode = has_event_mode, .news[FIRST] = CHANGED};
    return m;
}

void *fmi3InstantiateModelExchange(void) { return create(true); }
void *fmi3InstantiateCoSimulation(char *name, char *token, char *path, bool visible, bool logs, bool has_event_mode) {
    return create(has_event_mode);
}
void fmi3FreeInstance(Model *m) { free(m); }

int fmi3EnterInitializationMode(Model *m, bool has_tolerance, double tolerance, double start) {
    m->v[TIME] = start;
    return move(m, INSTANTIATED, INITIALIZING);
}
int fmi3ExitInitializationMode(Model *m) { return move(m, INITIALIZING, m->has_event_mode ? EVENT : RUNNING); }
int fmi3EnterEventMode(Model *m) { return move(m, m->has_event_mode ? RUNNING : 0, EVENT); }
int fmi3EnterContinuousTimeMode(Model *m) { return move(m, EVENT, RUNNING); }
int fmi3EnterStepMode(Model *m) { return move(m, EVENT, RUNNING); }

int fmi3SetTime(Model *m, double time) {
    m->v[TIME] = time;
    return move(m, RUNNING, RUNNING);
}

int fmi3DoStep(Model *m, double from, double length, bool is_final, bool *event, bool *end) {
    *event = *end = false;
    return length > 0 ? fmi3SetTime(m, from + length) : 3;
}

int fmi3GetFloat64(Model *m, unsigned *at, size_t count, double *value) {
    *value = m->v[*at];
    return 0;
}

int fmi3SetFloat64(Model *m, unsigned *at, size_t count, double *value) {
    m->v[*at] = *value;
    return 0;
}

int fmi3SetClock(Model *m, unsigned *at, size_t count, bool *is_active) {
    m->v[*at] = *is_active;
    return move(m, EVENT, EVENT);
}

int fmi3GetIntervalDecimal(Model *m, unsigned *at, size_t count, double *interval, int *news) {
    *interval = m->v[*at == FIRST ? INTERVAL : DELAY];
    *news = m->news[*at];
    if (*news == CHANGED) m->news[*at] = UNCHANGED;
    return move(m, INITIALIZING | EVENT, m->mode);
}

int fmi3GetShiftDecimal(Model *m, unsigned *at, size_t count, double *shift) {
    *shift = 0.25;
    return move(m, INITIALIZING, INITIALIZING);
}

int fmi3UpdateDiscreteStates(Model *m, bool *again, bool *end, bool *nominals, bool *states, bool *has_time) {
    double *v = m->v;
    *again = *end = *nominals = *states = *has_time = false;
    v[FIRST_TICKS] += v[FIRST];
    v[SECOND_TICKS] += v[SECOND];
    v[TOGETHER] += v[FIRST] * v[SECOND];
    if (v[FIRST] || v[SECOND]) v[LAST_TICK] = v[TIME];
    if (v[SECOND]) m->news[SECOND] = NOT_YET_KNOWN;
    if (v[FIRST]) {
        v[SAMPLE] = v[U];
        m->news[SECOND] = CHANGED;
    }
    if (v[FIRST] && v[DOUBLES]) {
        v[INTERVAL] *= 2;
        m->news[FIRST] = CHANGED;
    }
    v[FIRST] = v[SECOND] = 0;
    return move(m, EVENT, EVENT);
}
