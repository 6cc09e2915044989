#include "meter.h"

#include <math.h>
#include <stdlib.h>

#include "stretches.h"

/* An event this share of an interval after an output time is at that time, but for rounding. */
static const double SLACK = 1e-9;

EXPORT Meter *meter_new(double start, double stop, double interval, double max_step, size_t rows, size_t columns) {
    Meter *meter = malloc(sizeof *meter);
    if (!meter) return NULL;
    *meter = (Meter){
        .start = start,
        .stop = stop,
        .interval = interval,
        .max_step = max_step,
        .rows = rows,
        .columns = columns,
        .curves = calloc((rows + 1) * columns + 1, sizeof(double)),
        .packed = calloc(stretches_most_doubles(rows) * columns + 1, sizeof(double)),
    };
    if (meter->curves && meter->packed) return meter;
    meter_free(meter);
    return NULL;
}

EXPORT int meter_add_gauge(Meter *meter, const GaugeSetup *setup) {
    Gauge *gauge = APPEND(meter->gauges);
    if (!gauge) return 0;
    gauge->setup = *setup;
    if (setup->following == BY_JUMPS) return 1;
    gauge->resolution = (Resolution){
        .jump = setup->tolerance / 100,
        .slide = 10 * setup->tolerance,
        .plateau = 1e-10 * (meter->stop - meter->start),
    };
    return 1;
}

EXPORT int meter_add_measure(Meter *meter, size_t gauge, MeasureKind kind) {
    Measure *measure = APPEND(meter->measures);
    if (!measure) return 0;
    *measure = (Measure){gauge, kind};
    Gauge *own = &meter->gauges.items[gauge];
    own->needs_shape |= kind == MINIMUM || kind == MAXIMUM || kind == COUNT;
    own->needs_shape |= kind == MEAN && own->setup.following == BY_JUMPS;
    own->needs_first |= kind == FIRST;
    return 1;
}

EXPORT void meter_free(Meter *meter) {
    EACH(Gauge, gauge, meter->gauges) free(gauge->waiting.items);
    free(meter->gauges.items);
    free(meter->measures.items);
    free(meter->curves);
    free(meter->packed);
    free(meter);
}

EXPORT void meter_begin(Meter *meter, int may_overshoot) {
    meter->may_overshoot = may_overshoot;
    meter->failure = METER_OK;
    EACH(Gauge, gauge, meter->gauges) {
        gauge->now = (GaugeState){.t = meter->start, .value = NAN};
        gauge->waiting.count = 0;
    }
}

void meter_fail(Meter *meter, const Gauge *gauge, MeterFailure failure) {
    if (meter->failure) return;
    meter->failure = failure;
    meter->failed_gauge = (size_t)(gauge - meter->gauges.items);
}

static size_t rows_before(const Meter *meter, double t) {
    const double last = (t - meter->start) / meter->interval - SLACK;
    if (last < 0) return 0;
    const size_t rows = (size_t)(long long)last + 1;
    return rows < meter->rows ? rows : meter->rows;
}

static void sample(Meter *meter, Gauge *gauge, const Piece *given) {
    const size_t first = gauge->now.rows_done;
    const size_t end = rows_before(meter, given->end);
    if (end <= first) return;
    gauge->now.rows_done = end;
    const size_t columns = meter->columns;
    double *cell = meter->curves + first * columns + (size_t)gauge->setup.column;
    const double *const past = cell + (end - first) * columns;
    const Piece piece = *given; /* a copy, which the cells cannot alias */
    if (piece_is_constant(&piece)) {
        for (; cell < past; cell += columns) *cell = piece.c[0];
        return;
    }
    const double per_second = 1 / (piece.end - piece.start);
    const double stride = meter->interval * per_second;
    double share = (meter->start + (double)first * meter->interval - piece.start) * per_second;
    if (share < 0) share = 0;
    for (; cell < past; cell += columns) {
        *cell = piece_value(&piece, share);
        share += stride;
    }
}

static void take_in(Meter *meter, Gauge *gauge, const Piece *piece) {
    GaugeState *now = &gauge->now;
    if (!now->has_begun) now->summary = summary_begin(piece->c[0]);
    now->has_begun = 1;
    if (gauge->needs_shape) summary_add_shape(&now->summary, piece, &gauge->resolution);
    summary_add_area(&now->summary, piece);
    if (gauge->setup.column >= 0) sample(meter, gauge, piece);
}

static void hand_on(Meter *meter, Gauge *gauge, const Piece *piece) {
    if (!meter->may_overshoot) {
        take_in(meter, gauge, piece);
        return;
    }
    Piece *place = APPEND(gauge->waiting);
    if (place)
        *place = *piece;
    else
        meter_fail(meter, gauge, METER_NO_MEMORY);
}

void meter_add_piece(Meter *meter, Gauge *gauge, const Piece *piece, double value) {
    if (piece->end > piece->start) hand_on(meter, gauge, piece);
    gauge->now.t = piece->end;
    gauge->now.value = value;
}

EXPORT void meter_set(Meter *meter, size_t number, double t, double value) {
    Gauge *gauge = &meter->gauges.items[number];
    const Following following = gauge->setup.following;
    if (following == BY_JUMPS && value != gauge->now.value) {
        const Piece held = {gauge->now.t, t, {gauge->now.value}};
        meter_add_piece(meter, gauge, &held, value);
    }
    gauge->now.value = value;
    if (following != AT_END && !isfinite(value)) meter_fail(meter, gauge, METER_NOT_FINITE);
}

EXPORT void meter_move(Meter *meter, size_t number, double t, double value) {
    Gauge *gauge = &meter->gauges.items[number];
    if (gauge->setup.following == BY_LINES) {
        const Piece line = {gauge->now.t, t, {gauge->now.value, value - gauge->now.value}};
        meter_add_piece(meter, gauge, &line, value);
    }
    meter_set(meter, number, t, value);
}

EXPORT void meter_move_through(Meter *meter, size_t number, const double *times, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) meter_move(meter, number, times[i], values[i]);
}

EXPORT void meter_settle(Meter *meter) {
    EACH(Gauge, gauge, meter->gauges) {
        EACH(Piece, piece, gauge->waiting) take_in(meter, gauge, piece);
        gauge->waiting.count = 0;
    }
}

static void take_in_until(Meter *meter, Gauge *gauge, Piece piece, double end_time) {
    if (piece.start > end_time) return;
    piece_cut(&piece, end_time);
    take_in(meter, gauge, &piece);
}

static void finish_gauge(Meter *meter, Gauge *gauge, double end_time) {
    const GaugeState *now = &gauge->now;
    EACH(Piece, piece, gauge->waiting) take_in_until(meter, gauge, *piece, end_time);
    const Piece last = {now->t, fmax(now->t, end_time), {now->value}};
    take_in_until(meter, gauge, last, end_time);
    if (gauge->setup.column < 0) return;
    meter->curves[meter->rows_before_end * meter->columns + (size_t)gauge->setup.column] = now->summary.last;
}

static double mean_of(const Gauge *gauge, double length) {
    const Summary *summary = &gauge->now.summary;
    if (!(length > 0)) return summary->last;
    const double mean = summary->integral / length;
    if (gauge->setup.following != BY_JUMPS) return mean;
    /* Rounding must not take an availability above 1. */
    return fmin(fmax(mean, summary->minimum), summary->maximum);
}

static double value_of(const Gauge *gauge, MeasureKind kind, double length) {
    const Summary *summary = &gauge->now.summary;
    switch (kind) {
    case MEAN:
        return mean_of(gauge, length);
    case INTEGRAL:
        return summary->integral;
    case MINIMUM:
        return summary->minimum;
    case MAXIMUM:
        return summary->maximum;
    case FINAL:
        return gauge->now.value;
    case COUNT:
        return summary->count;
    case FIRST:
        return summary->first;
    }
    return NAN;
}

EXPORT void meter_finish(Meter *meter, double end_time, double *measures) {
    meter->rows_before_end = rows_before(meter, end_time);
    EACH(Gauge, gauge, meter->gauges) finish_gauge(meter, gauge, end_time);
    EACH(Measure, measure, meter->measures) {
        *measures = value_of(&meter->gauges.items[measure->gauge], measure->kind, end_time - meter->start);
        measures++;
    }
}

EXPORT const double *meter_packed_curves(const Meter *meter) { return meter->packed; }

EXPORT size_t meter_pack_curves(Meter *meter) {
    double *end = meter->packed;
    for (size_t column = 0; column < meter->columns; column++)
        end = stretches_pack(meter->curves + column, meter->columns, meter->rows_before_end, end);
    return (size_t)(end - meter->packed) * sizeof(double);
}

EXPORT MeterFailure meter_failure(const Meter *meter, size_t *gauge) {
    *gauge = meter->failed_gauge;
    return meter->failure;
}
