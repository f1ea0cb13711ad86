/* ISA-L. Its one case:
 *   row-update/gf256/4096   y += c x on 4 KiB, with another c at each call
 */
#include <isa-l/erasure_code.h>
#include <string.h>

#include "timing.h"

enum { LEN = 4096 };

static _Alignas(64) unsigned char x[LEN], y[LEN], tables[256 * 32];

int main(int argc, char **argv) {
    const char *name = "row-update/gf256/4096";
    if (argc != 2 || strcmp(argv[1], name) != 0) fail(name, "is the only case");

    unsigned char scalars[256];
    for (int c = 0; c < 256; c++) scalars[c] = c;
    ec_init_tables(256, 1, scalars, tables);
    for (int i = 0; i < LEN; i++) x[i] = rand();

    gf_vect_mad(LEN, 256, 87, tables, x, y);
    for (int i = 0; i < LEN; i++)
        if (y[i] != gf_mul(87, x[i])) fail(name, "wrong product");

    double best = 1e30;
    unsigned turn = 0;
    MEASURE(best, gf_vect_mad(LEN, 256, turn++ & 255, tables, x, y));
    report(name, best);
    return 0;
}
