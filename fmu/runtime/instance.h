/* An FMI 2.0 instance of the model. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include "chatter.h"
#include "export.h"
#include "fmi2_types.h"
#include "integrator.h"
#include "model.h"

typedef enum { INSTANTIATED, INITIALIZING, RUNNING } Phase;

typedef struct {
    Model model;
    Integrator *integrator; /* only for Co-Simulation */
    fmi2CallbackFunctions callbacks;
    struct InstanceFlags {
        Phase phase;
        int needs_initialization, inputs_changed;
        double tolerance, start_time, stop_time;
        Chatter chatter;
    } flags;
    char name[];
} Instance;

/* Logs the model's failure, or the text given, and returns `status`. */
fmi2Status instance_failure(Instance *instance, fmi2Status status);
fmi2Status instance_error(Instance *instance, const char *format, const char *detail);

void instance_set_point(Instance *instance, double t, const double *x);

/* cosimulation.c */
Integrator *cosimulation_integrator(Instance *instance);
int cosimulation_event(Instance *instance);

#endif
