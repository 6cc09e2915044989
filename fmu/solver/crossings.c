/* Finds the first sign change of an indicator within a step, even if it changes back before the step ends. */
#include <float.h>
#include <string.h>

#include "methods.h"

typedef struct {
    double t;
    const double *z;
} Sample;

static int probe(Integrator *it, double t, double *z) {
    integrator_interpolate(it, t, it->point);
    return evaluate(it, t, it->point, NULL, z);
}

static int probe_cheaply(Integrator *it, double t, double *z) {
    integrator_interpolate(it, t, it->point);
    return it->system.evaluate_cheap(it->system.context, t, it->point, z);
}

static int any_crossed(int count, const double *before, const double *after) {
    for (int i = 0; i < count; i++)
        if (sides_differ(before[i], after[i])) return 1;
    return 0;
}

static double bend(double left, double middle, double right) { return fabs(middle - (left + right) / 2); }

/* Some FMUs give 1 and -1 in place of a distance, which says nothing about what lies between. */
static int is_only_a_sign(double a, double b) { return fabs(a) == 1 && fabs(b) == 1; }

/* Whether three samples leave room for a crossing that they do not show. */
static int may_hide_crossing(int count, Sample left, Sample middle, Sample right) {
    for (int i = 0; i < count; i++) {
        const double a = left.z[i], b = middle.z[i], c = right.z[i];
        const double nearest = smaller(fabs(b), smaller(fabs(a), fabs(c))), curve = bend(a, b, c);
        const int clearly_monotonic = fabs(c - a) > 8 * curve;
        if (!clearly_monotonic && !is_only_a_sign(a, c) && nearest < 2 * curve) return 1;
    }
    return 0;
}

/* The Illinois variant of false position, on whichever indicator seems to cross first. */
static StepResult close_in(Integrator *it, Sample before, Sample after, double *end) {
    const int all = it->system.indicators, few = it->system.cheap_indicators;
    const int cheaply = few && !any_crossed(all - few, before.z + few, after.z + few), count = cheaply ? few : all;
    const size_t bytes = (size_t)count * sizeof(double);
    double *low = it->probes, *high = low + all, *trial = high + all;
    double from = before.t, to = after.t, low_weight = 1, high_weight = 1;
    double resolution = 16 * DBL_EPSILON * (fabs(to) + it->last_length);
    /* Bisection gains one bit a probe, so it stops well inside the tolerance and not at the last bit. */
    int only_signs = 0;
    for (int i = 0; i < count; i++)
        only_signs |= sides_differ(before.z[i], after.z[i]) && is_only_a_sign(before.z[i], after.z[i]);
    if (only_signs && it->system.states) resolution = larger(resolution, 1e-2 * it->tolerance * it->last_length);
    /* Where the last crossings came like the ticks of a clock, the first probes go either side of the next tick. */
    double *gaps = it->now.crossing_gaps;
    const double tick = it->now.last_crossing + gaps[0], doubt = fabs(gaps[0] - gaps[1]) + resolution;
    const int ticking = only_signs && doubt < 1e-3 * gaps[0];
    memcpy(low, before.z, bytes);
    memcpy(high, after.z, bytes);
    for (int round = 1, last_side = 0; to - from > resolution; round++) {
        double share = 1;
        for (int i = 0; i < count; i++) {
            const double a = low_weight * fabs(low[i]), b = high_weight * fabs(high[i]);
            if (sides_differ(low[i], high[i])) share = smaller(share, a / (a + b));
        }
        if (!(share >= 0) || (round > 12 && round % 2)) share = 0.5; /* a jump, not a slope */
        const double guess = round == 1 ? tick - doubt : tick + doubt;
        double t = ticking && round <= 2 && from < guess && guess < to ? guess : from + share * (to - from);
        t = larger(from + resolution / 2, smaller(t, to - resolution / 2));
        if (!(cheaply ? probe_cheaply : probe)(it, t, trial)) return STEP_UNDEFINED;
        const int side = any_crossed(count, low, trial) ? 1 : -1;
        memcpy(side > 0 ? high : low, trial, bytes);
        *(side > 0 ? &to : &from) = t;
        low_weight = side > 0 && last_side > 0 ? low_weight / 2 : 1;
        high_weight = side < 0 && last_side < 0 ? high_weight / 2 : 1;
        last_side = side;
    }
    if (to < *end) integrator_interpolate(it, to, it->x_end);
    if (cheaply && !evaluate(it, to, it->x_end, NULL, it->z_end)) return STEP_UNDEFINED;
    memcpy(it->z_end, high, bytes);
    gaps[1] = gaps[0];
    gaps[0] = to - it->now.last_crossing;
    *end = it->now.last_crossing = to;
    return STEP_CROSSED;
}

static StepResult search(Integrator *it, Sample left, Sample middle, Sample right, int depth, double *end) {
    const int count = it->system.indicators;
    const int too_far_apart = it->system.indicator_spacing > 0 && middle.t - left.t > it->system.indicator_spacing;
    const int look_closer = depth < PROBE_DEPTH && (too_far_apart || may_hide_crossing(count, left, middle, right));
    const Sample edges[3] = {left, middle, right};
    for (int half = 0; half < 2; half++) {
        const Sample from = edges[half], to = edges[half + 1];
        if (look_closer) {
            double *z = it->probes + (3 + depth) * count;
            const Sample between = {(from.t + to.t) / 2, z};
            if (!probe(it, between.t, z)) return STEP_UNDEFINED;
            const StepResult result = search(it, from, between, to, depth + 1, end);
            if (result != STEP_TAKEN) return result;
        } else if (any_crossed(count, from.z, to.z)) {
            return close_in(it, from, to, end);
        }
    }
    return STEP_TAKEN;
}

StepResult find_crossing(Integrator *it, double *end) {
    const Sample start = {it->last_start, it->z}, finish = {*end, it->z_end};
    return search(it, start, (Sample){it->last_start + it->last_length / 2, it->z_middle}, finish, 0, end);
}

double indicator_headroom(const Integrator *it) {
    double worst = 0;
    for (int i = 0; i < it->system.indicators; i++) {
        const double a = it->z[i], b = it->z_middle[i], c = it->z_end[i];
        const double size = larger(fabs(b), larger(fabs(a), fabs(c)));
        /* An indicator that is only rounding noise must not stall the run. */
        if (size > 1e-10 && !is_only_a_sign(a, c)) worst = larger(worst, bend(a, b, c) / size);
    }
    return worst > 0 ? larger(0.5, sqrt(0.125 / worst)) : INFINITY;
}
