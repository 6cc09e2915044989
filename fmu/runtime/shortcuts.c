/* Functions beyond FMI, with which our own driver is faster. It runs the FMU without them too. */
#include <string.h>

#include "instance.h"

static const ModelDefinition *const model = &model_definition;

/* Sets time and states, and gets whichever of derivatives and indicators is not NULL. Returns 0 on failure. */
EXPORT int pyfmiDriverEvaluate(Instance *instance, double t, const double *x, double *dx, double *z) {
    if (instance_evaluate(instance, t, x, dx, z)) return 1;
    instance_failure(instance, fmi2Discard);
    return 0;
}

EXPORT int pyfmiDriverJacobian(Instance *instance, double *columns, int stride) {
    return model_jacobian(&instance->model, columns, stride);
}

static int is_seeded_timer(int timer) { return model->seeded_steps[model->timer_steps[timer]]; }

/* The time up to which the seed has no effect on the run; minus infinity once it may have had one. */
EXPORT double pyfmiDriverSeedHorizon(Instance *instance) {
    const Model *m = &instance->model;
    if (!model->seeded_slots || m->flags.seed_used) return -INFINITY;
    double first = INFINITY;
    for (int timer = 0; timer < model->timer_count; timer++)
        if (is_seeded_timer(timer)) first = model_min(first, m->timers[model->timer_count + timer]);
    return first;
}

EXPORT int pyfmiDriverSameButForSeed(Instance *instance, const SavedState *state) {
    for (int slot = 0; slot < model->slot_count; slot++)
        if (!model->seeded_slots[slot] && !model_same(instance->model.v[slot], state->memory[slot])) return 0;
    return 1;
}

/* Takes over all that does not depend on the seed from a state saved between two steps of another run.
 * Returns the time of the next time event.
 */
EXPORT double pyfmiDriverAdopt(Instance *instance, const SavedState *state) {
    Model *m = &instance->model;
    const double *timers = state->memory + (m->timers - m->v) + model->timer_count;
    for (int slot = 0; slot < model->slot_count; slot++)
        if (!model->seeded_slots[slot]) m->v[slot] = state->memory[slot];
    for (int timer = 0; timer < model->timer_count; timer++)
        if (!is_seeded_timer(timer)) model_set_timer(m, timer, timers[timer]);
    m->flags = state->model;
    return model_next_timer(m);
}
