/* Hairer and Wanner's RODAS: linearly implicit, L-stable, of order 4(3), with dense output of order 3. */
#include <float.h>
#include <string.h>

#include "lu.h"
#include "methods.h"

#define LAST_COUPLING 1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950

static const double GAMMA = 0.25;
static const double NODES[6] = {0, 0.386, 0.21, 0.63, 1, 1};
static const double TIME_WEIGHTS[6] = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
static const double COUPLING[6][5] = {
    {0},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {LAST_COUPLING},
    {LAST_COUPLING, 1},
};
static const double CORRECTION[6][5] = {
    {0},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
    {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054},
};
static const double DENSE_WEIGHTS[2][5] = {
    {10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662},
    {-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872},
};

static inline double stage_sum(const double *k, int n, int i, const double *weights, int stages) {
    double sum = 0;
    for (int j = 0; j < stages; j++) sum += weights[j] * k[j * n + i];
    return sum;
}

static int difference_jacobian(Integrator *it, double h) {
    const int n = it->system.states;
    const double t = it->now.t;
    double *slope = it->dx_end;
    memcpy(it->point, it->x, (size_t)n * sizeof(double));
    for (int j = 0; j < n; j++) {
        const double nudge = 1.5e-8 * larger(fabs(it->x[j]), 1e-2 * it->nominal[j]);
        it->point[j] = it->x[j] + nudge;
        if (!evaluate(it, t, it->point, slope, NULL)) {
            it->point[j] = it->x[j] - nudge;
            if (!evaluate(it, t, it->point, slope, NULL)) return 0;
        }
        const double per_nudge = 1 / (it->point[j] - it->x[j]);
        for (int i = 0; i < n; i++) it->jacobian[(size_t)i * n + j] = (slope[i] - it->dx[i]) * per_nudge;
        it->point[j] = it->x[j];
    }
    const double later = t + smaller(h, larger(1e-5 * h, 16 * DBL_EPSILON * fabs(t)));
    if (!evaluate(it, later, it->x, slope, NULL)) return 0;
    for (int i = 0; i < n; i++) it->df_dt[i] = (slope[i] - it->dx[i]) / (later - t);
    return 1;
}

/* A bound on the eigenvalues that does not depend on the units of the states. */
static double largest_rate(const Integrator *it) {
    const int n = it->system.states;
    double largest = 0;
    for (int j = 0; j < n; j++) it->point[j] = 1 / it->weight[j];
    for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int j = 0; j < n; j++) sum += fabs(it->jacobian[(size_t)i * n + j]) * it->point[j];
        largest = larger(largest, sum * it->weight[i]);
    }
    return largest;
}

/* On a stiff state the ends of a step can be exact while the polynomial between them is far off, which
 * would misplace events. So the defect in the middle is turned into an error of the states.
 */
static double interpolation_error(Integrator *it, double h) {
    const int n = it->system.states;
    const double middle = it->now.t + h / 2, *p = it->polynomial, per_h = 1 / h;
    double *defect = it->stage + 6 * n;
    for (int i = 0; i < n; i++) it->point[i] = p[i] + p[n + i] / 2 + p[2 * n + i] / 4 + p[3 * n + i] / 8;
    if (!evaluate(it, middle, it->point, defect, it->z_middle)) return INFINITY;
    for (int i = 0; i < n; i++) defect[i] -= (p[n + i] + p[3 * n + i] / 4) * per_h;
    lu_solve(n, it->factors, it->pivots, defect);
    return weighted_norm(it, defect);
}

double rosenbrock_step(Integrator *it, double h, double end) {
    const int n = it->system.states;
    const double per_h = 1 / h;
    double *k = it->stage, *p = it->polynomial;
    if (!it->has_jacobian && !(it->has_jacobian = difference_jacobian(it, h))) return INFINITY;
    for (size_t i = 0; i < (size_t)n * n; i++) it->factors[i] = -it->jacobian[i];
    for (int i = 0; i < n; i++) it->factors[(size_t)i * n + i] += per_h / GAMMA;
    if (!lu_factor(n, it->factors, it->pivots)) return INFINITY;

    memcpy(k, it->dx, (size_t)n * sizeof(double));
    for (int s = 0; s < 6; s++) {
        double *stage = k + s * n;
        for (int i = 0; i < n; i++) it->point[i] = it->x[i] + stage_sum(k, n, i, COUPLING[s], s);
        if (s && !evaluate(it, s < 4 ? it->now.t + NODES[s] * h : end, it->point, stage, NULL)) return INFINITY;
        for (int i = 0; i < n; i++)
            stage[i] += stage_sum(k, n, i, CORRECTION[s], s) * per_h + h * TIME_WEIGHTS[s] * it->df_dt[i];
        lu_solve(n, it->factors, it->pivots, stage);
    }
    for (int i = 0; i < n; i++) it->x_end[i] = it->point[i] + k[5 * n + i];
    set_weights(it, it->x_end);
    double error = weighted_norm(it, k + 5 * n);
    if (error > 1) return error;

    for (int i = 0; i < n; i++) {
        p[i] = it->x[i];
        p[n + i] = it->x_end[i] - it->x[i];
        p[2 * n + i] = stage_sum(k, n, i, DENSE_WEIGHTS[0], 5);
        p[3 * n + i] = stage_sum(k, n, i, DENSE_WEIGHTS[1], 5);
        p[4 * n + i] = 0;
    }
    error = larger(error, interpolation_error(it, h));
    if (error > 1) return error;
    it->stiffness = h * largest_rate(it);
    return evaluate(it, end, it->x_end, it->dx_end, it->z_end) ? error : INFINITY;
}
