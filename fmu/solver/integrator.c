#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "methods.h"

enum { VOTES_TO_SWITCH = 12, VOTES_TO_STAY = 6, STEPS_A_STATE_BEFORE_TRIAL = 1000 };
enum { STEPS_WITH_ALL_PEAKS = 2000, STEPS_BETWEEN_PEAKS = 16 };
static const double STIFF_ABOVE = 2.0, NOT_STIFF_BELOW = 0.7;

static double *take(double **next, size_t count) {
    *next += count;
    return *next - count;
}

Integrator *integrator_new(OdeSystem system) {
    const size_t n = ((size_t)system.states + LANES - 1) / LANES * LANES, m = (size_t)system.indicators;
    const size_t entries = system.sparse ? 0 : n * n, complex_entries = system.jacobian ? 0 : entries;
    const size_t doubles =
        (12 + STAGE_VECTORS + 2 * POLYNOMIAL_TERMS) * n + 2 * (entries + complex_entries) + (6 + PROBE_DEPTH) * m;
    Integrator *it = calloc(1, sizeof *it + doubles * sizeof(double) + 3 * n * sizeof(int));
    if (!it) return NULL;
    double *next = (double *)(it + 1);
    it->system = system;
    it->width = (int)n;
    /* These six come first and together: they are what integrator_save copies. */
    it->x = take(&next, n);
    it->nominal = take(&next, n);
    it->dx = take(&next, n);
    it->z = take(&next, m);
    it->peaks = take(&next, n);
    it->peak_errors = take(&next, n);
    it->x_end = take(&next, n);
    it->dx_end = take(&next, n);
    it->z_end = take(&next, m);
    it->z_middle = take(&next, m);
    it->point = take(&next, n);
    it->weight = take(&next, n);
    it->size = take(&next, n);
    it->right_side = take(&next, n);
    it->stage = take(&next, STAGE_VECTORS * n);
    it->polynomial = take(&next, POLYNOMIAL_TERMS * n);
    it->probes = take(&next, (3 + PROBE_DEPTH) * m);
    it->jacobian = take(&next, entries + n);
    it->factors = take(&next, entries);
    it->newton.earlier = take(&next, POLYNOMIAL_TERMS * n);
    it->newton.factors = take(&next, 2 * complex_entries);
    it->pivots = (int *)next;
    it->newton.pivots = it->pivots + n;
    it->nudge_choices = it->pivots + 2 * n;
    return it;
}

void integrator_free(Integrator *it) { free(it); }

void integrator_begin(Integrator *it, double tolerance, double max_step) {
    it->tolerance = tolerance;
    it->max_step = max_step;
    it->now = (Progress){.has_small_states = it->system.states > 0};
    it->newton.doubt = it->newton.doubts_settled = 0;
    memset(it->nudge_choices, 0, (size_t)it->width * sizeof(int));
    /* A failed run may have left NaN in the padding, where nothing would ever replace it. */
    memset(it->x, 0, (size_t)((char *)it->pivots - (char *)it->x));
}

static void forget_last_steps(Integrator *it) {
    it->newton.has_jacobian = 0;
    it->newton.earlier_length = 0;
}

int integrator_restart(Integrator *it, double t) {
    forget_last_steps(it);
    for (int i = 0; i < it->system.states; i++)
        if (!(it->nominal[i] > 0)) it->nominal[i] = 1;
    it->now.t = t;
    it->now.just_restarted = it->now.has_derivatives = 1;
    if (it->now.step_after_event > 0) it->now.step = it->now.step_after_event;
    it->now.last_error = 0;
    return evaluate_finite(it, t, it->x, it->dx, it->z);
}

static double first_step(Integrator *it) {
    set_weights(it, it->x);
    const double speed = weighted_norm(it, it->dx) * it->tolerance;
    return smaller(1e-4 * it->max_step, speed > 0 ? 1e-3 / speed : INFINITY);
}

static void choose_method(Integrator *it) {
    Progress *now = &it->now;
    /* At a kink the explicit method can crawl while its estimate shows no stiffness. So after a long stretch
     * the implicit one gets a turn, and hands back if its Jacobian agrees.
     */
    if (now->stiff || now->just_restarted) now->explicit_steps = 0;
    if (it->system.states && ++now->explicit_steps / STEPS_A_STATE_BEFORE_TRIAL > it->system.states) {
        now->stiff = 1;
        now->votes_to_switch = 0;
    } else if (now->stiff ? it->stiffness < NOT_STIFF_BELOW : it->stiffness > STIFF_ABOVE) {
        now->votes_to_stay = 0;
        if (++now->votes_to_switch < VOTES_TO_SWITCH) return;
        now->stiff = !now->stiff;
        now->votes_to_switch = 0;
    } else if (now->stiff || ++now->votes_to_stay >= VOTES_TO_STAY) {
        now->votes_to_switch = 0;
    }
}

/* A long run shows its peaks in a sample of its steps as well. */
static void note_peaks(Integrator *it) {
    if (it->now.steps_until_peaks--) return;
    if (it->now.peaks_noted < STEPS_WITH_ALL_PEAKS) it->now.peaks_noted++;
    it->now.steps_until_peaks = it->now.peaks_noted < STEPS_WITH_ALL_PEAKS ? 0 : STEPS_BETWEEN_PEAKS;
    int has_small_states = 0;
    for (int i = 0; i < it->system.states; i++) {
        it->peaks[i] = larger(it->peaks[i], larger(fabs(it->x[i]), fabs(it->x_end[i])));
        has_small_states |= it->peaks[i] < SMALL_SHARE * it->nominal[i];
    }
    it->now.has_small_states = has_small_states;
}

static double step_factor(double error) {
    return larger(0.1, smaller(0.9 * pow(error, -0.2), 6));
}

/* While the transient after an event dies away, the error falls faster than the step alone explains.
 * Gustafsson's prediction lets the steps grow with it.
 */
static double growth(Progress *now, double h, double error) {
    double factor = step_factor(error);
    if (error < 0.5 * now->last_error && h >= 0.9 * now->last_step)
        factor = larger(factor, h / now->last_step * step_factor(error * error / now->last_error));
    now->last_step = h;
    now->last_error = error;
    return smaller(factor, 6);
}

static double try_step(Integrator *it, double h, double end) {
    if (it->now.stiff) return (it->system.jacobian ? rosenbrock_step : radau_step)(it, h, end);
    forget_last_steps(it);
    return dormand_prince_step(it, h, end);
}

/* The same step again can use the same factors, which for a large system cost as much as several steps. */
static int is_worth_repeating(const Integrator *it, double h, double next) {
    if (!it->system.sparse) return 0.95 * h < next && next < 1.15 * h;
    return 0.9 * h < next && next < smaller(2 * h, larger(it->max_step, 1.15 * h));
}

/* Tries ever shorter steps until one is accurate enough, and proposes the length of the next. */
static StepResult accepted_step(Integrator *it, double limit, double *end) {
    Progress *now = &it->now;
    const double shortest = larger(8 * DBL_EPSILON * fabs(now->t), 1e-30 * it->max_step);
    double most_growth = INFINITY;
    it->has_jacobian = 0;
    if (now->step == 0) now->step = first_step(it);
    for (;;) {
        const double planned = larger(smaller(now->step, it->max_step), shortest);
        *end = now->t + 1.01 * planned >= limit ? limit : now->t + planned;
        const double h = *end - now->t;
        it->last_start = now->t;
        it->last_length = h;
        const double error = try_step(it, h, *end);
        if (error <= 1) {
            double next = h * smaller(smaller(growth(now, h, error), most_growth), indicator_headroom(it));
            if (it->newton.has_jacobian && is_worth_repeating(it, h, next)) next = h;
            const int cut_short = h < 0.9 * planned;
            now->step = cut_short ? larger(next, planned) : next;
            if (now->just_restarted) now->step_after_event = now->step;
            if (!cut_short || it->stiffness > STIFF_ABOVE) choose_method(it);
            return STEP_TAKEN;
        }
        if (h > 2 * shortest) {
            now->step = h * step_factor(error);
            most_growth = 1;
        } else if (!now->stiff && it->system.states) {
            now->stiff = 1;
            now->step = 1e-4 * it->max_step;
        } else {
            return isinf(error) ? STEP_UNDEFINED : STEP_TOO_SMALL;
        }
    }
}

StepResult integrator_step(Integrator *it, double limit) {
    const size_t n = (size_t)it->system.states, m = (size_t)it->system.indicators;
    Progress *now = &it->now;
    double end = limit;
    if (n + m > 0 && limit > now->t) {
        if (!now->has_derivatives && !evaluate_finite(it, now->t, it->x, it->dx, NULL)) return STEP_UNDEFINED;
        StepResult result = accepted_step(it, limit, &end);
        if (result == STEP_TAKEN && m > 0) result = find_crossing(it, &end);
        if (result != STEP_TAKEN && result != STEP_CROSSED) return result;
        if (now->has_small_states) note_peaks(it);
        memcpy(it->x, it->x_end, n * sizeof(double));
        memcpy(it->dx, it->dx_end, n * sizeof(double));
        memcpy(it->z, it->z_end, m * sizeof(double));
        now->t = end;
        now->just_restarted = 0;
        now->has_derivatives = result == STEP_TAKEN;
        return result;
    }
    now->t = larger(now->t, limit);
    return STEP_TAKEN;
}

void integrator_interpolate(const Integrator *it, double t, double *x) {
    const int n = it->width;
    const double *p = it->polynomial, s = n ? (t - it->last_start) / it->last_length : 0, r = 1 - s;
    for (int i = 0; i < it->system.states; i++)
        x[i] = p[i] + s * (p[n + i] + r * (p[2 * n + i] + s * (p[3 * n + i] + r * p[4 * n + i])));
}

static size_t vector_bytes(const Integrator *it) { return (size_t)(it->x_end - it->x) * sizeof(double); }

size_t integrator_state_size(const Integrator *it) { return sizeof(Progress) + vector_bytes(it); }

void integrator_save(const Integrator *it, void *state) {
    memcpy(state, &it->now, sizeof(Progress));
    memcpy((char *)state + sizeof(Progress), it->x, vector_bytes(it));
}

void integrator_restore(Integrator *it, const void *state) {
    memcpy(&it->now, state, sizeof(Progress));
    memcpy(it->x, (const char *)state + sizeof(Progress), vector_bytes(it));
}
