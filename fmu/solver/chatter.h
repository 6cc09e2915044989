/* Notices a model that switches without end while time hardly advances. */
#ifndef CHATTER_H
#define CHATTER_H

enum { CHATTER_EVENTS = 100000 };

#define CHATTER_ADVICE "the model switches without end while time stands still. Give the switch a hysteresis band"

typedef struct {
    double since;
    int events;
} Chatter;

/* Call at each event. `span` is the length of the run. */
static inline int is_chattering(Chatter *chatter, double t, double span) {
    if (t - chatter->since > 1e-6 * span) *chatter = (Chatter){t, 0};
    return ++chatter->events > CHATTER_EVENTS;
}

#endif
