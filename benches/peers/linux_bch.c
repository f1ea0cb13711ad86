/* Linux's lib/bch.c, on packed bits. Cases, for a code over GF(2^M) of radius T and N bits:
 *   bch-M-T-N/encode
 *   bch-M-T-N/decode/E   with E errors, in turn on 64 random words
 */
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include <bch.h>

#include "timing.h"

enum { WORDS = 64, MAX_BYTES = 4096, MAX_RADIUS = 64 };

static struct bch_control *bch;
static unsigned message_bytes, bytes;
static uint8_t sent[WORDS][MAX_BYTES + 64], received[WORDS][MAX_BYTES + 64], word[MAX_BYTES];

/* Like us, it leaves its input alone and gives a whole codeword. */
static void encode(int w) {
    memcpy(word, sent[w], message_bytes);
    memset(word + message_bytes, 0, bch->ecc_bytes);
    bch_encode(bch, word, message_bytes, word + message_bytes);
}

static void decode(int w) {
    unsigned positions[MAX_RADIUS];
    memcpy(word, received[w], bytes);
    int count = bch_decode(bch, word, message_bytes, word + message_bytes, NULL, NULL, positions);
    for (int i = 0; i < count; i++) word[positions[i] / 8] ^= 1 << positions[i] % 8;
}

static void corrupt(int w, unsigned length, unsigned errors) {
    memcpy(received[w], sent[w], bytes);
    while (errors > 0) {
        unsigned i = rand() % length, bit = 128 >> i % 8;
        if ((received[w][i / 8] ^ sent[w][i / 8]) & bit) continue;
        received[w][i / 8] ^= bit;
        errors--;
    }
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        unsigned m, t, length, errors, turn = 0;
        int end = 0;
        sscanf(name, "bch-%u-%u-%u/%n", &m, &t, &length, &end);
        if (end == 0 || t > MAX_RADIUS || !(bch = bch_init(m, t, 0, false)) || length > bch->n ||
            length <= bch->ecc_bits || (length - bch->ecc_bits) % 8 != 0)
            fail(name, "no such code");
        message_bytes = (length - bch->ecc_bits) / 8;
        bytes = message_bytes + bch->ecc_bytes;
        for (int w = 0; w < WORDS; w++) {
            for (unsigned j = 0; j < message_bytes; j++) sent[w][j] = rand();
            encode(w);
            memcpy(sent[w], word, bytes);
        }
        double best = 1e30;
        if (strcmp(name + end, "encode") == 0) {
            MEASURE(best, encode(turn++ % 16));
        } else if (sscanf(name + end, "decode/%u", &errors) == 1 && errors <= t) {
            for (int w = 0; w < WORDS; w++) {
                corrupt(w, length, errors);
                decode(w);
                if (memcmp(word, sent[w], bytes) != 0) fail(name, "wrong decoding");
            }
            MEASURE(best, decode(turn++ % WORDS));
        } else {
            fail(name, "no such case");
        }
        report(name, best);
        bch_free(bch);
    }
    return 0;
}
