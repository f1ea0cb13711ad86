//! Storjohann's high-order lifting.

use agcodes_field::{Field, Random};

use super::lifting::inverse_modulo_power;
use crate::poly::Modulus;
use crate::{Poly, PolyMatrix};

/// After this many primes, each unlikely to divide a nonzero determinant, a matrix counts as
/// singular. A mistake costs only time.
const LARGE_PRIMES_TRIED: usize = 3;

/// Monic irreducibles of rising degree, ending with a few that are drawn from so many that a
/// determinant of the given degree holds few of them.
fn primes<F: Field>(field: &F, determinant_degree: usize) -> impl Iterator<Item = Poly<F>> {
    let large = (16 * determinant_degree as u64 + 16).ilog(field.order()) as usize + 1;
    let mut random = Random::new(0);
    let degrees = (2..large).chain([large; LARGE_PRIMES_TRIED]);
    let draw = move |degree| loop {
        let tail = Poly::new(field, random.elements(field, degree));
        let candidate = tail + Poly::monomial(field, field.one(), degree);
        if candidate.is_irreducible() {
            return candidate;
        }
    };
    std::iter::once(Poly::x(field)).chain(degrees.map(draw))
}

/// A matrix `R` with `I = C M + Z^h R`, where `Z` is coprime to the determinant and `h` is so large
/// that `R M^-1` is strictly proper. `None` unless `M` is square and found to be nonsingular.
pub(super) fn high_order_residue<F: Field>(matrix: &PolyMatrix<F>) -> Option<PolyMatrix<F>> {
    let (field, size, degree) = (matrix.field(), matrix.row_count(), matrix.degree()?);
    if size != matrix.column_count() {
        return None;
    }
    let minor_degree: usize = matrix.column_lens().iter().map(|len| len.saturating_sub(1)).sum();
    let (base, inverse) = primes(field, minor_degree).find_map(|prime| {
        let exponent = degree.max(1).div_ceil(prime.len() - 1);
        let inverse = inverse_modulo_power(matrix, &prime, exponent)?;
        Some((prime.pow(exponent as u64), inverse))
    })?;
    let modulus = Modulus::new(&base)?;
    // Division by Z modulo the rows of M, as in Montgomery's reduction.
    let divide = |dividend: &PolyMatrix<F>| {
        let reduce = |m: &PolyMatrix<F>| m.map(&|f| modulus.rem(f.clone()));
        let multiplier = reduce(&(&reduce(dividend) * &inverse));
        (dividend - &(&multiplier * matrix)).map(&|f| modulus.div_rem(f.clone()).0)
    };
    let (mut residue, mut h) = (divide(&PolyMatrix::identity(field, size)), 1);
    while h * (base.len() - 1) <= minor_degree {
        (residue, h) = (divide(&(&residue * &residue)), 2 * h + 1);
    }
    Some(residue)
}
