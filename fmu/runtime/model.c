/* A model's memory, its start, and its continuous equations. Functions that return int give 0 on failure. */
#include "model.h"

#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const ModelDefinition *const model = &model_definition;

int model_allocate(Model *m) {
    const size_t slots = (size_t)model->slot_count, states = (size_t)model->state_count;
    const size_t timers = 2 * (size_t)model->timer_count + 2, words = (size_t)model->event_step_count / 64 + 1;
    m->bytes = (slots + timers + states) * sizeof(double) + (words + words / 64 + 1) * sizeof(uint64_t) +
               (slots + states) * sizeof(int) + slots;
    if (!(m->v = malloc(m->bytes))) return 0;
    m->timers = m->v + slots;
    m->new_states = m->timers + timers;
    m->dirty = (uint64_t *)(m->new_states + states);
    m->dirty_words = m->dirty + words;
    m->changed = (int *)(m->dirty_words + words / 64 + 1);
    m->reinit_slots = m->changed + slots;
    m->is_changed = (unsigned char *)(m->reinit_slots + states);
    model_reset(m);
    return 1;
}

void model_release(Model *m) { free(m->v); }

void model_reset(Model *m) {
    memset(m->v, 0, m->bytes);
    memcpy(m->v, model->start_values, (size_t)model->slot_count * sizeof(double));
    for (double *timer = m->timers; timer < m->new_states; timer++) *timer = INFINITY;
    m->flags = (struct ModelFlags){0};
}

void model_report(Model *m, ModelReport kind, const char *format, ...) {
    char note[MESSAGE_SIZE];
    if (m->flags.failed) return; /* the first failure is the cause of the others */
    va_list values;
    va_start(values, format);
    vsnprintf(kind == MODEL_ERROR ? m->failure : note, MESSAGE_SIZE, format, values);
    va_end(values);
    m->flags.failed = kind == MODEL_ERROR;
    m->flags.terminated |= kind == MODEL_TERMINATE;
    if (kind != MODEL_ERROR) m->log(m->owner, kind, note);
}

const char *model_name_of(int slot) {
    for (int i = 0; i < model->variable_count; i++)
        if (model->variables[i].slot == slot) return model->variables[i].name;
    return "an inner variable";
}

static int slots_are_finite(Model *m, int first_slot, int count) {
    for (int slot = first_slot; slot < first_slot + count; slot++) {
        if (isfinite(m->v[slot])) continue;
        model_report(m, MODEL_ERROR, "%s is not a finite number. Look for a division by zero, or a root or "
                     "logarithm of a negative number.", model_name_of(slot));
        return 0;
    }
    return 1;
}

int model_initialize(Model *m) {
    m->flags.failed = 0;
    m->v[INITIAL_SLOT] = 1;
    model->initialize(m);
    m->flags.fresh_stages = STAGE_COUNT;
    return !m->flags.failed && slots_are_finite(m, FIRST_STATE_SLOT, model->state_count);
}

int model_evaluate(Model *m, int stages) {
    m->flags.failed = 0;
    for (; m->flags.fresh_stages < stages; m->flags.fresh_stages++) {
        model->stages[m->flags.fresh_stages](m);
        if (m->flags.failed) return 0;
    }
    return 1;
}

int model_derivatives(Model *m, double *dx) {
    const int n = model->state_count;
    if (!model_evaluate(m, DERIVATIVE_STAGE)) return 0;
    int finite = 1;
    for (int i = 0; i < n; i++) finite &= fabs(dx[i] = m->v[FIRST_STATE_SLOT + n + i]) <= DBL_MAX;
    return finite || slots_are_finite(m, FIRST_STATE_SLOT + n, n);
}

int model_jacobian(Model *m, double *columns, int stride) {
    const int count = (model->state_count + 1) * stride;
    if (!model->jacobian || !model_evaluate(m, DERIVATIVE_STAGE)) return 0;
    memset(columns, 0, (size_t)count * sizeof(double));
    if (isfinite(model->jacobian(m, columns, stride))) return 1;
    /* The slope of a root at zero, say. Differences cope with that. */
    memset(columns, 0, (size_t)count * sizeof(double));
    return 0;
}

int model_indicators(Model *m, double *z) {
    if (!model_evaluate(m, INDICATOR_STAGE)) return 0;
    model->indicators(m, z);
    for (int i = 0; i < model->indicator_count; i++)
        if (isnan(z[i])) model_report(m, MODEL_ERROR, "A relation compares something that is not a number.");
    return !m->flags.failed;
}

int model_check_step(Model *m) {
    if (!model->check_step) return 1;
    if (model_evaluate(m, INDICATOR_STAGE)) model->check_step(m);
    return !m->flags.failed;
}
