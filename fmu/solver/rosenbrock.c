/* Steinebach's Rodas5P: linearly implicit, L-stable, of order 5(4), with dense output of order 4. */
#include <float.h>

#include "implicit.h"

#define LAST_COUPLING \
    -7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946

enum { STAGES = 8 };
static const double GAMMA = 0.21193756319429014;
static const double NODES[STAGES] = {
    0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1,
};
static const double TIME_WEIGHTS[STAGES] = {
    0.21193756319429014, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069,
};
static const double COUPLING[STAGES][STAGES] = {
    {0},
    {3.0},
    {2.849394379747939, 0.45842242204463923},
    {-6.954028509809101, 2.489845061869568, -10.358996098473584},
    {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
    {LAST_COUPLING},
    {LAST_COUPLING, 1},
    {LAST_COUPLING, 1, 1},
};
static const double CORRECTION[STAGES][STAGES] = {
    {0},
    {-14.155112264123755},
    {-17.97296035885952, -2.859693295451294},
    {147.12150275711716, -1.41221402718213, 71.68940251302358},
    {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
    {24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471},
    {30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623,
     -28.087943162872662},
    {37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047, -40.06618937091002,
     -54.66780262877968, -9.48861652309627},
};
static const double DENSE_WEIGHTS[3][STAGES] = {
    {25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204, 0.524948541321073,
     1.1241088310450404, 0.4272876194431874, -0.17202221070155493},
    {-9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796, 20.176138334709044,
     15.98066361424651, -6.789040303419874, -6.710236069923372},
    {11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643, -52.072871366152654,
     -59.78993625266729, -0.15582684282751913, 4.883087185713722},
};

static int difference_in_time(Integrator *it, double h, double *df_dt) {
    const double t = it->now.t, later = t + smaller(h, larger(1e-5 * h, 16 * DBL_EPSILON * fabs(t)));
    if (!evaluate_finite(it, later, it->x, df_dt, NULL)) return 0;
    for (int i = 0; i < it->system.states; i++) df_dt[i] = (df_dt[i] - it->dx[i]) / (later - t);
    return 1;
}

static int find_jacobian(Integrator *it, double h, double *df_dt) {
    const OdeSystem *system = &it->system;
    const int known = system->jacobian(system->context, it->now.t, it->x, it->jacobian, it->width);
    return ((known & BY_STATES) || difference_in_states(it)) && ((known & BY_TIME) || difference_in_time(it, h, df_dt));
}

ALSO_FOR_AVX double rosenbrock_step(Integrator *it, double h, double end) {
    const int width = it->width;
    const double per_h = 1 / h, one = 1;
    double *k = it->stage, *p = it->polynomial, *f = it->right_side;
    double *df_dt = it->jacobian + (size_t)it->system.states * width;
    if (!it->has_jacobian && !(it->has_jacobian = find_jacobian(it, h, df_dt))) return INFINITY;
    set_weights(it, it->x);
    if (!stage_matrix_prepare(it, per_h / GAMMA)) return INFINITY;

#pragma GCC unroll 8
    for (int s = 0; s < STAGES; s++) {
        if (s) {
            combine(width, it->point, it->x, 1, k, COUPLING[s], s);
            if (!evaluate(it, NODES[s] < 1 ? it->now.t + NODES[s] * h : end, it->point, f, NULL)) return INFINITY;
            combine(width, f, f, per_h, k, CORRECTION[s], s);
        }
        if (TIME_WEIGHTS[s] != 0) combine(width, f, s ? f : it->dx, h, df_dt, &TIME_WEIGHTS[s], 1);
        stage_matrix_solve(it, k + s * width, f);
        /* The last stages correct the same point. dx_end is free until the step is accepted. */
        if (s == STAGES - 2) combine(width, it->dx_end, NULL, 1, f, &one, 1);
    }
    const double *last = k + (STAGES - 1) * width;
    combine(width, it->x_end, it->point, 1, last, &one, 1);
    set_weights(it, it->x_end);
    /* Residuals also agree by chance, and are then small. So only an error of ten times the tolerance counts. */
    const double hidden = undamped_error(it, it->dx_end, f, last - width, 0.1 * GAMMA * h);
    double error = larger(step_error(it, last), hidden > 1 ? hidden : 0);
    if (error > 1) return error;

    combine(width, p, NULL, 1, it->x, &one, 1);
    combine(width, p + width, it->x_end, -1, it->x, &one, 1);
    for (int term = 0; term < 3; term++) combine(width, p + (2 + term) * width, NULL, 1, k, DENSE_WEIGHTS[term], STAGES);
    error = larger(error, interpolation_error(it, h));
    if (error > 1) return error;
    it->stiffness = h * largest_rate(it);
    return evaluate_finite(it, end, it->x_end, it->dx_end, it->z_end) ? error : INFINITY;
}
