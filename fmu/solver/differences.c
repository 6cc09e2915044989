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

int difference_in_states(Integrator *it) {
    memcpy(it->point, it->x, (size_t)it->system.states * sizeof(double));
    for (int state = 0; state < it->system.states; state++) {
        double *column = it->jacobian + (size_t)state * it->width;
        const double nudge = nudge_of(it, state, it->nudge_choices[state]);
        if (!difference(it, state, nudge, column) && !difference(it, state, -nudge, column)) return 0;
    }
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
