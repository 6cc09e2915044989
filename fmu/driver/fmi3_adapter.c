#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "fmu.h"

typedef int (*Accessor)(void *instance, const unsigned *references, size_t count, void *values, size_t value_count);
typedef void (*Logger)(void *environment, int status, const char *category, const char *message);

typedef struct {
    Fmu base;
    void *(*instantiate_exchange)(const char *, const char *, const char *, bool, bool, void *, Logger);
    void *(*instantiate_cosimulation)(const char *, const char *, const char *, bool, bool, bool, bool,
                                      const unsigned *, size_t, void *, Logger, AnyFunction);
    int (*enter_initialization)(void *, bool, double, double, bool, double);
    Accessor getters[TYPE_COUNT], setters[TYPE_COUNT];
    int (*update_discrete_states)(void *, bool *, bool *, bool *, bool *, bool *, double *);
    int (*completed_step)(void *, bool, bool *, bool *);
    int (*do_step)(void *, double, double, bool, bool *, bool *, bool *, double *);
} Fmi3;

#define NUMERIC_TYPES(X)                                                                                       \
    X(FLOAT64, Float64, double) X(FLOAT32, Float32, float) X(INT8, Int8, int8_t) X(UINT8, UInt8, uint8_t)      \
    X(INT16, Int16, int16_t) X(UINT16, UInt16, uint16_t) X(INT32, Int32, int32_t) X(UINT32, UInt32, uint32_t) \
    X(INT64, Int64, int64_t) X(UINT64, UInt64, uint64_t) X(BOOLEAN, Boolean, bool)

static void logger(void *environment, int status, const char *category, const char *message) {
    (void)category;
    if (environment && message) fmu_note(environment, status, message);
}

static int instantiate(Fmu *fmu) {
    Fmi3 *self = (Fmi3 *)fmu;
    fmu->instance = fmu->cosimulation
        ? self->instantiate_cosimulation("run", fmu->token, fmu->resources, false, false, false, false, NULL, 0, fmu,
                                         logger, NULL)
        : self->instantiate_exchange("run", fmu->token, fmu->resources, false, false, fmu, logger);
    return fmu->instance ? FMU_OK : FMU_ERROR;
}

/* FMI 3.0 passes an array as a whole, so setting one element means reading the others first. */
static int transfer(Fmu *fmu, const Address *address, double *value, bool writing) {
    Fmi3 *self = (Fmi3 *)fmu;
    void *values = malloc(address->size * sizeof(double));
    if (!values) return FMU_ERROR;
    int status = FMU_OK;
    if (!writing || address->size > 1)
        status = self->getters[address->type](fmu->instance, &address->reference, 1, values, address->size);
    switch (status <= FMU_WARNING ? address->type : TYPE_COUNT) {
#define CONVERT(CODE, Name, CType)                                       \
    case CODE:                                                           \
        if (writing) ((CType *)values)[address->element] = (CType)*value; \
        else *value = (double)((CType *)values)[address->element];       \
        break;
        NUMERIC_TYPES(CONVERT)
    default: break;
    }
    if (writing && status <= FMU_WARNING)
        status = self->setters[address->type](fmu->instance, &address->reference, 1, values, address->size);
    free(values);
    return status;
}

static int get(Fmu *fmu, const Address *address, double *value) { return transfer(fmu, address, value, false); }

static int set(Fmu *fmu, const Address *address, double value) { return transfer(fmu, address, &value, true); }

static int set_text(Fmu *fmu, const Address *address, const char *text) {
    return ((Fmi3 *)fmu)->setters[STRING](fmu->instance, &address->reference, 1, &text, 1);
}

static int enter_initialization(Fmu *fmu, double tolerance, double start, double stop) {
    return ((Fmi3 *)fmu)->enter_initialization(fmu->instance, true, tolerance, start, true, stop);
}

static int update_discrete_states(Fmu *fmu, EventNews *news) {
    bool again = false, terminate = false, new_nominals, new_states, has_time = false;
    double time = INFINITY;
    const int status = ((Fmi3 *)fmu)->update_discrete_states(fmu->instance, &again, &terminate, &new_nominals,
                                                             &new_states, &has_time, &time);
    *news = (EventNews){again, terminate, has_time ? time : INFINITY};
    return status;
}

static int complete_step(Fmu *fmu, EventNews *news) {
    bool event = false, terminate = false;
    const int status = ((Fmi3 *)fmu)->completed_step(fmu->instance, true, &event, &terminate);
    news->again = event;
    news->terminate = terminate;
    return status;
}

static int do_step(Fmu *fmu, double from, double length, double *reached, int *terminate) {
    bool event, ends = false, early;
    double last = *reached;
    const int status = ((Fmi3 *)fmu)->do_step(fmu->instance, from, length, true, &event, &ends, &early, &last);
    if (!(*terminate = ends) || status > FMU_DISCARD) return status;
    *reached = last;
    return FMU_OK;
}

Fmu *fmi3_open(FindFunction find, int cosimulation, const char **missing) {
    Fmi3 *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    Fmu *fmu = &self->base;
    *fmu = (Fmu){.cosimulation = cosimulation, .instantiate = instantiate, .get = get, .set = set,
                 .set_text = set_text, .enter_initialization = enter_initialization,
                 .update_discrete_states = update_discrete_states, .complete_step = complete_step, .do_step = do_step};
#define FIND_ACCESSORS(CODE, Name, CType)     \
    NEED(self->getters[CODE], "fmi3Get" #Name); \
    NEED(self->setters[CODE], "fmi3Set" #Name);
    NUMERIC_TYPES(FIND_ACCESSORS)
    NEED(self->setters[STRING], "fmi3SetString");
    NEED(self->enter_initialization, "fmi3EnterInitializationMode");
    NEED(fmu->exit_initialization, "fmi3ExitInitializationMode");
    NEED(fmu->free_instance, "fmi3FreeInstance");
    NEED(fmu->set_logging, "fmi3SetDebugLogging");
    NEED(fmu->reset, "fmi3Reset");
    NEED(fmu->terminate, "fmi3Terminate");
    if (cosimulation) {
        NEED(self->instantiate_cosimulation, "fmi3InstantiateCoSimulation");
        NEED(self->do_step, "fmi3DoStep");
    } else {
        NEED(self->instantiate_exchange, "fmi3InstantiateModelExchange");
        NEED(self->update_discrete_states, "fmi3UpdateDiscreteStates");
        NEED(self->completed_step, "fmi3CompletedIntegratorStep");
        NEED(fmu->enter_event_mode, "fmi3EnterEventMode");
        NEED(fmu->enter_continuous_mode, "fmi3EnterContinuousTimeMode");
        NEED(fmu->set_time, "fmi3SetTime");
        NEED(fmu->set_states, "fmi3SetContinuousStates");
        NEED(fmu->get_states, "fmi3GetContinuousStates");
        NEED(fmu->get_nominals, "fmi3GetNominalsOfContinuousStates");
        NEED(fmu->get_derivatives, "fmi3GetContinuousStateDerivatives");
        NEED(fmu->get_indicators, "fmi3GetEventIndicators");
    }
    if (!*missing) return fmu;
    free(self);
    return NULL;
}
