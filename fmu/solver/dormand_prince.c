/* The explicit method of Dormand and Prince, of order 5(4), with dense output of order 4. */
#include <string.h>

#include "methods.h"

static const double NODES[5] = {0.2, 0.3, 0.8, 8.0 / 9, 1};
static const double COUPLING[6][6] = {
    {0.2},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
};
static const double ERROR_WEIGHTS[7] = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40,
};
static const double DENSE_WEIGHTS[7] = {
    -12715105075.0 / 11282082432,  0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
    701980252875.0 / 199316789632, -1453857185.0 / 822651844,      69997945.0 / 29380423,
};

/* The last two stages lie at the same time, so their difference probes the Jacobian. */
static double stiffness(const Integrator *it, double h) {
    double slopes = 0, states = 0;
    for (int i = 0; i < it->system.states; i++) {
        const double slope = (it->stage[6 * it->width + i] - it->stage[5 * it->width + i]) * it->weight[i];
        const double state = (it->x_end[i] - it->point[i]) * it->weight[i];
        slopes += slope * slope;
        states += state * state;
    }
    return states > 0 ? h * sqrt(slopes / states) : 0;
}

ALSO_FOR_AVX double dormand_prince_step(Integrator *it, double h, double end) {
    const int width = it->width;
    const double t = it->now.t;
    double *k = it->stage, *p = it->polynomial;
    memcpy(k, it->dx, (size_t)width * sizeof(double));
#pragma GCC unroll 5
    for (int s = 0; s < 5; s++) {
        combine(width, it->point, it->x, h, k, COUPLING[s], s + 1);
        if (width && !evaluate(it, s == 4 ? end : t + NODES[s] * h, it->point, k + (s + 1) * width, NULL)) return INFINITY;
    }
    combine(width, it->x_end, it->x, h, k, COUPLING[5], 6);
    if (!evaluate(it, end, it->x_end, k + 6 * width, it->z_end)) return INFINITY;
    set_weights(it, it->x_end);
    it->stiffness = stiffness(it, h);
    combine(width, it->point, NULL, h, k, ERROR_WEIGHTS, 7);
    const double error = step_error(it, it->point);
    if (error > 1) return error;

    for (int i = 0; i < width; i++) {
        it->dx_end[i] = k[6 * width + i];
        p[i] = it->x[i];
        p[width + i] = it->x_end[i] - it->x[i];
        p[2 * width + i] = h * k[i] - p[width + i];
        p[3 * width + i] = p[width + i] - h * k[6 * width + i] - p[2 * width + i];
    }
    combine(width, p + 4 * width, NULL, h, k, DENSE_WEIGHTS, 7);
    if (!it->system.indicators) return error;
    integrator_interpolate(it, t + h / 2, it->point);
    return evaluate(it, t + h / 2, it->point, NULL, it->z_middle) ? error : INFINITY;
}
