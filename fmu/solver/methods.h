/* What the integrator needs from its parts. */
#ifndef METHODS_H
#define METHODS_H

#include <math.h>

#include "integrator.h"
#include "vectors.h"

/* Each tries a step of length h, and returns its error relative to the tolerance, or infinity if the model
 * is undefined on the way. For an error up to 1 it leaves x_end, dx_end, z_end, z_middle, the polynomial
 * and the stiffness. `end` is t + h without rounding error.
 */
double dormand_prince_step(Integrator *it, double h, double end);
double rosenbrock_step(Integrator *it, double h, double end);
double radau_step(Integrator *it, double h, double end);

/* Fills the Jacobian at x. Returns 0 if the model is undefined there. */
int difference_in_states(Integrator *it);
/* Gives each state a nudge within which the model is smooth. Returns whether any has changed. */
int tune_nudges(Integrator *it, double h);
/* Looks for entries that a sparse Jacobian has no place for. Returns whether it has made room for any. */
int explore_sparsity(Integrator *it);

/* sparse.c. `pair` is NULL, or a vector of real parts and one of imaginary parts, which the solution replaces. */
int sparse_factor(Integrator *it, double real_shift, double pair_real, double pair_imaginary);
void sparse_solve(const Integrator *it, double *solution, const double *right_side, double *pair);
double sparse_largest_rate(const Integrator *it);

/* Looks for the first crossing in the last step, which ends at *end. If there is one, moves *end, x_end
 * and z_end to just past it.
 */
StepResult find_crossing(Integrator *it, double *end);

/* How many times longer a step could be and still follow the shape of every indicator. */
double indicator_headroom(const Integrator *it);

static inline int evaluate(const Integrator *it, double t, const double *x, double *dx, double *z) {
    return it->system.evaluate(it->system.context, t, x, it->system.states ? dx : NULL,
                               it->system.indicators ? z : NULL);
}

/* Where a derivative that is not finite would not show in the step's error. */
static inline int evaluate_finite(const Integrator *it, double t, const double *x, double *dx, double *z) {
    return evaluate(it, t, x, dx, z) && all_finite(dx, it->system.states);
}

static inline double larger(double a, double b) { return a > b ? a : b; }
static inline double smaller(double a, double b) { return a < b ? a : b; }

static inline void set_weights(Integrator *it, const double *other) {
    for (int i = 0; i < it->system.states; i++) {
        it->size[i] = it->tolerance * (it->nominal[i] + larger(fabs(it->x[i]), fabs(other[i])));
        it->weight[i] = 1 / it->size[i];
    }
}

static inline double weighted_norm(const Integrator *it, const double *error) {
    double sum = 0;
    for (int i = 0; i < it->system.states; i++) sum += (error[i] * it->weight[i]) * (error[i] * it->weight[i]);
    return isnan(sum) ? INFINITY : it->system.states ? sqrt(sum / it->system.states) : 0;
}

/* The norm of an error that decides the length of a step. */
static inline double step_error(const Integrator *it, const double *error) {
    const double norm = weighted_norm(it, error);
    if (it->now.has_small_states && !it->now.steps_until_peaks && norm <= 1)
        for (int i = 0; i < it->system.states; i++) it->peak_errors[i] = larger(it->peak_errors[i], fabs(error[i]));
    for (int i = 0; it->blame && isfinite(norm) && i < it->system.states; i++) {
        const double share = error[i] * it->weight[i] / larger(norm, 1);
        it->blame[i] += share * share;
    }
    return norm;
}

#endif
