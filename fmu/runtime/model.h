/* What generated code defines, and what it may call. All values live in one array of doubles. */
#ifndef MODEL_H
#define MODEL_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

enum { TIME_SLOT, INITIAL_SLOT, FIRST_STATE_SLOT };
enum { EVENT_CHUNK_STEPS = 128, STAGE_COUNT = 3, MESSAGE_SIZE = 600 };
enum { INDICATOR_STAGE = 1, DERIVATIVE_STAGE = 2 };

typedef enum { MODEL_REAL, MODEL_INTEGER, MODEL_BOOLEAN } ModelType;
typedef enum { MODEL_COMPUTED, MODEL_AT_START, MODEL_INPUT, MODEL_DISCRETE_INPUT } ModelAccess;
typedef enum { MODEL_ERROR, MODEL_WARNING, MODEL_TERMINATE } ModelReport;

typedef struct {
    int slot;
    unsigned char negated, type, stage, access;
    const char *name;
} ModelVariable;

typedef struct Model Model;
typedef void (*ModelFunction)(Model *m);
typedef void (*ModelVectorFunction)(Model *m, double *out);
typedef void (*EventChunk)(Model *m, int step);

typedef struct {
    const char *guid;
    int slot_count, state_count, indicator_count, variable_count;
    const double *start_values;
    const ModelVariable *variables; /* by value reference */
    ModelFunction initialize, stages[STAGE_COUNT], check_step;
    ModelVectorFunction indicators, nominals;
    /* Writes the entries that are not always zero, as OdeSystem.jacobian lays them out, and returns their
     * sum. May be NULL.
     */
    double (*jacobian)(Model *m, double *out, int stride);

    /* An event runs only the steps whose inputs changed. The last steps wait until it has settled. */
    int event_step_count, first_settled_step;
    const EventChunk *event_chunks;
    const int *reader_offsets, *readers; /* for each slot, the steps that read it */
    const int *pre_slots;                /* for each slot, that of its pre(), or 0 */
    int moving_step_count, remembered_count, timer_count;
    const int *moving_steps;     /* read something continuous, so they run at every event */
    const int *remembered_slots; /* continuous, with a pre() */
    const int *timer_steps;

    /* Which slots depend on the seed, and which steps use those, if the seed acts only through timers. */
    const unsigned char *seeded_slots, *seeded_steps;
} ModelDefinition;

extern const ModelDefinition model_definition;

struct Model {
    void (*log)(void *owner, ModelReport kind, const char *message);
    void *owner;
    /* Into one block of memory, which starts at v. */
    double *v, *timers, *new_states;
    uint64_t *dirty, *dirty_words;
    int *changed, *reinit_slots;
    unsigned char *is_changed;
    size_t bytes;
    struct ModelFlags {
        int fresh_stages, changed_count, reinit_count, events_begun, failed, terminated;
        int seed_used; /* since the first event */
    } flags;
    char failure[MESSAGE_SIZE];
};

/* model.c */
int model_allocate(Model *m);
void model_release(Model *m);
void model_reset(Model *m);
int model_initialize(Model *m);
int model_evaluate(Model *m, int stages);
int model_derivatives(Model *m, double *dx);
int model_jacobian(Model *m, double *columns, int stride);
int model_indicators(Model *m, double *z);
int model_check_step(Model *m);
void model_report(Model *m, ModelReport kind, const char *format, ...);
const char *model_name_of(int slot);

/* events.c */
int model_event(Model *m);
double model_next_timer(const Model *m);
void model_note_change(Model *m, int slot);
void model_note_changes(Model *m, int count, const int *slots, const double *before);
void model_reinit(Model *m, int slot, double value);
void model_set_timer(Model *m, int timer, double end);
double model_timer(Model *m, int timer, double end);

/* loops.c. A linear system writes its matrix by rows, then its right-hand side. */
void model_solve_linear(Model *m, ModelVectorFunction system, int n, const int *slots, const char *where);
void model_solve_nonlinear(Model *m, ModelVectorFunction residuals, int n, const int *slots,
                           const double *nominals, const char *where);
int model_try_again(Model *m, int *tries, const char *where);

#define MODEL_VALUES double *const v = m->v; (void)v
#ifdef __GNUC__
#define MODEL_APART __attribute__((noinline))
#else
#define MODEL_APART
#endif
#if defined __GNUC__ && !defined __clang__
#define MODEL_RARE __attribute__((noinline, cold, optimize("O0")))
#else
#define MODEL_RARE MODEL_APART
#endif

static inline int model_same(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

static inline void model_assign(Model *m, int slot, double value) {
    if (m->v[slot] == value) return;
    if (model_same(m->v[slot], value)) return;
    m->v[slot] = value;
    model_note_change(m, slot);
}

static inline int model_flip(double *place, double value) {
    const int changes = !model_same(*place, value);
    *place = value;
    return changes;
}

static inline double model_select(Model *m, double index, int count, const double *choices) {
    if (index >= 1 && index <= count) return choices[(int)index - 1];
    model_report(m, MODEL_ERROR, "The index %g is outside 1 to %d.", index, count);
    return NAN;
}

/* Unlike fmin and fmax, these do not hide a NaN. */
static inline double model_min(double a, double b) { return a < b || isnan(a) ? a : b; }
static inline double model_max(double a, double b) { return a > b || isnan(a) ? a : b; }
static inline double model_sign(double a) { return a > 0 ? 1 : a < 0 ? -1 : a; }
static inline double model_cube(double a) { return a * a * a; }

#endif
