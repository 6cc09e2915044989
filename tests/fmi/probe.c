/* An FMU whose x falls by `rate` in each unit of its own time, and which can be told to misbehave.
 * It aborts on a call that the standard forbids, so that such a call shows as a crash.
 */
#include <math.h>
#include <stdlib.h>

#include "fmi2Functions.h"

enum { X, DERIVATIVE, TIME, RATE, STATUS, STEP, TICKS, STICKY, INPUT, QUIET, COUNT };

typedef struct {
    double values[COUNT];
    int has_failed, has_refused, logs_all;
    const fmi2CallbackFunctions *callbacks;
} Probe;

static int is_spoilt;
static double first_rate;

static double *values_of(fmi2Component component) {
    Probe *probe = component;
    if (is_spoilt || probe->has_failed) abort();
    return probe->values;
}

/* With `status` set, the first call after time 5 is refused. */
static fmi2Status refusal(Probe *probe) {
    const fmi2Status status = (fmi2Status)probe->values[STATUS];
    if (!status || probe->has_refused || probe->values[TIME] <= 5) return fmi2OK;
    probe->has_refused = 1;
    probe->has_failed = status == fmi2Error;
    is_spoilt = status == fmi2Fatal;
    if (probe->values[QUIET] && !probe->logs_all) return status;
    probe->callbacks->logger(probe->callbacks->componentEnvironment, "probe", status, "log", "my own reason");
    return status;
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String token, fmi2String resources,
                              const fmi2CallbackFunctions *callbacks, fmi2Boolean visible, fmi2Boolean logging) {
    if (is_spoilt) abort();
    Probe *probe = calloc(1, sizeof *probe);
    *probe = (Probe){.values = {[X] = 1, [RATE] = 0.01}, .callbacks = callbacks};
    return probe;
}

void fmi2FreeInstance(fmi2Component component) {
    if (is_spoilt) abort();
    free(component);
}

fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean has_tolerance, fmi2Real tolerance, fmi2Real start,
                               fmi2Boolean has_stop, fmi2Real stop) {
    values_of(component)[TIME] = start;
    return fmi2OK;
}

fmi2Status fmi2SetDebugLogging(fmi2Component component, fmi2Boolean on, size_t count, const fmi2String categories[]) {
    ((Probe *)component)->logs_all = on && !count;
    return fmi2OK;
}

fmi2Status fmi2ExitInitializationMode(fmi2Component component) {
    double *values = values_of(component);
    if (!first_rate) first_rate = values[RATE];
    if (values[STICKY]) values[RATE] = first_rate;
    return fmi2OK;
}

fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference at[], size_t count, fmi2Real out[]) {
    for (size_t i = 0; i < count; i++) out[i] = values_of(component)[at[i]];
    return fmi2OK;
}

fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference at[], size_t count, const fmi2Real in[]) {
    for (size_t i = 0; i < count; i++) values_of(component)[at[i]] = in[i];
    return fmi2OK;
}

/* With `step` set, every call counts as one step of that length, and no other is taken. */
fmi2Status fmi2DoStep(fmi2Component component, fmi2Real from, fmi2Real length, fmi2Boolean is_final) {
    double *values = values_of(component);
    if (fabs(from - values[TIME]) > 1e-6 * length) return fmi2Error;
    if (values[STEP] && fabs(length - values[STEP]) > 1e-15 * length) return fmi2Error;
    values[TIME] = from + length;
    values[X] -= (values[RATE] + values[INPUT]) * length;
    return refusal(component);
}

fmi2Status fmi2SetTime(fmi2Component component, fmi2Real time) {
    values_of(component)[TIME] = time;
    return fmi2OK;
}

fmi2Status fmi2SetContinuousStates(fmi2Component component, const fmi2Real x[], size_t count) {
    values_of(component)[X] = x[0];
    return fmi2OK;
}

fmi2Status fmi2GetContinuousStates(fmi2Component component, fmi2Real x[], size_t count) {
    x[0] = values_of(component)[X];
    return fmi2OK;
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component component, fmi2Real nominal[], size_t count) {
    nominal[0] = 1;
    return fmi2OK;
}

fmi2Status fmi2GetDerivatives(fmi2Component component, fmi2Real derivative[], size_t count) {
    derivative[0] = -values_of(component)[RATE] - values_of(component)[INPUT];
    return refusal(component);
}

/* A time event every 0.7 units, which must be met exactly. */
fmi2Status fmi2NewDiscreteStates(fmi2Component component, fmi2EventInfo *info) {
    double *values = values_of(component);
    if (values[TIME] >= 0.7 * (values[TICKS] + 1)) values[TICKS]++;
    *info = (fmi2EventInfo){.nextEventTimeDefined = 1, .nextEventTime = 0.7 * (values[TICKS] + 1)};
    return fmi2OK;
}

fmi2Status fmi2CompletedIntegratorStep(fmi2Component component, fmi2Boolean is_final, fmi2Boolean *event,
                                       fmi2Boolean *terminate) {
    *event = *terminate = 0;
    return values_of(component) ? fmi2OK : fmi2Error;
}

#define DOES_NOTHING(name, ...)                                                                                        \
    fmi2Status name(fmi2Component component, ##__VA_ARGS__) { return values_of(component) ? fmi2OK : fmi2Error; }
#define ACCESSOR(name, Type) DOES_NOTHING(name, const fmi2ValueReference at[], size_t count, Type values[])

DOES_NOTHING(fmi2EnterInitializationMode)
DOES_NOTHING(fmi2EnterEventMode)
DOES_NOTHING(fmi2EnterContinuousTimeMode)
DOES_NOTHING(fmi2Terminate)
DOES_NOTHING(fmi2Reset)
DOES_NOTHING(fmi2GetEventIndicators, fmi2Real indicators[], size_t count)
DOES_NOTHING(fmi2GetBooleanStatus, const fmi2StatusKind kind, fmi2Boolean *value)
DOES_NOTHING(fmi2GetRealStatus, const fmi2StatusKind kind, fmi2Real *value)
ACCESSOR(fmi2GetInteger, fmi2Integer)
ACCESSOR(fmi2GetBoolean, fmi2Boolean)
ACCESSOR(fmi2SetInteger, const fmi2Integer)
ACCESSOR(fmi2SetBoolean, const fmi2Boolean)
ACCESSOR(fmi2SetString, const fmi2String)

/* Never called, but FMPy looks for them. */
const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }
const char *fmi2GetVersion(void) { return fmi2Version; }
ACCESSOR(fmi2GetString, fmi2String)
DOES_NOTHING(fmi2CancelStep)
DOES_NOTHING(fmi2GetFMUstate, fmi2FMUstate *state)
DOES_NOTHING(fmi2SetFMUstate, fmi2FMUstate state)
DOES_NOTHING(fmi2FreeFMUstate, fmi2FMUstate *state)
DOES_NOTHING(fmi2SerializedFMUstateSize, fmi2FMUstate state, size_t *size)
DOES_NOTHING(fmi2SerializeFMUstate, fmi2FMUstate state, fmi2Byte bytes[], size_t size)
DOES_NOTHING(fmi2DeSerializeFMUstate, const fmi2Byte bytes[], size_t size, fmi2FMUstate *state)
DOES_NOTHING(fmi2GetStatus, const fmi2StatusKind kind, fmi2Status *value)
DOES_NOTHING(fmi2GetIntegerStatus, const fmi2StatusKind kind, fmi2Integer *value)
DOES_NOTHING(fmi2GetStringStatus, const fmi2StatusKind kind, fmi2String *value)
DOES_NOTHING(fmi2GetDirectionalDerivative, const fmi2ValueReference unknown[], size_t unknowns,
             const fmi2ValueReference known[], size_t knowns, const fmi2Real seed[], fmi2Real out[])
DOES_NOTHING(fmi2SetRealInputDerivatives, const fmi2ValueReference at[], size_t count, const fmi2Integer order[],
             const fmi2Real in[])
DOES_NOTHING(fmi2GetRealOutputDerivatives, const fmi2ValueReference at[], size_t count, const fmi2Integer order[],
             fmi2Real out[])
