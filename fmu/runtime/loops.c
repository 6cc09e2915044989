/* Algebraic loops: linear systems by elimination, the others by a damped Newton method. */
#include <stdlib.h>
#include <string.h>

#include "lu.h"
#include "model.h"

enum { SMALL_SYSTEM = 12, MOST_ITERATIONS = 200, MOST_HALVINGS = 40, MOST_TRIES = 1000 };

/* Room for a matrix, four vectors and the pivots: on the stack if it fits. */
typedef struct {
    double *matrix, small[SMALL_SYSTEM * (SMALL_SYSTEM + 4)];
    int *pivots, small_pivots[SMALL_SYSTEM];
} Room;

static int room_open(Model *m, Room *room, size_t n) {
    const int fits = n <= SMALL_SYSTEM;
    room->matrix = fits ? room->small : malloc(n * (n + 4) * sizeof(double) + n * sizeof(int));
    if (!room->matrix) model_report(m, MODEL_ERROR, "There is no memory for a system of equations.");
    else room->pivots = fits ? room->small_pivots : (int *)(room->matrix + n * (n + 4));
    return room->matrix != NULL;
}

static void room_close(Room *room) {
    if (room->matrix != room->small) free(room->matrix);
}

/* Scales each row to a largest entry of 1, so that pivoting does not depend on units. */
static void equilibrate(int n, double *matrix, double *scales) {
    for (int i = 0; i < n; i++) {
        double *row = matrix + (size_t)i * n, largest = 0;
        for (int j = 0; j < n; j++) largest = model_max(largest, fabs(row[j]));
        scales[i] = largest > 0 ? 1 / largest : 1;
        for (int j = 0; j < n; j++) row[j] *= scales[i];
    }
}

void model_solve_linear(Model *m, ModelVectorFunction system, int n, const int *slots, const char *where) {
    Room room;
    if (!room_open(m, &room, (size_t)n)) return;
    double *b = room.matrix + (size_t)n * n, *scales = b + n;
    memset(room.matrix, 0, (size_t)n * n * sizeof(double));
    system(m, room.matrix);
    equilibrate(n, room.matrix, scales);
    if (lu_factor(n, room.matrix, room.pivots)) {
        for (int i = 0; i < n; i++) b[i] *= scales[i];
        lu_solve(n, room.matrix, room.pivots, b);
        for (int i = 0; i < n; i++) m->v[slots[i]] = b[i];
    } else {
        model_report(m, MODEL_ERROR, "%s: these linear equations have no single solution.", where);
    }
    room_close(&room);
}

typedef struct {
    Model *m;
    ModelVectorFunction residuals;
    int n;
    const int *slots;
    const double *nominals;
    double *jacobian, *r, *step, *from, *scales;
    int *pivots;
} Newton;

static int residuals_at(const Newton *s, double *r) {
    s->m->flags.failed = 0;
    s->residuals(s->m, r);
    for (int i = 0; i < s->n; i++)
        if (!isfinite(r[i])) return 0;
    return !s->m->flags.failed;
}

static double size_of(const Newton *s, int i) { return fabs(s->from[i]) + 1e-3 * s->nominals[i]; }

static int factor_jacobian(const Newton *s) {
    for (int j = 0; j < s->n; j++) {
        double *x = &s->m->v[s->slots[j]];
        int moved = 0;
        /* A nudge that is lost in the rounding of large residuals is repeated, larger. */
        for (double nudge = 1e-7 * size_of(s, j); !moved && nudge < 1e6 * size_of(s, j); nudge *= 1e3) {
            *x = s->from[j] + nudge;
            if (!residuals_at(s, s->step) && (*x = s->from[j] - nudge, !residuals_at(s, s->step))) return 0;
            for (int i = 0; i < s->n; i++) {
                moved |= fabs(s->step[i] - s->r[i]) > 1e-13 * fabs(s->r[i]);
                s->jacobian[(size_t)i * s->n + j] = (s->step[i] - s->r[i]) / (*x - s->from[j]);
            }
        }
        *x = s->from[j];
    }
    equilibrate(s->n, s->jacobian, s->scales);
    return lu_factor(s->n, s->jacobian, s->pivots);
}

/* Turns residuals into a correction, and returns its size relative to the unknowns. */
static double correction(const Newton *s, double *r) {
    double largest = 0;
    for (int i = 0; i < s->n; i++) r[i] *= s->scales[i];
    lu_solve(s->n, s->jacobian, s->pivots, r);
    for (int i = 0; i < s->n; i++) largest = model_max(largest, fabs(r[i]) / size_of(s, i));
    return largest;
}

static int converge(const Newton *s) {
    double *v = s->m->v;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        int solved = 1;
        if (!residuals_at(s, s->r)) return 0;
        for (int i = 0; i < s->n; i++) solved &= s->r[i] == 0, s->from[i] = v[s->slots[i]];
        if (solved) return 1;
        if (!factor_jacobian(s)) return 0;
        memcpy(s->step, s->r, (size_t)s->n * sizeof(double));
        const double size = correction(s, s->step);
        double share = 1;
        for (int halvings = 0;; halvings++, share /= 2) {
            if (halvings > MOST_HALVINGS) return 0;
            for (int i = 0; i < s->n; i++) v[s->slots[i]] = s->from[i] - share * s->step[i];
            if (!residuals_at(s, s->r)) continue;
            const double remaining = correction(s, s->r);
            if (size < 1e-8 || (share == 1 && remaining < 1e-15)) return 1;
            if (remaining < size) break;
        }
    }
    return 0;
}

void model_solve_nonlinear(Model *m, ModelVectorFunction residuals, int n, const int *slots,
                           const double *nominals, const char *where) {
    static const double OTHER_STARTS[] = {1, -1, 1e-3, 1e3};
    Room room;
    if (m->flags.failed || !room_open(m, &room, (size_t)n + 1)) return;
    double *r = room.matrix + (size_t)n * n, *first_guess = r + 4 * n;
    const Newton newton = {m, residuals, n, slots, nominals, room.matrix, r, r + n, r + 2 * n, r + 3 * n, room.pivots};
    for (int i = 0; i < n; i++) first_guess[i] = m->v[slots[i]];
    int solved = converge(&newton);
    /* Only at the start: in mid-run another start could jump to another solution. */
    for (int k = 0; !solved && m->v[INITIAL_SLOT] && k < 4; k++) {
        for (int i = 0; i < n; i++) m->v[slots[i]] = first_guess[i] + OTHER_STARTS[k] * nominals[i] * (1 + 0.1 * i);
        solved = converge(&newton);
    }
    if (!solved) {
        for (int i = 0; i < n; i++) m->v[slots[i]] = first_guess[i];
        m->flags.failed = 0;
        model_report(m, MODEL_ERROR, "%s: no solution of these equations was found. Check that there is one, "
                     "and give start values near it.", where);
    }
    room_close(&room);
}

int model_try_again(Model *m, int *tries, const char *where) {
    if (++*tries > MOST_TRIES)
        model_report(m, MODEL_ERROR, "%s: this switch has no consistent position at the start.", where);
    return !m->flags.failed;
}
