//! Inverses of polynomial matrices modulo powers of an irreducible polynomial.

use agcodes_field::{Field, Matrix};

use crate::poly::Modulus;
use crate::{Poly, PolyMatrix};

/// The inverse of a square matrix modulo `prime`, by linear algebra over the ground field.
fn inverse_modulo_prime<F: Field>(
    matrix: &PolyMatrix<F>,
    prime: &Poly<F>,
) -> Option<PolyMatrix<F>> {
    let (field, size, degree) = (matrix.field(), matrix.row_count(), prime.degree()?);
    let modulus = Modulus::new(prime)?;
    // The matrix of v -> v M on vectors of residues.
    let mut action = Matrix::zero(field, size * degree, size * degree);
    for (i, row) in matrix.rows().enumerate() {
        for (j, entry) in row.iter().enumerate() {
            let mut residue = entry.clone();
            for power in 0..degree {
                residue = modulus.rem(residue.shifted(power.min(1)));
                let target = &mut action.row_mut(i * degree + power)[j * degree..];
                target[..residue.len()].copy_from_slice(residue.coefficients());
            }
        }
    }
    let inverse = action.inverse()?;
    let entry = |i: usize, j: usize| {
        Poly::new(field, inverse.row(i * degree)[j * degree..][..degree].to_vec())
    };
    Some(PolyMatrix::from_fn(field, size, size, entry))
}

/// The inverse of a square matrix modulo `prime^exponent` by Newton's method, or `None` if the
/// prime divides the determinant.
pub(super) fn inverse_modulo_power<F: Field>(
    matrix: &PolyMatrix<F>,
    prime: &Poly<F>,
    exponent: usize,
) -> Option<PolyMatrix<F>> {
    if exponent <= 1 {
        return inverse_modulo_prime(matrix, prime);
    }
    let low = prime.pow(exponent.div_ceil(2) as u64);
    let [full, half] = [&prime.pow(exponent as u64), &low].map(Modulus::new);
    let (full, half) = (full?, half?);
    let matrix = matrix.map(&|f| full.rem(f.clone()));
    let inverse = inverse_modulo_power(&matrix, prime, exponent.div_ceil(2))?;
    // The product is I + low * error, and the quotient drops the I.
    let error = (&matrix * &inverse).map(&|f| half.rem(half.div_rem(f.clone()).0));
    let correction = (&inverse * &error).map(&|f| full.rem(half.rem(f.clone()) * &low));
    Some(&inverse - &correction)
}
