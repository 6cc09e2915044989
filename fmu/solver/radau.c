/* Radau IIA with three stages: fully implicit, L-stable, of order 5, with the collocation cubic as dense output.
 *
 * Its Jacobian only steers Newton's iteration, so one serves for many steps. A Rosenbrock method needs a new
 * one for each, which by differences costs an evaluation for every state.
 */
#include <string.h>

#include "implicit.h"

enum { STAGES = 3, MOST_ITERATIONS = 7, OLDEST_JACOBIAN = 30 };
static const double NODES[STAGES] = {0.15505102572168222, 0.6449489742783178, 1};
/* The inverse of the Butcher matrix, which gives the slopes of the cubic at the nodes. */
static const double SLOPES[STAGES][STAGES] = {
    {3.224744871391589, 1.1678400846904055, -0.2531972647421808},
    {-3.5678400846904055, 0.7752551286084111, 1.0531972647421808},
    {5.531972647421808, -7.531972647421808, 5},
};
/* Its eigenvalues, one real and a complex pair, and the changes to and from its eigenvectors. */
static const double REAL_ROOT = RADAU_REAL_ROOT, PAIR_REAL = 2.681082873627752, PAIR_IMAGINARY = 3.05043019924741;
static const double INTO_MODES[STAGES][STAGES] = {
    {4.178718591551914, 0.32768282076105604, 0.5233764454994526},
    {-2.089359295775957, -0.16384141038052805, 0.23831177725027372},
    {-0.25143631747288697, 1.285963474927804, -0.2980196024141116},
};
static const double FROM_MODES[STAGES][STAGES] = {
    {0.09443876248897477, -0.2825105900419086, -0.060058388210293544},
    {0.2502131229653318, 0.4082587045875995, 0.7658842255145237},
    {1, 2, 0},
};
/* The iteration ends at this share of the tolerance. One that fails reports the error that halves the step. */
static const double CONVERGED = 0.01, SLOW_CONTRACTION = 0.03, NO_CONVERGENCE = 20;
static const double DOUBT_TO_TUNE = 3, DOUBT_KEPT = 0.9;

ALWAYS_INLINE int factor_dense(Integrator *it, double h) {
    const size_t n = (size_t)it->system.states, width = (size_t)it->width;
    Newton *newton = &it->newton;
    double *imaginary = newton->factors + n * width;
    diagonal_minus_jacobian(it, PAIR_REAL / h, newton->factors);
    memset(imaginary, 0, n * width * sizeof(double));
    for (size_t i = 0; i < n; i++) imaginary[i * width + i] = PAIR_IMAGINARY / h;
    if (!complex_lu_factor((int)n, (int)width, newton->factors, newton->pivots, it->weight)) return 0;
    return stage_matrix_prepare(it, REAL_ROOT / h);
}

ALWAYS_INLINE int prepare_matrices(Integrator *it, double h) {
    if (fabs(h - it->newton.factored_step) < 1e-6 * h) return 1;
    const int is_factored =
        it->system.sparse ? sparse_factor(it, REAL_ROOT / h, PAIR_REAL / h, PAIR_IMAGINARY / h) : factor_dense(it, h);
    it->newton.factored_step = is_factored ? h : 0;
    return is_factored;
}

/* The stages are kept as changes from x. The last step's cubic, carried on, gives the first guess. */
ALWAYS_INLINE void guess_stages(Integrator *it, double h) {
    const Newton *newton = &it->newton;
    const int width = it->width;
    if (!(newton->earlier_length > 0.1 * h)) {
        memset(it->stage, 0, (size_t)STAGES * width * sizeof(double));
        return;
    }
    for (int stage = 0; stage < STAGES; stage++) {
        const double s = (it->now.t - newton->earlier_start + NODES[stage] * h) / newton->earlier_length;
        const double terms[] = {1, s, s * (1 - s), s * s * (1 - s)}, one = 1;
        double *change = it->stage + stage * width;
        combine(width, change, NULL, 1, newton->earlier, terms, 4);
        combine(width, change, change, -1, it->x, &one, 1);
    }
}

/* One round of the simplified Newton iteration. Returns the size of its correction, and leaves that of the last stage
 * in it->point.
 */
ALWAYS_INLINE double correct_stages(Integrator *it, double h, double end) {
    const int width = it->width;
    const double one = 1;
    double *changes = it->stage, *residuals = changes + STAGES * width, *modes = it->polynomial, size = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        double *residual = residuals + stage * width;
        combine(width, it->point, it->x, 1, changes + stage * width, &one, 1);
        if (!evaluate(it, stage < 2 ? it->now.t + NODES[stage] * h : end, it->point, residual, NULL)) return INFINITY;
        combine(width, residual, residual, -1 / h, changes, SLOPES[stage], STAGES);
    }
    combine(width, it->right_side, NULL, 1, residuals, INTO_MODES[0], STAGES);
    for (int part = 1; part < STAGES; part++)
        combine(width, modes + part * width, NULL, 1, residuals, INTO_MODES[part], STAGES);
    if (it->system.sparse) {
        sparse_solve(it, modes, it->right_side, modes + width);
    } else {
        stage_matrix_solve(it, modes, it->right_side);
        complex_lu_solve(it->system.states, width, it->newton.factors, it->newton.pivots, modes + width);
    }
    for (int stage = 0; stage < STAGES; stage++) {
        combine(width, it->point, NULL, 1, modes, FROM_MODES[stage], STAGES);
        combine(width, changes + stage * width, changes + stage * width, 1, it->point, &one, 1);
        size = larger(size, weighted_norm(it, it->point));
    }
    return size;
}

/* For a large system, one round is enough where the iteration has been converging fast, as long as the residuals are
 * so small that even a useless correction would leave less than the tolerance.
 */
static int is_first_round_enough(Integrator *it, double h, double size) {
    Newton *newton = &it->newton;
    newton->expected_contraction = pow(larger(newton->expected_contraction, 1e-8), 0.8);
    if (size * newton->expected_contraction > CONVERGED) return 0;
    for (int stage = 0; stage < STAGES; stage++)
        if (h * weighted_norm(it, it->stage + (STAGES + stage) * it->width) > 1) return 0;
    return 1;
}

/* Returns 0, or what the step should report as its error. */
ALWAYS_INLINE double solve_stages(Integrator *it, double h, double end) {
    /* Below this, corrections are the noise of rounding and of the solvers inside the model. */
    const double noise = larger(1e-2 * CONVERGED, 10 * DBL_EPSILON / it->tolerance);
    const size_t bytes = (size_t)it->width * sizeof(double);
    double *end_residual = it->stage + (2 * STAGES - 1) * it->width, *earlier_residual = end_residual + it->width;
    double before = 0;
    it->newton.contraction = 0;
    if (!prepare_matrices(it, h)) return INFINITY;
    guess_stages(it, h);
    for (int round = 1; round <= MOST_ITERATIONS; round++) {
        const double size = correct_stages(it, h, end);
        if (isinf(size)) return INFINITY;
        if (round == 1 && it->system.sparse && is_first_round_enough(it, h, size)) return 0;
        if (round > 1) {
            it->newton.expected_contraction = size < before ? size / before : 1;
            if (undamped_error(it, earlier_residual, end_residual, it->point, h) > 1) break;
            if (size <= noise) return 0;
            const double rate = it->newton.contraction = size / before, left = size * rate / (1 - rate);
            if (rate >= 0.9 || left * pow(rate, MOST_ITERATIONS - round) > CONVERGED) break;
            if (left <= CONVERGED) return 0;
        }
        before = size;
        memcpy(earlier_residual, end_residual, bytes);
    }
    step_error(it, it->point); /* only to blame the states that did not settle */
    return NO_CONVERGENCE;
}

/* Through x and the three stages, in the form that integrator_interpolate reads. */
ALWAYS_INLINE void fit_cubic(Integrator *it) {
    const int width = it->width;
    const double a = NODES[0], b = NODES[1], one = 1;
    const double per_a = 1 / (a * (1 - a) * (b - a)), per_b = 1 / (b * (1 - b) * (b - a));
    const double bend[] = {b * per_a, -a * per_b, a * b * (per_b - per_a)};
    const double twist[] = {-per_a, per_b, a * per_a - b * per_b};
    double *p = it->polynomial;
    memcpy(p, it->x, (size_t)width * sizeof(double));
    memcpy(p + width, it->stage + 2 * width, (size_t)width * sizeof(double));
    combine(width, p + 2 * width, NULL, 1, it->stage, bend, STAGES);
    combine(width, p + 3 * width, NULL, 1, it->stage, twist, STAGES);
    memset(p + 4 * width, 0, (size_t)width * sizeof(double));
    combine(width, it->x_end, it->x, 1, p + width, &one, 1);
}

/* The cubic's defect at the start, where it is four times that in the middle, tells its error. */
ALWAYS_INLINE double error_from_start(Integrator *it, double h) {
    static const double SLOPE[] = {0, 1, 1};
    combine(it->width, it->right_side, it->dx, -1 / h, it->polynomial, SLOPE, 3);
    return error_from_defect(it, h) / 4;
}

static int renew_jacobian(Integrator *it) {
    it->newton.jacobian_age = 0;
    it->newton.expected_contraction = 1;
    it->newton.factored_step = 0;
    return it->newton.has_jacobian = difference_in_states(it);
}

/* The model's own derivatives, its dependencies and the nudges may each be wrong. The last two cost evaluations for
 * every state to check, so each check waits for more failures than the one before.
 */
static int mend_sparse_jacobian(Integrator *it, double h) {
    const int earlier_checks = it->newton.doubts_settled++;
    if (it->system.slopes_along && !earlier_checks) return 1;
    const int is_power_of_two = !(earlier_checks & (earlier_checks - 1));
    if (!is_power_of_two) return 0;
    return explore_sparsity(it) || tune_nudges(it, h);
}

/* A step that is too long fails now and then. If failures keep coming, the differences may be at fault. */
static int is_worth_a_new_jacobian(Integrator *it, double h) {
    Newton *newton = &it->newton;
    if (newton->jacobian_age) return 1;
    if (++newton->doubt < DOUBT_TO_TUNE) return 0;
    newton->doubt = 0;
    return it->system.sparse ? mend_sparse_jacobian(it, h) : tune_nudges(it, h);
}

ALSO_FOR_AVX double radau_step(Integrator *it, double h, double end) {
    Newton *newton = &it->newton;
    if (!newton->has_jacobian && !renew_jacobian(it)) return INFINITY;
    set_weights(it, it->x);
    double error;
    while ((error = solve_stages(it, h, end)) > 0)
        if (!is_worth_a_new_jacobian(it, h) || !renew_jacobian(it)) return error;
    fit_cubic(it);
    set_weights(it, it->x_end);
    error = error_from_start(it, h);
    if (error <= 1) error = larger(error, interpolation_error(it, h));
    /* These errors go with the fourth power of the step, and the integrator expects the fifth. */
    error *= sqrt(sqrt(error));
    if (error > 1) return error;
    if (!evaluate_finite(it, end, it->x_end, it->dx_end, it->z_end)) return INFINITY;
    it->stiffness = h * largest_rate(it);
    memcpy(newton->earlier, it->polynomial, 4 * (size_t)it->width * sizeof(double));
    newton->earlier_start = it->now.t;
    newton->earlier_length = h;
    newton->doubt *= DOUBT_KEPT;
    /* The more evaluations a new Jacobian costs, the slower the iteration may converge. */
    const int evaluations = it->system.sparse ? 10 + it->system.sparse->groups : it->system.states;
    const double slowest = smaller(0.3, SLOW_CONTRACTION * evaluations / 10);
    if (++newton->jacobian_age > OLDEST_JACOBIAN || newton->contraction > slowest) newton->has_jacobian = 0;
    return error;
}
