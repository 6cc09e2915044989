/* Event iteration. A change marks the steps that read it, so an event costs what it touches. */
#include "model.h"

enum { MOST_ROUNDS = 1000000 };

static const ModelDefinition *const model = &model_definition;

static int lowest_bit(uint64_t word) {
#ifdef __GNUC__
    return __builtin_ctzll(word);
#else
    int bit = 0;
    while (!(word >> bit & 1)) bit++;
    return bit;
#endif
}

static inline void mark(Model *m, unsigned step) {
    m->dirty[step / 64] |= (uint64_t)1 << step % 64;
    m->dirty_words[step / 4096] |= (uint64_t)1 << step / 64 % 64;
}

/* Unmarks and returns the first marked step below `end`, or -1. */
static inline int next_step(Model *m, int end) {
    for (int group = 0; group * 4096 < end; group++) {
        if (!m->dirty_words[group]) continue;
        const int word = 64 * group + lowest_bit(m->dirty_words[group]);
        const int step = 64 * word + lowest_bit(m->dirty[word]);
        if (step >= end) break;
        if (!(m->dirty[word] &= m->dirty[word] - 1)) m->dirty_words[group] &= m->dirty_words[group] - 1;
        return step;
    }
    return -1;
}

void model_note_change(Model *m, int slot) {
    for (int i = model->reader_offsets[slot]; i < model->reader_offsets[slot + 1]; i++)
        mark(m, (unsigned)model->readers[i]);
    if (model->pre_slots[slot] && !m->is_changed[slot]) {
        m->is_changed[slot] = 1;
        m->changed[m->flags.changed_count++] = slot;
    }
}

void model_note_changes(Model *m, int count, const int *slots, const double *before) {
    for (int i = 0; i < count; i++)
        if (!model_same(before[i], m->v[slots[i]])) model_note_change(m, slots[i]);
}

void model_reinit(Model *m, int slot, double value) {
    int at = 0;
    while (at < m->flags.reinit_count && m->reinit_slots[at] != slot) at++;
    m->flags.reinit_count += at == m->flags.reinit_count;
    m->reinit_slots[at] = slot;
    m->new_states[at] = value;
}

/* The timers are the leaves of a tree in which each node holds the earlier of its two children. */
void model_set_timer(Model *m, int timer, double end) {
    int node = model->timer_count + timer;
    for (m->timers[node] = end; node > 1; node /= 2)
        m->timers[node / 2] = m->timers[node] < m->timers[node ^ 1] ? m->timers[node] : m->timers[node ^ 1];
}

double model_timer(Model *m, int timer, double end) {
    if (isnan(end)) model_report(m, MODEL_ERROR, "Time is compared with something that is not a number.");
    model_set_timer(m, timer, end > m->v[TIME_SLOT] ? end : INFINITY);
    return m->v[TIME_SLOT] >= end;
}

double model_next_timer(const Model *m) { return m->timers[1]; }

static void mark_expired_timers(Model *m) {
    while (model_next_timer(m) <= m->v[TIME_SLOT]) {
        int node = 1;
        while (node < model->timer_count) node = 2 * node + (m->timers[2 * node] != m->timers[node]);
        mark(m, (unsigned)model->timer_steps[node - model->timer_count]);
        model_set_timer(m, node - model->timer_count, INFINITY);
    }
}

static void begin_event(Model *m) {
    if (!m->flags.events_begun) {
        m->flags.events_begun = 1;
        m->v[INITIAL_SLOT] = 0;
        for (int slot = 0; slot < model->slot_count; slot++)
            if (model->pre_slots[slot]) m->v[model->pre_slots[slot]] = m->v[slot];
        for (int step = 0; step < model->event_step_count; step++) mark(m, (unsigned)step);
        return;
    }
    if (model->remembered_count && !model_evaluate(m, STAGE_COUNT)) return;
    for (int i = 0; i < model->remembered_count; i++)
        model_assign(m, model->pre_slots[model->remembered_slots[i]], m->v[model->remembered_slots[i]]);
    for (int i = 0; i < model->moving_step_count; i++) mark(m, (unsigned)model->moving_steps[i]);
    mark_expired_timers(m);
}

/* Always takes the first marked step, so a switch that feeds back is settled before anything after it. */
static int run_steps(Model *m, int end) {
    const long most = 200L * model->event_step_count;
    long count = 0;
    for (int step; !m->flags.failed && (step = next_step(m, end)) >= 0;) {
        model->event_chunks[step / EVENT_CHUNK_STEPS](m, step % EVENT_CHUNK_STEPS);
        if (model->seeded_steps) m->flags.seed_used |= model->seeded_steps[step];
        if (++count > most)
            model_report(m, MODEL_ERROR, "A switch depends on itself and has no consistent position. "
                         "Give it a hysteresis band, or break the loop with pre().");
    }
    return count > 0;
}

static void end_round(Model *m) {
    for (int i = 0; i < m->flags.reinit_count; i++) model_assign(m, m->reinit_slots[i], m->new_states[i]);
    m->flags.reinit_count = 0;
    for (int i = 0; i < m->flags.changed_count; i++) {
        const int slot = m->changed[i];
        m->is_changed[slot] = 0;
        model_assign(m, model->pre_slots[slot], m->v[slot]);
    }
    m->flags.changed_count = 0;
}

static const char *a_changing_name(const Model *m) {
    for (int i = 0; i < model->variable_count; i++)
        if (m->is_changed[model->variables[i].slot]) return model->variables[i].name;
    return "a variable";
}

int model_event(Model *m) {
    const int is_first = !m->flags.events_begun;
    m->flags.failed = 0;
    begin_event(m);
    for (int round = 0; run_steps(m, model->first_settled_step) || m->flags.changed_count; round++) {
        if (round > MOST_ROUNDS)
            model_report(m, MODEL_ERROR, "An endless chain of events keeps changing %s. Look for a cycle of "
                         "immediate transitions, or for when-clauses that trigger each other.", a_changing_name(m));
        if (m->flags.failed) break;
        end_round(m);
    }
    run_steps(m, model->event_step_count);
    m->flags.fresh_stages = 0;
    if (is_first) m->flags.seed_used = 0;
    return !m->flags.failed;
}
