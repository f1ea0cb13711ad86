// NTL. Cases:
//   poly-product/gfQ/N   two random polynomials of N coefficients, for Q = 2, 49, 256, 4096, 65537
// Representations: GF2X for GF(2), GF2E for its extensions, zz_pE for GF(49), and zz_p set up as
// an FFT prime for 65537.
#include <NTL/GF2EX.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pEX.h>
#include <NTL/lzz_pXFactoring.h>
#include <NTL/version.h>

#include "timing.h"

using namespace NTL;

template <class Poly>
static double product_time(long n) {
    Poly a, b, c;
    random(a, n);
    random(b, n);
    double best = 1e30;
    MEASURE(best, mul(c, a, b));
    return best;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        long q, n;
        if (sscanf(name, "poly-product/gf%ld/%ld", &q, &n) != 2) fail(name, "no such case");
        if (q == 2) {
            report(name, product_time<GF2X>(n));
        } else if (q == 49) {
            zz_p::init(7);
            zz_pE::init(BuildIrred_zz_pX(2));
            report(name, product_time<zz_pEX>(n));
        } else if (q == 256 || q == 4096) {
            GF2E::init(BuildSparseIrred_GF2X(q == 256 ? 8 : 12));
            report(name, product_time<GF2EX>(n));
        } else if (q == 65537) {
            // Its roots of unity have order 2^16 at most; the multi-prime FFT covers longer products.
            if (2 * n <= 65536) zz_p::UserFFTInit(q);
            else zz_p::init(q);
            report(name, product_time<zz_pX>(n));
        } else {
            fail(name, "no such field");
        }
    }
}
