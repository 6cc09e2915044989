/* The Jacobian of a system that offers none, from differences.
 *
 * No one nudge suits every model. A controller that settles close to its limit has a kink within the usual nudge,
 * and an equation that is solved by iteration has noise above it. Either gives a column that is true nowhere, and
 * Newton's iteration then converges only for tiny steps. So each state has a nudge of its own, which can be tuned.
 */
#include <string.h>

#include "methods.h"

/* The multiples of the usual nudge that are tried, in this order. The smallest is still 500 rounding errors. */
static const double NUDGE_FACTORS[] = {1, 2e-2, 4e-4, 8e-6, 50, 2500};
enum { NUDGE_CHOICES = sizeof NUDGE_FACTORS / sizeof *NUDGE_FACTORS };
static const double USUAL_NUDGE = 1.5e-8, SIDES_AGREE = 0.01;

/* At a kink, the side that the state is heading for counts. */
static double nudge_of(const Integrator *it, int state, int choice) {
    const double size = larger(fabs(it->x[state]), 1e-2 * it->nominal[state]);
    return copysign(USUAL_NUDGE * size, it->dx[state]) * NUDGE_FACTORS[choice];
}

/* it->point must equal it->x, and does so again afterwards. */
static int difference(Integrator *it, int state, double nudge, double *column) {
    it->point[state] = it->x[state] + nudge;
    const double per_nudge = 1 / (it->point[state] - it->x[state]);
    const int is_defined = evaluate_finite(it, it->now.t, it->point, column, NULL);
    it->point[state] = it->x[state];
    if (!is_defined) return 0;
    for (int i = 0; i < it->system.states; i++) column[i] = (column[i] - it->dx[i]) * per_nudge;
    return 1;
}

static int column_of(Integrator *it, int state, double *column) {
    const double nudge = nudge_of(it, state, it->nudge_choices[state]);
    return difference(it, state, nudge, column) || difference(it, state, -nudge, column);
}

/* The change of the derivatives when each state of a group moves as far as `nudges` then says. */
static int nudge_group(Integrator *it, int group, double side, double *nudges, double *change) {
    const SparseJacobian *sparse = it->system.sparse;
    const int states = it->system.states;
    memcpy(it->point, it->x, (size_t)states * sizeof(double));
    for (int at = sparse->group_starts[group]; at < sparse->group_starts[group + 1]; at++) {
        const int state = sparse->grouped_states[at];
        it->point[state] += side * nudge_of(it, state, it->nudge_choices[state]);
    }
    for (int i = 0; i < states; i++) nudges[i] = it->point[i] - it->x[i];
    if (!evaluate_finite(it, it->now.t, it->point, change, NULL)) return 0;
    for (int i = 0; i < states; i++) change[i] -= it->dx[i];
    return 1;
}

/* The same from the model's own derivatives, until they have been in doubt. */
static int differentiate_group(Integrator *it, int group, double *direction, double *change) {
    const OdeSystem *system = &it->system;
    if (!system->slopes_along || it->newton.doubts_settled) return 0;
    memset(direction, 0, (size_t)system->states * sizeof(double));
    for (int at = system->sparse->group_starts[group]; at < system->sparse->group_starts[group + 1]; at++)
        direction[system->sparse->grouped_states[at]] = 1;
    return system->slopes_along(system->context, it->now.t, it->x, direction, change) &&
           all_finite(change, system->states);
}

static int fill_group(Integrator *it, int group) {
    const SparseJacobian *sparse = it->system.sparse;
    double *nudges = it->stage, *change = it->stage + it->width;
    int has_change = differentiate_group(it, group, nudges, change);
    if (!has_change) has_change = nudge_group(it, group, 1, nudges, change);
    if (!has_change) has_change = nudge_group(it, group, -1, nudges, change);
    for (int member = sparse->group_starts[group]; member < sparse->group_starts[group + 1]; member++) {
        const int state = sparse->grouped_states[member];
        /* Two states may each be at an edge of the model's domain, on opposite sides. */
        if (!has_change) {
            memcpy(it->point, it->x, (size_t)it->system.states * sizeof(double));
            if (!column_of(it, state, change)) return 0;
            nudges[state] = 1;
        }
        for (int at = sparse->starts[state]; at < sparse->starts[state + 1]; at++)
            sparse->entries[at] = change[sparse->rows[at]] / nudges[state];
    }
    return 1;
}

static int fill_sparse(Integrator *it) {
    if (it->system.sparse->is_unexplored) explore_sparsity(it);
    for (int group = 0; group < it->system.sparse->groups; group++)
        if (!fill_group(it, group)) return 0;
    return 1;
}

int explore_sparsity(Integrator *it) {
    const SparseJacobian *sparse = it->system.sparse;
    double *column = it->stage;
    int has_news = 0;
    memcpy(it->point, it->x, (size_t)it->system.states * sizeof(double));
    for (int state = 0; state < it->system.states; state++) {
        if (!column_of(it, state, column)) continue;
        for (int at = sparse->starts[state]; at < sparse->starts[state + 1]; at++) column[sparse->rows[at]] = 0;
        int is_new = 0;
        for (int row = 0; row < it->system.states; row++) is_new |= column[row] != 0;
        if (is_new) has_news |= sparse->note_column(state, column);
    }
    return sparse->widen() && has_news;
}

int difference_in_states(Integrator *it) {
    if (it->system.sparse) return fill_sparse(it);
    memcpy(it->point, it->x, (size_t)it->system.states * sizeof(double));
    for (int state = 0; state < it->system.states; state++)
        if (!column_of(it, state, it->jacobian + (size_t)state * it->width)) return 0;
    return 1;
}

/* Whether the differences to both sides give the same column, as far as that matters for a step of length h. */
static int sides_agree(Integrator *it, int state, double nudge, double h) {
    double *ahead = it->stage, *behind = it->stage + it->width;
    if (!difference(it, state, nudge, ahead) || !difference(it, state, -nudge, behind)) return 0;
    double size = it->weight[state] / h, gap = 0;
    for (int i = 0; i < it->system.states; i++) {
        size = larger(size, fabs(ahead[i]) * it->weight[i]);
        gap = larger(gap, fabs(ahead[i] - behind[i]) * it->weight[i]);
    }
    return gap <= SIDES_AGREE * size;
}

int tune_nudges(Integrator *it, double h) {
    int changed = 0;
    memcpy(it->point, it->x, (size_t)it->system.states * sizeof(double));
    for (int state = 0; state < it->system.states; state++) {
        int choice = 0;
        while (choice < NUDGE_CHOICES && !sides_agree(it, state, nudge_of(it, state, choice), h)) choice++;
        if (choice == NUDGE_CHOICES) choice = 0; /* right on a kink */
        changed |= choice != it->nudge_choices[state];
        it->nudge_choices[state] = choice;
    }
    return changed;
}
