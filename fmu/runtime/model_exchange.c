/* The FMI 2.0 functions of Model Exchange. */
#include <stdlib.h>
#include <string.h>

#include "instance.h"

static const ModelDefinition *const model = &model_definition;

EXPORT fmi2Status fmi2EnterEventMode(Instance *instance) {
    instance->flags.is_in_event_mode = 1;
    instance->flags.inputs_changed = 0;
    return fmi2OK;
}

EXPORT fmi2Status fmi2EnterContinuousTimeMode(Instance *instance) {
    instance->flags.is_in_event_mode = 0;
    return fmi2OK;
}

int model_exchange_preview(Instance *instance) {
    Model *m = &instance->model;
    if (instance->before_preview.is_kept) return !m->flags.failed;
    if (!instance->before_preview.memory) instance->before_preview.memory = malloc(m->bytes);
    if (!instance->before_preview.memory) {
        model_report(m, MODEL_ERROR, "There is no memory to evaluate the event.");
        return 0;
    }
    memcpy(instance->before_preview.memory, m->v, m->bytes);
    instance->before_preview.flags = m->flags;
    instance->before_preview.is_kept = 1;
    return model_event(m);
}

void model_exchange_end_preview(Instance *instance) {
    if (!instance->before_preview.is_kept) return;
    memcpy(instance->model.v, instance->before_preview.memory, instance->model.bytes);
    instance->model.flags = instance->before_preview.flags;
    instance->before_preview.is_kept = 0;
}

EXPORT fmi2Status fmi2NewDiscreteStates(Instance *instance, fmi2EventInfo *info) {
    Model *m = &instance->model;
    model_exchange_end_preview(instance);
    instance->flags.inputs_changed = 0;
    if (!model_event(m)) return instance_failure(instance, fmi2Error);
    *info = (fmi2EventInfo){
        .terminateSimulation = m->flags.terminated,
        /* Some importers restart their solver only then, and else go on with the derivatives from before the event. */
        .valuesOfContinuousStatesChanged = model->state_count > 0,
        .nextEventTimeDefined = isfinite(model_next_timer(m)),
        .nextEventTime = model_next_timer(m),
    };
    return fmi2OK;
}

EXPORT fmi2Status fmi2CompletedIntegratorStep(Instance *instance, int final, int *enter_event, int *terminate) {
    (void)final;
    *enter_event = *terminate = 0;
    return model_check_step(&instance->model) ? fmi2OK : instance_failure(instance, fmi2Error);
}

EXPORT fmi2Status fmi2SetTime(Instance *instance, double t) {
    if (instance->flags.phase == RUNNING) instance_set_point(instance, t, NULL);
    return fmi2OK;
}

static int wrong_size(Instance *instance, size_t count, int expected) {
    return count != (size_t)expected && instance_error(instance, "%s", "A vector has the wrong length.");
}

/* What is read must follow from the initial equations in Initialization Mode, and from new inputs in Event Mode. */
static int cannot_be_read(Instance *instance, size_t count, int expected) {
    if (wrong_size(instance, count, expected)) return 1;
    if (instance->flags.phase == INSTANTIATED || instance_update(instance)) return 0;
    instance_failure(instance, fmi2Error);
    return 1;
}

EXPORT fmi2Status fmi2SetContinuousStates(Instance *instance, const double x[], size_t count) {
    if (wrong_size(instance, count, model->state_count)) return fmi2Error;
    instance_set_point(instance, instance->model.v[TIME_SLOT], x);
    return fmi2OK;
}

EXPORT fmi2Status fmi2GetContinuousStates(Instance *instance, double x[], size_t count) {
    if (cannot_be_read(instance, count, model->state_count)) return fmi2Error;
    for (size_t i = 0; i < count; i++) x[i] = instance->model.v[FIRST_STATE_SLOT + i];
    return fmi2OK;
}

EXPORT fmi2Status fmi2GetNominalsOfContinuousStates(Instance *instance, double nominals[], size_t count) {
    if (cannot_be_read(instance, count, model->state_count)) return fmi2Error;
    model->nominals(&instance->model, nominals);
    for (size_t i = 0; i < count; i++)
        if (!(nominals[i] > 0)) nominals[i] = 1;
    return fmi2OK;
}

/* A trial step may leave the model's domain. Discard asks the solver for a shorter one. */
EXPORT fmi2Status fmi2GetDerivatives(Instance *instance, double dx[], size_t count) {
    if (cannot_be_read(instance, count, model->state_count)) return fmi2Error;
    return model_derivatives(&instance->model, dx) ? fmi2OK : instance_failure(instance, fmi2Discard);
}

EXPORT fmi2Status fmi2GetEventIndicators(Instance *instance, double z[], size_t count) {
    if (cannot_be_read(instance, count, model->indicator_count)) return fmi2Error;
    return model_indicators(&instance->model, z) ? fmi2OK : instance_failure(instance, fmi2Discard);
}
