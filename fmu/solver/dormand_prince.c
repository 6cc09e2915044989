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

static inline double stage_sum(const double *k, int n, int i, const double *weights, int stages) {
    double sum = 0;
    for (int j = 0; j < stages; j++) sum += weights[j] * k[j * n + i];
    return sum;
}

/* The last two stages lie at the same time, so their difference probes the Jacobian. */
static double stiffness(const Integrator *it, double h) {
    const int n = it->system.states;
    double slopes = 0, states = 0;
    for (int i = 0; i < n; i++) {
        const double slope = (it->stage[6 * n + i] - it->stage[5 * n + i]) * it->weight[i];
        const double state = (it->x_end[i] - it->point[i]) * it->weight[i];
        slopes += slope * slope;
        states += state * state;
    }
    return states > 0 ? h * sqrt(slopes / states) : 0;
}

double dormand_prince_step(Integrator *it, double h, double end) {
    const int n = it->system.states;
    const double t = it->now.t;
    double *k = it->stage, *p = it->polynomial;
    memcpy(k, it->dx, (size_t)n * sizeof(double));
    for (int s = 0; n && s < 5; s++) {
        for (int i = 0; i < n; i++) it->point[i] = it->x[i] + h * stage_sum(k, n, i, COUPLING[s], s + 1);
        if (!evaluate(it, s == 4 ? end : t + NODES[s] * h, it->point, k + (s + 1) * n, NULL)) return INFINITY;
    }
    for (int i = 0; i < n; i++) it->x_end[i] = it->x[i] + h * stage_sum(k, n, i, COUPLING[5], 6);
    if (!evaluate(it, end, it->x_end, k + 6 * n, it->z_end)) return INFINITY;
    set_weights(it, it->x_end);
    it->stiffness = stiffness(it, h);
    for (int i = 0; i < n; i++) it->point[i] = h * stage_sum(k, n, i, ERROR_WEIGHTS, 7);
    const double error = weighted_norm(it, it->point);
    if (error > 1) return error;

    for (int i = 0; i < n; i++) {
        it->dx_end[i] = k[6 * n + i];
        p[i] = it->x[i];
        p[n + i] = it->x_end[i] - it->x[i];
        p[2 * n + i] = h * k[i] - p[n + i];
        p[3 * n + i] = p[n + i] - h * k[6 * n + i] - p[2 * n + i];
        p[4 * n + i] = h * stage_sum(k, n, i, DENSE_WEIGHTS, 7);
    }
    if (!it->system.indicators) return error;
    integrator_interpolate(it, t + h / 2, it->point);
    return evaluate(it, t + h / 2, it->point, NULL, it->z_middle) ? error : INFINITY;
}
