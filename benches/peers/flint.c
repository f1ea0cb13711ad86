/* FLINT 3. Cases:
 *   poly-product/gfQ/N     two random polynomials of N coefficients
 *   matrix-product/gfP/N   two N x N matrices of degree 256, over a prime field
 *   rank/gfQ/N             a random N x N matrix
 * Extension fields are timed as both fq_zech and fq_nmod, and the faster counts.
 */
#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fq_default.h>
#include <flint/fq_default_mat.h>
#include <flint/fq_default_poly.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_mat.h>
#include <flint/ulong_extras.h>

#include "timing.h"

static flint_rand_t rng;

static double fq_poly_mul_time(const fq_default_ctx_t field, slong n) {
    fq_default_poly_t a, b, c;
    fq_default_t e;
    fq_default_init(e, field);
    fq_default_poly_init(a, field);
    fq_default_poly_init(b, field);
    fq_default_poly_init(c, field);
    for (slong i = 0; i < n; i++) {
        fq_default_rand(e, rng, field);
        fq_default_poly_set_coeff(a, i, e, field);
        fq_default_rand(e, rng, field);
        fq_default_poly_set_coeff(b, i, e, field);
    }
    double best = 1e30;
    MEASURE(best, fq_default_poly_mul(c, a, b, field));
    fq_default_poly_clear(a, field);
    fq_default_poly_clear(b, field);
    fq_default_poly_clear(c, field);
    fq_default_clear(e, field);
    return best;
}

static double fq_rank_time(const fq_default_ctx_t field, slong n) {
    fq_default_mat_t a;
    fq_default_t e;
    fq_default_init(e, field);
    fq_default_mat_init(a, n, n, field);
    for (slong i = 0; i < n * n; i++) {
        fq_default_rand(e, rng, field);
        fq_default_mat_entry_set(a, i / n, i % n, e, field);
    }
    double best = 1e30;
    MEASURE(best, fq_default_mat_rank(a, field));
    fq_default_mat_clear(a, field);
    fq_default_clear(e, field);
    return best;
}

static double extension_time(double (*run)(const fq_default_ctx_t, slong), ulong order, slong n) {
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, order, 1);
    const int types[] = {FQ_DEFAULT_FQ_ZECH, FQ_DEFAULT_FQ_NMOD};
    double best = 1e30;
    fmpz_t characteristic;
    fmpz_init_set_ui(characteristic, factors.p[0]);
    for (int i = 0; i < 2; i++) {
        fq_default_ctx_t field;
        fq_default_ctx_init_type(field, characteristic, factors.exp[0], "a", types[i]);
        double t = run(field, n);
        if (t < best) best = t;
        fq_default_ctx_clear(field);
    }
    fmpz_clear(characteristic);
    return best;
}

static void random_poly(nmod_poly_t a, ulong p, slong n) {
    for (slong i = 0; i < n; i++) nmod_poly_set_coeff_ui(a, i, n_randint(rng, p));
}

static double prime_poly_mul_time(ulong p, slong n) {
    nmod_poly_t a, b, c;
    nmod_poly_init(a, p);
    nmod_poly_init(b, p);
    nmod_poly_init(c, p);
    random_poly(a, p, n);
    random_poly(b, p, n);
    double best = 1e30;
    MEASURE(best, nmod_poly_mul(c, a, b));
    nmod_poly_clear(a);
    nmod_poly_clear(b);
    nmod_poly_clear(c);
    return best;
}

static double prime_poly_mat_mul_time(ulong p, slong n) {
    const slong length = 257;
    nmod_poly_mat_t a, b, c;
    nmod_poly_mat_init(a, n, n, p);
    nmod_poly_mat_init(b, n, n, p);
    nmod_poly_mat_init(c, n, n, p);
    for (slong i = 0; i < n * n; i++) {
        random_poly(nmod_poly_mat_entry(a, i / n, i % n), p, length);
        random_poly(nmod_poly_mat_entry(b, i / n, i % n), p, length);
    }
    double best = 1e30;
    MEASURE(best, nmod_poly_mat_mul(c, a, b));
    nmod_poly_mat_clear(a);
    nmod_poly_mat_clear(b);
    nmod_poly_mat_clear(c);
    return best;
}

int main(int argc, char **argv) {
    flint_rand_init(rng);
    for (int i = 1; i < argc; i++) {
        const char *name = argv[i];
        unsigned long q;
        long n;
        if (sscanf(name, "poly-product/gf%lu/%ld", &q, &n) == 2)
            report(name, n_is_prime(q) ? prime_poly_mul_time(q, n) : extension_time(fq_poly_mul_time, q, n));
        else if (sscanf(name, "matrix-product/gf%lu/%ld", &q, &n) == 2 && n_is_prime(q))
            report(name, prime_poly_mat_mul_time(q, n));
        else if (sscanf(name, "rank/gf%lu/%ld", &q, &n) == 2)
            report(name, extension_time(fq_rank_time, q, n));
        else
            fail(name, "no such case");
    }
    flint_rand_clear(rng);
    return 0;
}
