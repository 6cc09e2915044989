/* The FMI 2.0 functions that both interfaces have. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "instance.h"

static const ModelDefinition *const model = &model_definition;

static void say(const Instance *instance, fmi2Status status, const char *message) {
    const char *category = status == fmi2Error ? "logStatusError" : status == fmi2OK ? "logEvents" : "logStatusWarning";
    if (instance->callbacks.logger)
        instance->callbacks.logger(instance->callbacks.componentEnvironment, instance->name, status, category, "%s",
                                   message);
}

static void log_from_model(void *owner, ModelReport kind, const char *message) {
    say(owner, kind == MODEL_TERMINATE ? fmi2OK : fmi2Warning, message);
}

fmi2Status instance_failure(Instance *instance, fmi2Status status) {
    say(instance, status, instance->model.failure);
    return status;
}

fmi2Status instance_error(Instance *instance, const char *format, const char *detail) {
    snprintf(instance->model.failure, MESSAGE_SIZE, format, detail);
    return instance_failure(instance, fmi2Error);
}

EXPORT const char *fmi2GetTypesPlatform(void) { return "default"; }
EXPORT const char *fmi2GetVersion(void) { return "2.0"; }

EXPORT fmi2Status fmi2SetDebugLogging(Instance *instance, int on, size_t count, const char *const categories[]) {
    (void)instance, (void)on, (void)count, (void)categories;
    return fmi2OK; /* errors and warnings are always logged, and there is nothing else */
}

EXPORT fmi2Status fmi2Reset(Instance *instance) {
    model_reset(&instance->model);
    instance->before_preview.is_kept = 0;
    instance->flags = (struct InstanceFlags){.needs_initialization = 1, .tolerance = 1e-6, .stop_time = INFINITY};
    return fmi2OK;
}

EXPORT void fmi2FreeInstance(Instance *instance) {
    if (!instance) return;
    integrator_free(instance->integrator);
    model_release(&instance->model);
    free(instance->before_preview.memory);
    free(instance);
}

EXPORT Instance *fmi2Instantiate(const char *name, fmi2Type type, const char *guid, const char *resources,
                                 const fmi2CallbackFunctions *callbacks, int visible, int logging) {
    (void)resources, (void)visible, (void)logging;
    Instance *instance = name && guid && callbacks ? calloc(1, sizeof *instance + strlen(name) + 1) : NULL;
    if (!instance) return NULL;
    strcpy(instance->name, name);
    instance->callbacks = *callbacks;
    instance->model.log = log_from_model;
    instance->model.owner = instance;
    if (strcmp(guid, model->guid) != 0) {
        instance_error(instance, "The GUID %s is not this FMU's.", guid);
    } else if (model_allocate(&instance->model) &&
               (type == fmi2ModelExchange || (instance->integrator = cosimulation_integrator(instance)))) {
        fmi2Reset(instance);
        return instance;
    }
    fmi2FreeInstance(instance);
    return NULL;
}

EXPORT fmi2Status fmi2SetupExperiment(Instance *instance, int has_tolerance, double tolerance, double start,
                                      int has_stop, double stop) {
    if (has_tolerance && tolerance > 0) instance->flags.tolerance = tolerance;
    if (has_stop) instance->flags.stop_time = stop;
    instance->flags.start_time = instance->model.v[TIME_SLOT] = start;
    return fmi2OK;
}

EXPORT fmi2Status fmi2EnterInitializationMode(Instance *instance) {
    if (instance->flags.phase != INSTANTIATED) return instance_error(instance, "%s", "Reset the FMU first.");
    instance->flags.phase = INITIALIZING;
    return fmi2OK;
}

int instance_update(Instance *instance) {
    struct InstanceFlags *flags = &instance->flags;
    if (flags->phase != RUNNING) {
        if (flags->needs_initialization && !model_initialize(&instance->model)) return 0;
        flags->needs_initialization = 0;
        return 1;
    }
    if (!flags->inputs_changed) return 1;
    if (instance->integrator) return cosimulation_event(instance);
    return !flags->is_in_event_mode || model_exchange_preview(instance);
}

EXPORT fmi2Status fmi2ExitInitializationMode(Instance *instance) {
    if (!instance_update(instance)) return instance_failure(instance, fmi2Error);
    instance->flags.phase = RUNNING;
    if (!instance->integrator) {
        instance->flags.is_in_event_mode = 1;
        instance->flags.inputs_changed = 0;
        return fmi2OK;
    }
    integrator_begin(instance->integrator, instance->flags.tolerance, INFINITY);
    return cosimulation_event(instance) ? fmi2OK : instance_failure(instance, fmi2Error);
}

EXPORT fmi2Status fmi2Terminate(Instance *instance) {
    (void)instance;
    return fmi2OK;
}

static const ModelVariable *find(Instance *instance, fmi2ValueReference reference, ModelType type) {
    if (reference < (fmi2ValueReference)model->variable_count && model->variables[reference].type == type)
        return &model->variables[reference];
    instance_error(instance, "%s", "There is no variable of this type with this value reference.");
    return NULL;
}

static fmi2Status get(Instance *instance, const fmi2ValueReference references[], size_t count, ModelType type,
                      void *values) {
    for (size_t i = 0; i < count; i++) {
        const ModelVariable *variable = find(instance, references[i], type);
        if (!variable) return fmi2Error;
        const int given = variable->access != MODEL_COMPUTED && instance->flags.phase != RUNNING;
        if (!given && !(instance_update(instance) && model_evaluate(&instance->model, variable->stage)))
            return instance_failure(instance, fmi2Error);
        const double stored = instance->model.v[variable->slot], value = variable->negated ? 0 - stored : stored;
        if (!isfinite(value) || (type != MODEL_REAL && fabs(value + 0.5) > 2147483648.0))
            return instance_error(instance, "%s is not a finite number of its type. Look for a division by zero, or "
                                  "a root or logarithm of a negative number.", variable->name);
        if (type == MODEL_REAL) ((double *)values)[i] = value;
        else ((int *)values)[i] = (int)value;
    }
    return fmi2OK;
}

static fmi2Status set(Instance *instance, const fmi2ValueReference references[], size_t count, ModelType type,
                      const void *values) {
    Model *m = &instance->model;
    model_exchange_end_preview(instance);
    for (size_t i = 0; i < count; i++) {
        const ModelVariable *variable = find(instance, references[i], type);
        if (!variable) return fmi2Error;
        if (variable->access == MODEL_COMPUTED) return instance_error(instance, "%s cannot be set.", variable->name);
        if (variable->access == MODEL_AT_START && instance->flags.phase == RUNNING)
            return instance_error(instance, "%s can only be set before the run.", variable->name);
        double value = type == MODEL_REAL ? ((const double *)values)[i] : ((const int *)values)[i];
        if (type == MODEL_BOOLEAN) value = value != 0;
        if (m->v[variable->slot] == value) continue;
        m->v[variable->slot] = value;
        if (variable->access == MODEL_DISCRETE_INPUT && m->flags.events_begun) model_note_change(m, variable->slot);
        m->flags.fresh_stages = 0;
        instance->flags.needs_initialization = instance->flags.inputs_changed = 1;
    }
    return fmi2OK;
}

#define ACCESSORS(Name, CType, type)                                                                      \
    EXPORT fmi2Status fmi2Get##Name(Instance *c, const fmi2ValueReference r[], size_t n, CType v[]) {       \
        return get(c, r, n, type, v);                                                                     \
    }                                                                                                     \
    EXPORT fmi2Status fmi2Set##Name(Instance *c, const fmi2ValueReference r[], size_t n, const CType v[]) { \
        return set(c, r, n, type, v);                                                                     \
    }

ACCESSORS(Real, double, MODEL_REAL)
ACCESSORS(Integer, int, MODEL_INTEGER)
ACCESSORS(Boolean, int, MODEL_BOOLEAN)

EXPORT fmi2Status fmi2SetString(Instance *instance, const fmi2ValueReference r[], size_t count, const char *const v[]) {
    (void)r, (void)v;
    return count ? instance_error(instance, "%s", "This FMU has no String variables.") : fmi2OK;
}

EXPORT fmi2Status fmi2GetString(Instance *instance, const fmi2ValueReference r[], size_t count, const char *v[]) {
    return fmi2SetString(instance, r, count, v);
}

EXPORT fmi2Status fmi2GetFMUstate(Instance *instance, SavedState **state) {
    const size_t extra = instance->integrator ? integrator_state_size(instance->integrator) : 0;
    if (!*state && !(*state = malloc(sizeof **state + instance->model.bytes + extra)))
        return instance_error(instance, "%s", "There is no memory for the FMU's state.");
    model_exchange_end_preview(instance);
    (*state)->instance = instance->flags;
    (*state)->model = instance->model.flags;
    memcpy((*state)->memory, instance->model.v, instance->model.bytes);
    if (extra) integrator_save(instance->integrator, (char *)(*state)->memory + instance->model.bytes);
    return fmi2OK;
}

EXPORT fmi2Status fmi2SetFMUstate(Instance *instance, const SavedState *state) {
    instance->before_preview.is_kept = 0;
    instance->flags = state->instance;
    instance->model.flags = state->model;
    memcpy(instance->model.v, state->memory, instance->model.bytes);
    if (instance->integrator) {
        integrator_begin(instance->integrator, instance->flags.tolerance, INFINITY);
        integrator_restore(instance->integrator, (const char *)state->memory + instance->model.bytes);
    }
    return fmi2OK;
}

EXPORT fmi2Status fmi2FreeFMUstate(Instance *instance, SavedState **state) {
    (void)instance;
    free(*state);
    *state = NULL;
    return fmi2OK;
}

/* Importers look these up even though the description says that they are not offered. */
#define NOT_OFFERED(name) \
    EXPORT fmi2Status name(Instance *instance) { return instance_error(instance, "%s is not offered.", #name); }

NOT_OFFERED(fmi2SerializedFMUstateSize)
NOT_OFFERED(fmi2SerializeFMUstate)
NOT_OFFERED(fmi2DeSerializeFMUstate)
NOT_OFFERED(fmi2GetDirectionalDerivative)
NOT_OFFERED(fmi2SetRealInputDerivatives)
NOT_OFFERED(fmi2GetRealOutputDerivatives)
NOT_OFFERED(fmi2CancelStep)
