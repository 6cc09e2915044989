/* A tiny FMI 3.0 FMU: x' = -rate[i] x for two states, scaled by the length of a text. It ends when x[0] < floor. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fmi3Functions.h"

enum { X = 1, DER_X, RATE, FLOOR, BIG, TEXT, LENGTH, INDICATOR };
typedef struct {
    double x[2], rate[2], floor;
    fmi3Int64 big;
    fmi3UInt8 length;
} Model;

static fmi3Instance create(void) {
    Model *m = malloc(sizeof *m);
    *m = (Model){{1, 1}, {1, 2}, 0, 0, 1};
    return m;
}

#define M ((Model *)instance)
#define ACCESS(verb, Name, Type) \
    fmi3Status fmi3##verb##Name(fmi3Instance instance, const fmi3ValueReference r[], size_t n, Type v[], size_t count)
#define NO_ACCESS(Name) ACCESS(Get, Name, fmi3##Name) { return fmi3Error; } ACCESS(Set, Name, const fmi3##Name) { return fmi3Error; }
#define ACCEPT(name, ...) fmi3Status name(fmi3Instance instance, ##__VA_ARGS__) { return fmi3OK; }

fmi3Instance fmi3InstantiateModelExchange(fmi3String a, fmi3String b, fmi3String c, fmi3Boolean d, fmi3Boolean e,
                                          fmi3InstanceEnvironment f, fmi3LogMessageCallback g) { return create(); }
fmi3Instance fmi3InstantiateCoSimulation(fmi3String a, fmi3String b, fmi3String c, fmi3Boolean d, fmi3Boolean e,
                                         fmi3Boolean f, fmi3Boolean g, const fmi3ValueReference h[], size_t i,
                                         fmi3InstanceEnvironment j, fmi3LogMessageCallback k,
                                         fmi3IntermediateUpdateCallback l) { return create(); }
void fmi3FreeInstance(fmi3Instance instance) { free(instance); }

fmi3Status fmi3GetContinuousStateDerivatives(fmi3Instance instance, fmi3Float64 dx[], size_t n) {
    for (int i = 0; i < 2; i++) dx[i] = -M->rate[i] * M->length * M->x[i];
    return fmi3OK;
}

fmi3Status fmi3GetEventIndicators(fmi3Instance instance, fmi3Float64 z[], size_t n) {
    *z = M->x[0] - M->floor;
    return fmi3OK;
}

ACCESS(Get, Float64, fmi3Float64) {
    if (count != (*r <= RATE ? 2u : 1u)) return fmi3Error;
    if (*r == DER_X) return fmi3GetContinuousStateDerivatives(instance, v, 2);
    if (*r == INDICATOR) return fmi3GetEventIndicators(instance, v, 1);
    memcpy(v, *r == X ? M->x : *r == RATE ? M->rate : &M->floor, count * sizeof *v);
    return fmi3OK;
}

ACCESS(Set, Float64, const fmi3Float64) {
    memcpy(*r == X ? M->x : *r == RATE ? M->rate : &M->floor, v, count * sizeof *v);
    return fmi3OK;
}

ACCESS(Get, Int64, fmi3Int64) { return *v = M->big, fmi3OK; }
ACCESS(Set, Int64, const fmi3Int64) { return M->big = *v, fmi3OK; }
ACCESS(Get, UInt8, fmi3UInt8) { return *v = M->length, fmi3OK; }
ACCESS(Set, UInt8, const fmi3UInt8) { return fmi3Error; }
ACCESS(Set, String, const fmi3String) { return M->length = strlen(*v), fmi3OK; }
NO_ACCESS(Float32) NO_ACCESS(Int8) NO_ACCESS(Int16) NO_ACCESS(UInt16) NO_ACCESS(Int32) NO_ACCESS(UInt32)
NO_ACCESS(UInt64) NO_ACCESS(Boolean)

ACCEPT(fmi3EnterInitializationMode, fmi3Boolean a, fmi3Float64 b, fmi3Float64 c, fmi3Boolean d, fmi3Float64 e)
ACCEPT(fmi3SetDebugLogging, fmi3Boolean on, size_t n, const fmi3String categories[])
ACCEPT(fmi3SetTime, fmi3Float64 t)
ACCEPT(fmi3ExitInitializationMode) ACCEPT(fmi3EnterEventMode) ACCEPT(fmi3EnterContinuousTimeMode)
ACCEPT(fmi3Terminate) ACCEPT(fmi3Reset)

fmi3Status fmi3SetContinuousStates(fmi3Instance instance, const fmi3Float64 x[], size_t n) {
    return memcpy(M->x, x, sizeof M->x), fmi3OK;
}

fmi3Status fmi3GetContinuousStates(fmi3Instance instance, fmi3Float64 x[], size_t n) {
    return memcpy(x, M->x, sizeof M->x), fmi3OK;
}

fmi3Status fmi3GetNominalsOfContinuousStates(fmi3Instance instance, fmi3Float64 x[], size_t n) {
    return x[0] = x[1] = 1, fmi3OK;
}

fmi3Status fmi3CompletedIntegratorStep(fmi3Instance instance, fmi3Boolean a, fmi3Boolean *event, fmi3Boolean *end) {
    return *event = *end = false, fmi3OK;
}

fmi3Status fmi3UpdateDiscreteStates(fmi3Instance instance, fmi3Boolean *again, fmi3Boolean *end, fmi3Boolean *a,
                                    fmi3Boolean *b, fmi3Boolean *has_time, fmi3Float64 *time) {
    *again = *a = *b = *has_time = false;
    return *end = M->x[0] <= M->floor, fmi3OK;
}

fmi3Status fmi3DoStep(fmi3Instance instance, fmi3Float64 t, fmi3Float64 h, fmi3Boolean a, fmi3Boolean *event,
                      fmi3Boolean *end, fmi3Boolean *early, fmi3Float64 *reached) {
    const double left = log(M->x[0] / M->floor) / (M->rate[0] * M->length);
    if ((*end = left < h)) h = left;
    for (int i = 0; i < 2; i++) M->x[i] *= exp(-M->rate[i] * M->length * h);
    return *event = *early = false, *reached = t + h, fmi3OK;
}
