/* ISA-L. Cases:
 *   row-update/gf256/4096   y += c x on 4 KiB, with another c at each call
 *   rs-N-K/erasures/E       for one word, the restoring of the first E shards of 4 KiB
 */
#include <isa-l.h>
#include <string.h>

#include "timing.h"

enum { LEN = 4096, MAX = 255 };

static _Alignas(64) unsigned char tables[MAX * MAX * 32];

/* Shards a multiple of 4 KiB apart would all fall in the same sets of the cache. */
static unsigned char *random_shard(void) {
    unsigned char *shard = aligned_alloc(64, LEN + 64);
    for (int i = 0; i < LEN; i++) shard[i] = rand();
    return shard;
}

static double row_update(const char *name) {
    unsigned char scalars[256], *x = random_shard(), *y = memset(random_shard(), 0, LEN);
    for (int c = 0; c < 256; c++) scalars[c] = c;
    ec_init_tables(256, 1, scalars, tables);
    gf_vect_mad(LEN, 256, 87, tables, x, y);
    for (int i = 0; i < LEN; i++)
        if (y[i] != gf_mul(87, x[i])) fail(name, "wrong product");

    double best = 1e30;
    unsigned turn = 0;
    MEASURE(best, gf_vect_mad(LEN, 256, turn++ & 255, tables, x, y));
    return best;
}

static double erasures(const char *name, int n, int k, int lost) {
    static unsigned char generator[MAX * MAX], inverse[MAX * MAX], *shards[MAX], *restored[MAX];
    for (int i = 0; i < n; i++) shards[i] = random_shard();
    for (int i = 0; i < lost; i++) restored[i] = random_shard();
    gf_gen_cauchy1_matrix(generator, n, k);
    ec_init_tables(k, n - k, generator + k * k, tables);
    ec_encode_data(LEN, k, n - k, tables, shards, shards + k);
    if (gf_invert_matrix(generator + lost * k, inverse, k) != 0) fail(name, "singular matrix");
    ec_init_tables(k, lost, inverse, tables);

    double best = 1e30;
    MEASURE(best, ec_encode_data(LEN, k, lost, tables, shards + lost, restored));
    for (int i = 0; i < lost; i++)
        if (memcmp(restored[i], shards[i], LEN) != 0) fail(name, "wrong shard");
    return best / LEN;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        int n, k, lost;
        if (strcmp(name, "row-update/gf256/4096") == 0)
            report(name, row_update(name));
        else if (sscanf(name, "rs-%d-%d/erasures/%d", &n, &k, &lost) == 3 && 0 < lost && lost <= k &&
                 k + lost <= n && n <= MAX)
            report(name, erasures(name, n, k, lost));
        else
            fail(name, "no such case");
    }
    return 0;
}
