/* Integrates dx/dt = f(t, x) up to the next sign change of the indicators z(t, x).
 *
 * All methods take single steps, so they lose no order at an event: Dormand-Prince 5(4) while the model
 * is not stiff, and else the Rosenbrock method Rodas5P 5(4), or Radau IIA for a system without a Jacobian.
 */
#ifndef INTEGRATOR_H
#define INTEGRATOR_H

#include <float.h>
#include <math.h>
#include <stddef.h>

#include "sparse.h"

#define SMALL_SHARE 1e-3

enum { BY_STATES = 1, BY_TIME = 2 };

typedef struct {
    void *context;
    int states, indicators;
    /* Fills whichever of dx and z is not NULL. Returns 0 if the model is undefined there. */
    int (*evaluate)(void *context, double t, const double *x, double *dx, double *z);
    /* Optional. Fills a column of df/dx for each state and then one of df/dt, `stride` apart. Returns which
     * of the two it could give; the integrator finds the rest by differences.
     */
    int (*jacobian)(void *context, double t, const double *x, double *columns, int stride);
    /* Optional. Fills only the first `cheap_indicators` of z, where the others cost far more. */
    int (*evaluate_cheap)(void *context, double t, const double *x, double *z);
    int cheap_indicators;
    /* If positive, the indicators are looked at this often at least. */
    double indicator_spacing;
    /* Optional, in place of `jacobian`. With it no dense matrix is made. */
    const SparseJacobian *sparse;
    /* Optional, for a sparse system. Fills df/dx times a direction, or returns 0. */
    int (*slopes_along)(void *context, double t, const double *x, const double *direction, double *slopes);
} OdeSystem;

typedef enum { STEP_TAKEN, STEP_CROSSED, STEP_UNDEFINED, STEP_TOO_SMALL } StepResult;

/* All that one step passes on to the next, apart from the vectors. */
typedef struct {
    double t, step, step_after_event, last_step, last_error, last_crossing, crossing_gaps[2];
    int stiff, votes_to_switch, votes_to_stay, explicit_steps, just_restarted, has_derivatives;
    int has_small_states; /* one has stayed below SMALL_SHARE of its nominal value so far */
    int peaks_noted, steps_until_peaks;
} Progress;

/* What the Radau method keeps from step to step. It is no part of a saved state. */
typedef struct {
    int has_jacobian, jacobian_age, *pivots;
    double doubt; /* grows when the iteration fails with a new Jacobian, and fades with each step */
    int doubts_settled; /* how often in this run that has led to a closer look */
    double expected_contraction; /* of the next step's iteration; 1 if nothing is known */
    double contraction, factored_step, *factors;
    double earlier_start, earlier_length, *earlier; /* the last step's polynomial */
} Newton;

enum { STAGE_VECTORS = 8, POLYNOMIAL_TERMS = 5, PROBE_DEPTH = 12 };

typedef struct {
    OdeSystem system;
    double tolerance, max_step;
    int width; /* of each vector of states; see vectors.h */
    Progress now;
    /* x, dx and z at now.t. The caller sets x and nominal before a restart. */
    double *x, *nominal, *dx, *z;
    /* The largest size of each state and its largest error in a step, kept as long as any state is small. */
    double *peaks, *peak_errors;
    /* The last step, for interpolation. */
    double last_start, last_length, *polynomial;
    /* Work space of the methods and of the search for crossings. */
    double *x_end, *dx_end, *z_end, *z_middle, *point, *size, *weight, *stage, *right_side, *probes;
    double *jacobian, *factors;
    int *pivots, *nudge_choices, has_jacobian;
    Newton newton;
    double stiffness; /* step size times the largest eigenvalue, roughly */
    /* Optional, and the caller's. Each state's share in the errors that decide the steps is added to it. */
    double *blame;
} Integrator;

/* NULL if there is no memory. */
Integrator *integrator_new(OdeSystem system);
void integrator_free(Integrator *it);

/* Begins a run, forgetting earlier ones. integrator_restart must follow. */
void integrator_begin(Integrator *it, double tolerance, double max_step);

/* Goes on from it->x after an event. Returns 0 if the model is undefined there. */
int integrator_restart(Integrator *it, double t);

/* One step, which ends at `limit` at the latest, or just past the first crossing. */
StepResult integrator_step(Integrator *it, double limit);

/* The states at a time within the last step. */
void integrator_interpolate(const Integrator *it, double t, double *x);

/* The state of a run between two steps, as plain bytes. */
size_t integrator_state_size(const Integrator *it);
void integrator_save(const Integrator *it, void *state);
void integrator_restore(Integrator *it, const void *state);

static inline int all_finite(const double *values, int count) {
    int finite = 1;
    for (int i = 0; i < count; i++) finite &= fabs(values[i]) <= DBL_MAX;
    return finite;
}

/* FMI divides an indicator's values into those above zero and the rest. */
static inline int sides_differ(double a, double b) { return (a > 0) != (b > 0); }

#endif
