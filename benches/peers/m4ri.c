/* M4RI. Cases:
 *   echelon/gf2/N   the reduced echelon form of a copy of a random N x N matrix
 * Its default method and that of the four Russians are both timed, and the faster counts.
 */
#include <m4ri/m4ri.h>

#include "timing.h"

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        int n;
        if (sscanf(name, "echelon/gf2/%d", &n) != 1) fail(name, "no such case");
        mzd_t *a = mzd_init(n, n), *copy = mzd_init(n, n);
        mzd_randomize(a);
        double best = 1e30;
        MEASURE(best, mzd_echelonize(mzd_copy(copy, a), 1));
        MEASURE(best, mzd_echelonize_m4ri(mzd_copy(copy, a), 1, 0));
        report(name, best);
        mzd_free(a);
        mzd_free(copy);
    }
    return 0;
}
