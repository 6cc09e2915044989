/* The extended Kalman filter for a stack's health, and inverse FORM for its remaining life.
   The state is alpha, its speed beta, and a reversible part of alpha that fades. Times are in hours. */
#include <math.h>
#include <stddef.h>

#include "export.h"

/* The reserve below the limiting current at which the voltage goes on along its tangent. */
#define LEAST_RESERVE 0.01
#define OUTLIER_SIGMAS 5.0
#define ENDLESS_HOURS 1e7

typedef struct { double cells, E, A, R, B, iL; } Curve;
/* Variances of a voltage sample, of beta's change in an hour, and of the reversible part; its fading time. */
typedef struct { double voltage, speed, reversible, fading; } Noise;
typedef struct { double time, a, b, r, aa, ab, ar, bb, br, rr; } State;

static double voltage(const Curve *c, double current, double warmth, double alpha, double *slope) {
    double used = current / c->iL, defined = fmin(alpha, 1 - used / (1 - LEAST_RESERVE));
    double left = 1 - defined, B = c->B * warmth;
    double concentration_slope = -B * used / (left * (left - used));
    *slope = c->cells * (concentration_slope - c->R * current);
    return c->cells * (c->E - c->A * warmth * log(current) - c->R * (1 + alpha) * current
                       + B * log(1 - used / left) + concentration_slope * (alpha - defined));
}

static inline void predict(State *s, const Noise *noise, double dt, double kept) {
    double q = noise->speed * dt;
    s->a += dt * s->b;
    s->r *= kept;
    s->aa += dt * (2 * s->ab + dt * (s->bb + q / 3));
    s->ab += dt * (s->bb + q / 2);
    s->ar = kept * (s->ar + dt * s->br);
    s->bb += q;
    s->br *= kept;
    s->rr = kept * kept * s->rr + noise->reversible * (1 - kept * kept);
}

static inline double seen_variance(const State *s) { return fmax(s->aa + 2 * s->ar + s->rr, 0); }

/* For a measurement of slope * (a + r), whose innovation has the given variance. */
static inline void correct(State *s, double slope, double innovation, double variance) {
    double a = slope * (s->aa + s->ar), b = slope * (s->ab + s->br), r = slope * (s->ar + s->rr);
    double weight = 1 / variance, step = innovation * weight;
    s->a += a * step, s->b += b * step, s->r += r * step;
    s->aa -= a * a * weight, s->ab -= a * b * weight, s->ar -= a * r * weight;
    s->bb -= b * b * weight, s->br -= b * r * weight, s->rr -= r * r * weight;
}

EXPORT void stack_voltages(const Curve *curve, size_t count, const double *current, const double *warmth,
                           const double *alpha, double *volts, double *slopes) {
    for (size_t k = 0; k < count; k++) volts[k] = voltage(curve, current[k], warmth[k], alpha[k], &slopes[k]);
}

/* A sample is time, current, voltage, and the temperature over the curve's. Each state goes to history, if
   there is one. A guarded filter linearises again after a long step, and gives outliers little weight. */
EXPORT void filter_samples(const Curve *curve, const Noise *noise, int guarded, State *state, size_t count,
                           const double (*samples)[4], State *history) {
    State s = *state;
    for (size_t k = 0; k < count; k++) {
        const double *sample = samples[k];
        double dt = sample[0] - s.time;
        predict(&s, noise, dt, exp(-dt / noise->fading));
        s.time = sample[0];
        double prior = s.a + s.r, spread = seen_variance(&s), at = prior, slope, innovation, variance;
        for (int pass = 0; pass < 30; pass++) {
            innovation = sample[2] - voltage(curve, sample[1], sample[3], at, &slope);
            innovation -= slope * (prior - at);
            variance = slope * slope * spread + noise->voltage;
            if (!guarded) break;
            variance = fmax(variance, innovation * innovation / (OUTLIER_SIGMAS * OUTLIER_SIGMAS));
            double next = prior + spread * slope * innovation / variance;
            if (fabs(next - at) < 1e-3) break;
            at = next;
        }
        correct(&s, slope, innovation, variance);
        if (history) history[k] = s;
    }
    *state = s;
}

/* The log-likelihood of each noise, for points of time, measured alpha and its variance. The first two
   points only fix the line. */
EXPORT void noise_likelihoods(size_t candidates, const Noise *noises, size_t count, const double (*points)[3],
                              double wide, double *likelihoods) {
    double span = points[count - 1][0] - points[0][0];
    for (size_t j = 0; j < candidates; j++) {
        State s = {.a = points[0][1], .aa = wide, .bb = wide / (span * span), .rr = noises[j].reversible};
        double total = 0;
        for (size_t k = 0; k < count; k++) {
            double dt = k ? points[k][0] - points[k - 1][0] : 0;
            predict(&s, &noises[j], dt, exp(-dt / noises[j].fading));
            double innovation = points[k][1] - s.a - s.r, variance = seen_variance(&s) + points[k][2];
            total += log(variance) + innovation * innovation / variance;
            correct(&s, 1, innovation, variance);
        }
        likelihoods[j] = -total / 2;
    }
}

/* How far alpha is past the limit after y hours at the most probable point for the reliability index, and
   the slope of that in y. At a given y the limit state is linear, so that point lies `index` standard
   deviations along its gradient. */
static double excess(const State *s, const Noise *noise, double limit, double dip, double index, double y,
                     double *slope) {
    double kept = noise->reversible > 0 || s->rr > 0 ? exp(-y / noise->fading) : 0, fade = -kept / noise->fading;
    State later = *s;
    predict(&later, noise, y, kept);
    double deviation = sqrt(seen_variance(&later));
    double growth = 2 * later.ab + 2 * (kept * s->br + fade * (s->ar + y * s->br))
                    + 2 * kept * fade * (s->rr - noise->reversible);
    *slope = s->b + fade * (s->r - 2 * kept * dip) - (deviation > 0 ? index * growth / (2 * deviation) : 0);
    return later.a + later.r + dip * (1 - kept * kept) - limit - index * deviation;
}

/* The limit is first met in a dip, before the trend gets there. This is the median depth of that dip, which
   grows with the number of fading times that the trend spends within one deviation of the limit. */
static double first_dip(const State *s, const Noise *noise) {
    if (!(noise->reversible > 0)) return 0;
    double deviation = sqrt(noise->reversible);
    double tries = deviation / (noise->fading * fmax(fmax(s->b, sqrt(fmax(s->bb, 0))), 1 / ENDLESS_HOURS));
    return deviation * sqrt(2 * log1p(0.5 * tries * tries / (tries + 1.5)));
}

/* Inverse FORM: take the most probable point, move y to where that point meets the limit state, and repeat.
   A bracket guards the steps. */
static double life_quantile(const State *s, const Noise *noise, double limit, double dip, double index) {
    double low = 0, high = INFINITY, y = 0;
    for (int pass = 0; pass < 200; pass++) {
        double slope, past = excess(s, noise, limit, dip, index, y, &slope);
        if (past >= 0) high = y; else low = y;
        if (high == 0) return 0;
        if (low >= ENDLESS_HOURS) return INFINITY;
        double next = slope > 0 ? y - past / slope : -1;
        if (fabs(next - y) <= 1e-7 * y) return next;
        if (!(next > low && next < high)) next = isinf(high) ? fmax(4 * y, 1) : (low + high) / 2;
        y = fmin(next, ENDLESS_HOURS);
    }
    return y;
}

EXPORT void life_quantiles(const Noise *future, double limit, size_t count, const State *states,
                           size_t levels, const double *indices, double *lives) {
    for (size_t k = 0; k < count; k++) {
        double dip = first_dip(&states[k], future);
        for (size_t j = 0; j < levels; j++)
            lives[k * levels + j] = life_quantile(&states[k], future, limit, dip, indices[j]);
    }
}
