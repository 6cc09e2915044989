/* An FMI 2.0 instance of the model. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include "chatter.h"
#include "export.h"
#include "fmi2_types.h"
#include "integrator.h"
#include "model.h"

typedef enum { INSTANTIATED, INITIALIZING, RUNNING } Phase;

typedef struct {
    Model model;
    Integrator *integrator; /* only for Co-Simulation */
    fmi2CallbackFunctions callbacks;
    /* A read in Event Mode sees the event's outcome, but the importer may yet set other inputs. This is the model
     * as it was before such a preview.
     */
    struct {
        void *memory;
        struct ModelFlags flags;
        int is_kept;
    } before_preview;
    struct InstanceFlags {
        Phase phase;
        int needs_initialization, inputs_changed, is_in_event_mode;
        double tolerance, start_time, stop_time;
        Chatter chatter;
    } flags;
    char name[];
} Instance;

/* Logs the model's failure, or the text given, and returns `status`. */
fmi2Status instance_failure(Instance *instance, fmi2Status status);
fmi2Status instance_error(Instance *instance, const char *format, const char *detail);

/* Catches up with what the importer has set. Returns 0 on failure. */
int instance_update(Instance *instance);

typedef struct {
    struct InstanceFlags instance;
    struct ModelFlags model;
    double memory[]; /* the model's, then the integrator's */
} SavedState;

/* Importers often repeat a point, and then nothing has to be evaluated again. `x` may be NULL. */
static inline void instance_set_point(Instance *instance, double t, const double *x) {
    double *v = instance->model.v;
    int moved = v[TIME_SLOT] != t;
    v[TIME_SLOT] = t;
    for (int i = 0; x && i < model_definition.state_count; i++) {
        moved |= v[FIRST_STATE_SLOT + i] != x[i];
        v[FIRST_STATE_SLOT + i] = x[i];
    }
    if (moved) instance->model.flags.fresh_stages = 0;
}

static inline int instance_evaluate(Instance *instance, double t, const double *x, double *dx, double *z) {
    instance_set_point(instance, t, x);
    return (!dx || model_derivatives(&instance->model, dx)) && (!z || model_indicators(&instance->model, z));
}

/* model_exchange.c */
int model_exchange_preview(Instance *instance);
void model_exchange_end_preview(Instance *instance);

/* cosimulation.c */
Integrator *cosimulation_integrator(Instance *instance);
int cosimulation_event(Instance *instance);

#endif
