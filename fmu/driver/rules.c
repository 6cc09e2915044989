/* End-of-life rules: how long each variable has been past its limit. */
#include <math.h>

#include "driver.h"

static int excess_of(const Rule *rule, double *excess) {
    Unit *unit = rule->signal.unit;
    double value;
    const int status = unit->fmu->get(unit->fmu, &rule->signal.address, &value);
    *excess = rule->sign * (value - rule->threshold);
    return tried(unit, status) && !isnan(value);
}

int rule_is_indicator(const Rule *rule) {
    return !rule->signal.discrete && !rule->signal.unit->fmu->cosimulation && !rule->signal.unit->has_delay;
}

int rules_start(Unit *unit) {
    EACH(Rule, rule, unit->rules) {
        double first = 0;
        if (rule->relative && !signal_get(&rule->signal, &first)) return 0;
        if (rule->relative && first == 0)
            return run_fail(unit->run, NULL, "An end-of-life variable starts at zero, so a loss of its initial "
                            "value means nothing. Give the limit with below or above");
        rule->threshold = rule->relative ? first * (1 - rule->limit) : rule->limit;
        rule->sign = rule->relative ? -copysign(1, first) : rule->direction;
        rule->now = (struct RuleState){0, unit->now.t, INFINITY, rule->duration};
    }
    return 1;
}

/* The indicators of the rules on continuous variables. Explains no failure: the point may be a trial. */
int rules_excess(Unit *unit, double *z) {
    EACH(Rule, rule, unit->rules)
        if (rule_is_indicator(rule) && !excess_of(rule, z++)) return 0;
    return 1;
}

static void end_life(Run *run, const Rule *rule) {
    const double t = rule->now.deadline;
    const int same_end = run->status == RUN_END_OF_LIFE && t == run->end_time;
    if (run->status == RUN_GOING || t < run->end_time || (same_end && rule->number < run->rule_met)) {
        run->status = RUN_END_OF_LIFE;
        run->end_time = t;
        run->rule_met = rule->number;
    }
}

static void observe(Unit *unit, Rule *rule, double excess) {
    struct RuleState *now = &rule->now;
    double t = unit->now.t;
    if (sides_differ(now->excess, excess)) {
        /* Where the FMU shows nothing inside its step, a straight line has to do. */
        if (!rule->signal.discrete && !rule_is_indicator(rule))
            t = now->seen_at + (t - now->seen_at) * now->excess / (now->excess - excess);
        if (excess > 0) {
            now->deadline = t + now->time_left;
        } else if (now->deadline > t) {
            now->time_left = rule->cumulative ? now->deadline - t : rule->duration;
            now->deadline = INFINITY;
        }
    }
    now->excess = excess;
    now->seen_at = unit->now.t;
    if (now->deadline <= unit->now.t) end_life(unit->run, rule);
}

/* `z` holds the continuous rules' indicators, or is NULL to have them read. */
int rules_observe(Unit *unit, const double *z, int also_discrete) {
    EACH(Rule, rule, unit->rules) {
        double excess = rule->now.excess;
        if (z && rule_is_indicator(rule)) excess = *z++;
        else if ((also_discrete || !rule->signal.discrete) &&
                 !(evaluation_allow_reading(unit) && excess_of(rule, &excess)))
            return run_fail(unit->run, unit, "An end-of-life variable is not a number");
        observe(unit, rule, excess);
    }
    return 1;
}

double rules_deadline(const Unit *unit) {
    double first = INFINITY;
    EACH(Rule, rule, unit->rules) first = rule->now.deadline < first ? rule->now.deadline : first;
    return first;
}
