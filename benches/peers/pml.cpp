// PML's ntl-extras. Cases, for a prime P and random entries of degree 256:
//   matrix-product/gfP/N   two N x N matrices
//   approximant/gfP/MxN    an approximant basis of an M x N matrix, to the order 257
//   kernel/gfP/MxN         a basis of its left kernel
// A prime with enough roots of unity is set up as an FFT prime.
#include <pml/mat_lzz_pX_extra.h>

#include "timing.h"

using namespace NTL;
using namespace PML;

static const long LENGTH = 257;

static void use_prime(long p) {
    if ((p - 1) % (1 << 16) == 0) zz_p::UserFFTInit(p);
    else zz_p::init(p);
}

static Mat<zz_pX> random_matrix(long rows, long columns) {
    Mat<zz_pX> a;
    a.SetDims(rows, columns);
    for (long i = 0; i < rows * columns; i++) random(a[i / columns][i % columns], LENGTH);
    return a;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        long p, m, n;
        double best = 1e30;
        Mat<zz_pX> result;
        if (sscanf(name, "matrix-product/gf%ld/%ld", &p, &n) == 2) {
            use_prime(p);
            Mat<zz_pX> a = random_matrix(n, n), b = random_matrix(n, n);
            MEASURE(best, multiply(result, a, b));
        } else if (sscanf(name, "approximant/gf%ld/%ldx%ld", &p, &m, &n) == 3) {
            use_prime(p);
            Mat<zz_pX> a = random_matrix(m, n);
            VecLong shift;
            MEASURE(best, pmbasis(result, a, LENGTH, shift = VecLong(m)));
        } else if (sscanf(name, "kernel/gf%ld/%ldx%ld", &p, &m, &n) == 3) {
            use_prime(p);
            Mat<zz_pX> a = random_matrix(m, n);
            VecLong shift;
            MEASURE(best, kernel_basis(result, a, shift = VecLong(m, LENGTH - 1)));
        } else {
            fail(name, "no such case");
        }
        report(name, best);
    }
}
