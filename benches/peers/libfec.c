/* libfec, with its fixed CCSDS codec (*_rs_8), in turn on 1,000 random words. Cases:
 *   rs-255-223/encode
 *   rs-255-223/decode/T   with T errors. It has no batch call, so a further /batch changes nothing.
 */
#include <fec.h>
#include <string.h>

#include "timing.h"

enum { N = 255, K = 223, WORDS = 1000 };

static unsigned char sent[WORDS][N], received[WORDS][N], decoded[N];

static void encode(int w) { encode_rs_8(sent[w], sent[w] + K, 0); }

/* libfec corrects in place, so it gets a copy. */
static void decode(int w) {
    memcpy(decoded, received[w], N);
    decode_rs_8(decoded, NULL, 0, 0);
}

static void corrupt(int w, int errors) {
    memcpy(received[w], sent[w], N);
    while (errors > 0) {
        int i = rand() % N;
        if (received[w][i] != sent[w][i]) continue;
        received[w][i] ^= 1 + rand() % 255;
        errors--;
    }
}

int main(int argc, char **argv) {
    for (int w = 0; w < WORDS; w++) {
        for (int i = 0; i < K; i++) sent[w][i] = rand();
        encode(w);
    }
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        double best = 1e30;
        unsigned turn = 0, errors;
        if (strcmp(name, "rs-255-223/encode") == 0) {
            MEASURE(best, encode(turn++ % WORDS));
        } else if (sscanf(name, "rs-255-223/decode/%u", &errors) == 1 && errors <= (N - K) / 2) {
            for (int w = 0; w < WORDS; w++) {
                corrupt(w, errors);
                decode(w);
                if (memcmp(decoded, sent[w], N) != 0) fail(name, "wrong decoding");
            }
            MEASURE(best, decode(turn++ % WORDS));
        } else {
            fail(name, "no such case");
        }
        report(name, best);
    }
    return 0;
}
