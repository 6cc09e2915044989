/* What the two implicit methods share. */
#ifndef IMPLICIT_H
#define IMPLICIT_H

#include "stage_matrix.h"

#define RADAU_REAL_ROOT 3.637834252744496

/* A bound on the eigenvalues that does not depend on the units of the states. */
ALWAYS_INLINE double largest_rate(const Integrator *it) {
    if (it->system.sparse) return sparse_largest_rate(it);
    double largest = 0;
    for (int i = 0; i < it->width; i += LANES) {
        double sum[LANES] = {0};
        for (int j = 0; j < it->system.states; j++)
            for (int lane = 0; lane < LANES; lane++)
                sum[lane] += fabs(it->jacobian[(size_t)j * it->width + i + lane]) * it->size[j];
        for (int lane = 0; lane < LANES; lane++) largest = larger(largest, sum[lane] * it->weight[i + lane]);
    }
    return largest;
}

/* Errors are damped by the Jacobian, which hides them if the stiffness has gone since, as it does at a kink. The
 * sign of that is a residual that a correction leaves as it was. This gives the error that it makes over a time.
 */
ALWAYS_INLINE double undamped_error(const Integrator *it, const double *before, const double *after,
                                    const double *correction, double time) {
    double worst = 0;
    for (int i = 0; i < it->system.states; i++)
        if (fabs(after[i] - before[i]) < 0.1 * fabs(after[i]) && fabs(correction[i]) > 4 * DBL_EPSILON * fabs(it->x[i]))
            worst = larger(worst, time * fabs(after[i]) * it->weight[i]);
    return worst;
}

/* The error that the defect in it->right_side makes, once the stiff states have damped it. A large system is spared
 * the solution where the step cannot grow, and would be accurate enough without any damping.
 */
ALWAYS_INLINE double error_from_defect(Integrator *it, double h) {
    if (it->system.sparse && h > 0.99 * it->max_step) {
        const double undamped = h / RADAU_REAL_ROOT;
        combine(it->width, it->point, NULL, 1, it->right_side, &undamped, 1);
        if (weighted_norm(it, it->point) < 0.5) return step_error(it, it->point);
    }
    stage_matrix_solve(it, it->point, it->right_side);
    return step_error(it, it->point);
}

/* On a stiff state the ends of a step can be exact while the polynomial between them is far off, which
 * would misplace events. So the defect in the middle is turned into an error of the states.
 */
ALWAYS_INLINE double interpolation_error(Integrator *it, double h) {
    static const double VALUE[] = {1, 0.5, 0.25, 0.125, 0.0625}, SLOPE[] = {0, 1, 0, 0.25};
    double *defect = it->right_side;
    combine(it->width, it->point, NULL, 1, it->polynomial, VALUE, POLYNOMIAL_TERMS);
    if (!evaluate(it, it->now.t + h / 2, it->point, defect, it->z_middle)) return INFINITY;
    combine(it->width, defect, defect, -1 / h, it->polynomial, SLOPE, 4);
    return error_from_defect(it, h);
}

#endif
