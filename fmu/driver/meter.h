/* Computes a run's measures and curves from what an engine tells it of each variable, as time goes on.
 *
 * It knows nothing of FMUs, and serves every engine; engine/meter.py mirrors it. A value that holds for no time
 * counts only at the end of the run.
 */
#ifndef METER_H
#define METER_H

#include "export.h"
#include "list.h"
#include "summary.h"

enum { MOST_HALVINGS = 30 };

/* In the order of MEASURE_KINDS in engine/experiment.py. */
typedef enum { MEAN, INTEGRAL, MINIMUM, MAXIMUM, FINAL, COUNT, FIRST } MeasureKind;

typedef enum { METER_OK, METER_NO_MEMORY, METER_NOT_FINITE, METER_TOO_ROUGH, METER_PROBE_FAILED } MeterFailure;

/* How an engine follows a variable. */
typedef enum {
    AT_END,    /* only its last value is wanted */
    BY_JUMPS,  /* it is discrete */
    BY_LINES,  /* it is known only at the ends of steps */
    BY_PIECES, /* it is a state, for which the integrator has a polynomial */
    BY_PROBES, /* it can be asked for inside a step */
} Following;

typedef struct {
    Following following;
    int column; /* among the curves, or -1 */
    double nominal, tolerance;
} GaugeSetup;

typedef struct {
    double t, value; /* it has had this value since then, and what came before is in the pieces */
    double size;     /* the largest that probes have seen */
    int has_begun;
    size_t rows_done;
    Summary summary;
} GaugeState;

/* One variable. */
typedef struct {
    GaugeSetup setup;
    int needs_shape, needs_first;
    Resolution resolution;
    GaugeState now;
    LIST(Piece) waiting;
    double nodes[MOST_HALVINGS + 1][PIECE_TERMS]; /* for probing.c */
} Gauge;

typedef struct {
    size_t gauge;
    MeasureKind kind;
} Measure;

typedef struct {
    double start, stop, interval, max_step;
    LIST(Gauge) gauges;
    LIST(Measure) measures;
    /* Whether the life may turn out to have ended inside a step that was already told. The pieces then wait. */
    int may_overshoot;
    /* A row for each of the `rows` output times before the stop time, and room for one more. */
    size_t rows, columns;
    double *curves;
    size_t rows_before_end; /* after meter_finish */
    double *packed;
    MeterFailure failure;
    size_t failed_gauge;
} Meter;

/* These give 0 or NULL if there is no memory. */
EXPORT Meter *meter_new(double start, double stop, double interval, double max_step, size_t rows, size_t columns);
EXPORT int meter_add_gauge(Meter *meter, const GaugeSetup *setup);
EXPORT int meter_add_measure(Meter *meter, size_t gauge, MeasureKind kind);
EXPORT void meter_free(Meter *meter);

EXPORT void meter_begin(Meter *meter, int may_overshoot);

/* The variable has this value from `t` on. Every gauge needs that at the start and after each event. */
EXPORT void meter_set(Meter *meter, size_t gauge, double t, double value);
/* The variable has gone to this value in a straight line, or if it is discrete, jumps there now. */
EXPORT void meter_move(Meter *meter, size_t gauge, double t, double value);
/* The same for many times. A repeated time is a jump. */
EXPORT void meter_move_through(Meter *meter, size_t gauge, const double *times, const double *values, size_t count);
/* `value` is the one at the piece's end. */
void meter_add_piece(Meter *meter, Gauge *gauge, const Piece *piece, double value);
void meter_fail(Meter *meter, const Gauge *gauge, MeterFailure failure);

/* The run has surely lasted through all that was told so far. */
EXPORT void meter_settle(Meter *meter);
/* Fills the measures. The curves get the rows before `end_time`, and then one of the values at that time. */
EXPORT void meter_finish(Meter *meter, double end_time, double *measures);

/* Packs the curves of the finished run as stretches, one column after another, and gives the number of bytes. */
EXPORT size_t meter_pack_curves(Meter *meter);
/* Where they are. It never changes. */
EXPORT const double *meter_packed_curves(const Meter *meter);
EXPORT MeterFailure meter_failure(const Meter *meter, size_t *gauge);

#endif
