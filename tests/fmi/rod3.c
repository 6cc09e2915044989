/* Heat in a rod of n cells between two cold walls, where n is a structural parameter. It starts as a sine. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifndef SLOPE_FACTOR
#define SLOPE_FACTOR 1
#endif

enum {
    SIZE = 1,
    TEMPERATURES,
    DERIVATIVES,
    SLOPE_CALLS,
    EVALUATIONS,
    LONG,
    LONG_PLUS_ONE,
    UNSIGNED,
    MOST_CELLS = 2000
};
typedef struct {
    bool is_configuring;
    uint64_t n, unsigned_long;
    int64_t signed_long;
    double x[MOST_CELLS], slope_calls, evaluations;
} Model;

int fmi3ExitConfigurationMode(Model *m) {
    for (size_t i = 0; i < m->n; i++) m->x[i] = sin(acos(-1) * (i + 1) / (m->n + 1));
    return m->is_configuring = false;
}

int fmi3EnterConfigurationMode(Model *m) { return !(m->is_configuring = true); }

void *fmi3InstantiateModelExchange(void) {
    Model *m = calloc(1, sizeof *m);
    m->n = 3;
    fmi3ExitConfigurationMode(m);
    return m;
}

void fmi3FreeInstance(Model *m) { free(m); }

static int conduct(Model *m, const double *x, double factor, double *dx, size_t count) {
    if (count != m->n) abort();
    for (size_t i = 0; i < count; i++)
        dx[i] = factor * (count + 1) * (count + 1) * ((i ? x[i - 1] : 0) - 2 * x[i] + (i + 1 < count ? x[i + 1] : 0));
    return 0;
}

static int copy(Model *m, double *to, const double *from, size_t count) {
    if (count != m->n) abort();
    memcpy(to, from, count * sizeof *to);
    return 0;
}

int fmi3GetContinuousStateDerivatives(Model *m, double *dx, size_t count) {
    m->evaluations++;
    return conduct(m, m->x, 1, dx, count);
}

int fmi3GetDirectionalDerivative(Model *m, unsigned *of, size_t of_count, unsigned *by, size_t by_count, double *seed,
                                 size_t seed_count, double *slopes, size_t count) {
    if (*of != DERIVATIVES || *by != TEMPERATURES || of_count != 1 || by_count != 1 || seed_count != count) abort();
    m->slope_calls++;
    return conduct(m, seed, SLOPE_FACTOR, slopes, count);
}

int fmi3SetContinuousStates(Model *m, double *x, size_t count) { return copy(m, m->x, x, count); }
int fmi3GetContinuousStates(Model *m, double *x, size_t count) { return copy(m, x, m->x, count); }
int fmi3SetFloat64(Model *m, unsigned *at, size_t one, double *x, size_t count) { return copy(m, m->x, x, count); }

int fmi3GetNominalsOfContinuousStates(Model *m, double *nominals, size_t count) {
    while (count--) nominals[count] = 1;
    return 0;
}

int fmi3GetFloat64(Model *m, unsigned *at, size_t one, double *values, size_t count) {
    if (*at == TEMPERATURES) return copy(m, values, m->x, count);
    if (*at == DERIVATIVES) return conduct(m, m->x, 1, values, count);
    *values = *at == SLOPE_CALLS ? m->slope_calls : m->evaluations;
    return 0;
}

int fmi3SetUInt64(Model *m, unsigned *at, size_t one, uint64_t *value) {
    if (m->is_configuring != (*at == SIZE)) abort();
    *(*at == SIZE ? &m->n : &m->unsigned_long) = *value;
    return 0;
}

int fmi3GetUInt64(Model *m, unsigned *at, size_t one, uint64_t *value) {
    *value = *at == SIZE ? m->n : m->unsigned_long;
    return 0;
}

int fmi3SetInt64(Model *m, unsigned *at, size_t one, int64_t *value) {
    m->signed_long = *value;
    return 0;
}

int fmi3GetInt64(Model *m, unsigned *at, size_t one, int64_t *value) {
    *value = m->signed_long + (*at == LONG_PLUS_ONE);
    return 0;
}
