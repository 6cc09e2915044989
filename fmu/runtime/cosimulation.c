/* The FMI 2.0 functions of Co-Simulation. Events inside a step are located, not put off to its end. */
#include "instance.h"

static const ModelDefinition *const model = &model_definition;

static int evaluate(void *context, double t, const double *x, double *dx, double *z) {
    return instance_evaluate(context, t, x, dx, z);
}

static int jacobian(void *context, double t, const double *x, double *columns, int stride) {
    Instance *instance = context;
    instance_set_point(instance, t, x);
    return model_jacobian(&instance->model, columns, stride) ? BY_STATES | BY_TIME : 0;
}

Integrator *cosimulation_integrator(Instance *instance) {
    return integrator_new((OdeSystem){.context = instance, .states = model->state_count,
                                      .indicators = model->indicator_count, .evaluate = evaluate, .jacobian = jacobian});
}

int cosimulation_event(Instance *instance) {
    Model *m = &instance->model;
    Integrator *it = instance->integrator;
    instance->flags.inputs_changed = 0;
    if (!model_event(m)) return 0;
    for (int i = 0; i < model->state_count; i++) it->x[i] = m->v[FIRST_STATE_SLOT + i];
    model->nominals(m, it->nominal);
    return m->flags.terminated || integrator_restart(it, m->v[TIME_SLOT]);
}

EXPORT fmi2Status fmi2DoStep(Instance *instance, double from, double length, int final) {
    Model *m = &instance->model;
    Integrator *it = instance->integrator;
    (void)final;
    if (!it || instance->flags.phase != RUNNING || !(length >= 0))
        return instance_error(instance, "%s", "A step needs an initialized Co-Simulation instance, and a length.");
    const double end = from + length, stop = instance->flags.stop_time;
    const double span = (isfinite(stop) ? stop : end) - instance->flags.start_time;
    it->max_step = span / 100;
    if (instance->flags.inputs_changed && !cosimulation_event(instance)) return instance_failure(instance, fmi2Error);
    while (m->v[TIME_SLOT] < end && !m->flags.terminated) {
        const double timer = model_next_timer(m);
        const StepResult result = integrator_step(it, timer < end ? timer : end);
        if (result == STEP_TOO_SMALL) return instance_error(instance, "%s", "The step size fell to nothing.");
        if (result == STEP_UNDEFINED) return instance_failure(instance, fmi2Error);
        instance_set_point(instance, it->now.t, it->x);
        if (!model_check_step(m)) return instance_failure(instance, fmi2Error);
        if (result != STEP_CROSSED && it->now.t < timer) continue;
        if (is_chattering(&instance->flags.chatter, it->now.t, span))
            return instance_error(instance, "Stopped, because %s.", CHATTER_ADVICE);
        if (!cosimulation_event(instance)) return instance_failure(instance, fmi2Error);
    }
    return m->flags.terminated ? fmi2Discard : fmi2OK;
}

EXPORT fmi2Status fmi2GetRealStatus(Instance *instance, fmi2StatusKind kind, double *value) {
    *value = instance->model.v[TIME_SLOT];
    return kind == fmi2LastSuccessfulTime ? fmi2OK : fmi2Discard;
}

EXPORT fmi2Status fmi2GetBooleanStatus(Instance *instance, fmi2StatusKind kind, int *value) {
    *value = instance->model.flags.terminated;
    return kind == fmi2Terminated ? fmi2OK : fmi2Discard;
}

#define NO_SUCH_STATUS(name)                                                       \
    EXPORT fmi2Status name(Instance *instance, fmi2StatusKind kind, void *value) { \
        (void)instance, (void)kind, (void)value;                                   \
        return fmi2Discard;                                                        \
    }

NO_SUCH_STATUS(fmi2GetStatus)
NO_SUCH_STATUS(fmi2GetIntegerStatus)
NO_SUCH_STATUS(fmi2GetStringStatus)
