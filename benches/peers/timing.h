/* What the C and C++ drivers share. Each driver takes case names as its arguments, and prints
 * one JSON line for each: the seconds of thread CPU time that one call takes. */
#ifndef TIMING_H
#define TIMING_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* Lowers `best` to the time of one `call`, over 5 batches of at least 20 ms each.
 * src/bin/peers/timing.rs measures our side in the same way. */
#define MEASURE(best, call)                                              \
    for (int batch = 0; batch < 5; batch++) {                            \
        double start = now(), elapsed;                                   \
        long calls = 0;                                                  \
        for (long step = 1; (elapsed = now() - start) < 0.02; step *= 2) \
            for (long rep = 0; rep < step; rep++, calls++) call;         \
        if (calls > 0 && elapsed / calls < best) best = elapsed / calls; \
    }

static inline void report(const char *name, double seconds) {
    printf("{\"case\":\"%s\",\"seconds\":%.4g}\n", name, seconds);
    fflush(stdout);
}

static inline void fail(const char *name, const char *reason) {
    fprintf(stderr, "%s: %s\n", name, reason);
    exit(1);
}

#endif
