/* Asks a Model Exchange FMU for values at a point, with no more calls than it takes to get true ones.
 *
 * OpenModelica's FMUs are lazy. Asked for derivatives or indicators, they compute only what the derivatives need,
 * and then take all their variables for fresh. Asked for a variable first, they compute everything.
 */
#include <string.h>

#include "driver.h"

static int is_at(const Unit *unit, double t, const double *x) {
    return unit->point.computed != NOWHERE && unit->point.t == t &&
           !memcmp(unit->point.x, x, (size_t)unit->states * sizeof(double));
}

static int move(Unit *unit, double t, const double *x) {
    const Fmu *fmu = unit->fmu;
    unit->point.computed = NOWHERE;
    unit->run->effort.work++;
    if (unit->run->status == RUN_ERROR) return 0; /* the integrator does not know, and tries shorter steps */
    if (!tried(unit, fmu->set_time(fmu->instance, t / unit->time_unit))) return 0;
    if (unit->states && !tried(unit, fmu->set_states(fmu->instance, x, (size_t)unit->states))) return 0;
    if (unit->tables.count && !tables_apply(unit, t, 0)) return 0;
    if (unit->lazy) {
        unit->point.t = t;
        memcpy(unit->point.x, x, (size_t)unit->states * sizeof(double));
        unit->point.computed = NOTHING;
    }
    return 1;
}

int evaluation_move(Unit *unit, double t, const double *x) {
    return is_at(unit, t, x) || move(unit, t, x);
}

int evaluation_allow_reading(Unit *unit) {
    if (unit->point.computed != DERIVATIVES) return 1;
    unit->point.computed = NOTHING;
    return tried(unit, unit->fmu->set_time(unit->fmu->instance, unit->point.t / unit->time_unit));
}

static int get_vector(Unit *unit, VectorGetter getter, double *values, int count) {
    if (!count) return 1;
    const int worked = tried(unit, getter(unit->fmu->instance, values, (size_t)count));
    if (!worked) unit->point.computed = NOWHERE;
    if (unit->point.computed == NOTHING) unit->point.computed = DERIVATIVES;
    return worked;
}

static int get_derivatives(Unit *unit, double *dx) {
    if (!get_vector(unit, unit->fmu->get_derivatives, dx, unit->states)) return 0;
    for (int i = 0; unit->time_unit != 1 && i < unit->states; i++) dx[i] /= unit->time_unit;
    return 1;
}

static int get_indicators(Unit *unit, double *z) {
    return get_vector(unit, unit->fmu->get_indicators, z, unit->indicators) && all_finite(z, unit->indicators);
}

int evaluation_compute_everything(Unit *unit) {
    if (!unit->lazy || unit->point.computed == EVERYTHING) return 1;
    unit->run->effort.work++;
    const int worked = evaluation_allow_reading(unit) && tried(unit, unit->fmu->refresh(unit->fmu));
    if (unit->point.computed != NOWHERE) unit->point.computed = worked ? EVERYTHING : NOWHERE;
    return worked;
}

static int evaluate(void *context, double t, const double *x, double *dx, double *z) {
    Unit *unit = context;
    const Fmu *fmu = unit->fmu;
    if (fmu->evaluate && !unit->tables.count) {
        unit->run->effort.work++;
        return fmu->evaluate(fmu->instance, t, x, dx, z) && (!z || rules_excess(unit, z + unit->indicators));
    }
    const int rules_first = z && !unit->has_delay && (!unit->rules_are_cheap || unit->indicators_lag);
    return evaluation_move(unit, t, x) &&
           (!rules_first || (evaluation_compute_everything(unit) && rules_excess(unit, z + unit->indicators))) &&
           (!dx || get_derivatives(unit, dx)) &&
           (!z || (get_indicators(unit, z) && (rules_first || rules_excess(unit, z + unit->indicators))));
}

static int evaluate_without_rules(void *context, double t, const double *x, double *z) {
    return move(context, t, x) && get_indicators(context, z);
}

static int jacobian(void *context, double t, const double *x, double *columns, int stride) {
    Unit *unit = context;
    if (!move(unit, t, x) || !unit->fmu->jacobian(unit->fmu->instance, columns, stride)) return 0;
    return unit->tables.count ? BY_STATES : BY_STATES | BY_TIME; /* the FMU cannot know how its inputs move */
}

static int slopes_along(void *context, double t, const double *x, const double *direction, double *slopes) {
    Unit *unit = context;
    if (!evaluation_move(unit, t, x)) return 0;
    if (unit->point.computed == NOTHING && !get_derivatives(unit, slopes)) return 0;
    const int status = unit->fmu->slopes_along(unit->fmu, &unit->references, (size_t)unit->states, direction, slopes);
    for (int i = 0; i < unit->states; i++) slopes[i] /= unit->time_unit;
    return tried(unit, status);
}

OdeSystem evaluation_system(Unit *unit) {
    OdeSystem system = {.context = unit,
                        .states = unit->states,
                        .indicators = unit->indicators,
                        .evaluate = evaluate,
                        .sparse = unit->sparse,
                        .indicator_spacing = unit->indicator_spacing};
    if (unit->fmu->jacobian && !unit->sparse) system.jacobian = jacobian;
    if (unit->fmu->slopes_along && unit->references.count) system.slopes_along = slopes_along;
    EACH(Rule, rule, unit->rules) system.indicators += rule_is_indicator(rule);
    if (unit->lazy && !unit->has_delay && !unit->indicators_lag && !unit->rules_are_cheap) {
        system.cheap_indicators = unit->indicators;
        system.evaluate_cheap = evaluate_without_rules;
    }
    return system;
}

int evaluation_complete_step(Unit *unit, EventNews *news) {
    /* Here a lazy FMU computes all that the derivatives do not need, from whatever they left behind. */
    if (unit->point.computed == NOTHING && !get_derivatives(unit, unit->x_between)) return FMU_ERROR;
    if (unit->point.computed != NOWHERE) unit->point.computed = EVERYTHING;
    unit->run->effort.work += unit->lazy;
    return unit->fmu->complete_step(unit->fmu, news);
}
