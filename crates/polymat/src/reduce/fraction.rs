//! Modules as the denominators of fractions.

use agcodes_field::Field;

use super::high_order::high_order_residue;
use crate::poly::Modulus;
use crate::{Poly, PolyMatrix};

/// A strictly proper fraction `R B^-1`. It stands for the module of the rows `v` for which
/// `v R B^-1` is a polynomial.
pub(super) struct Fraction<F: Field> {
    pub(super) numerator: PolyMatrix<F>,
    pub(super) denominator: PolyMatrix<F>,
}

impl<F: Field> Fraction<F> {
    /// A fraction over the matrix itself, if that is found to be nonsingular.
    pub(super) fn by_lifting(matrix: &PolyMatrix<F>) -> Option<Self> {
        Some(Self { numerator: high_order_residue(matrix)?, denominator: matrix.clone() })
    }

    /// A fraction over `B`, if permutations bring the matrix to the form `[[U, T], [0, B]]`, where
    /// `U` is triangular with constants on its diagonal and `B` is diagonal and nonsingular. Row `j`
    /// of the numerator is the class of the unit vector `e_j` modulo the module.
    pub(super) fn by_congruences(matrix: &PolyMatrix<F>) -> Option<Self> {
        let (field, size) = (matrix.field(), matrix.row_count());
        matrix.check_square().ok()?;
        let (layers, diagonal) = unit_layers(matrix.row_count(), &|i, j| matrix[(i, j)].len())?;
        let moduli: Vec<_> =
            diagonal.iter().map(|&at| Modulus::new(&matrix[at])).collect::<Option<_>>()?;
        let mut numerator = PolyMatrix::zero(field, size, moduli.len());
        let mut denominator = PolyMatrix::zero(field, moduli.len(), moduli.len());
        for (k, &(i, j)) in diagonal.iter().enumerate() {
            numerator[(j, k)] = Poly::one(field);
            denominator[(k, k)] = matrix[(i, j)].clone();
        }
        let all: Vec<_> = (0..size).collect();
        for layer in layers.iter().rev() {
            // A row has class zero, and only the class of its unit's column is still missing.
            let rows: Vec<_> = layer.iter().map(|&(i, _)| i).collect();
            let known = &matrix.select(&rows, &all) * &numerator;
            for (&(i, j), row) in layer.iter().zip(known.rows()) {
                let scale = field.neg(matrix[(i, j)].leading_inverse()?);
                for (k, (f, modulus)) in row.iter().zip(&moduli).enumerate() {
                    numerator[(j, k)] = modulus.rem(f.scaled(scale));
                }
            }
        }
        Some(Self { numerator, denominator })
    }
}

/// The size of `B`, if [`Fraction::by_congruences`] applies to this square matrix.
pub(super) fn congruence_count<F: Field>(matrix: &PolyMatrix<F>) -> Option<usize> {
    unit_layers(matrix.row_count(), &|i, j| matrix[(i, j)].len())
        .map(|(_, diagonal)| diagonal.len())
}

/// Places of entries, as row and column.
type Places = Vec<(usize, usize)>;

/// Takes off, layer by layer, the rows with a constant that is alone in its column. Gives the places
/// of those constants, and of the entries that are left if they are a diagonal. `len` gives the
/// number of coefficients in an entry.
fn unit_layers(size: usize, len: &dyn Fn(usize, usize) -> usize) -> Option<(Vec<Places>, Places)> {
    let mut rows: Vec<_> = (0..size).collect();
    let (mut columns, mut layers) = (rows.clone(), Vec::new());
    loop {
        let lone = |&j: &usize| {
            let mut holders = rows.iter().filter(|&&i| len(i, j) > 0);
            holders.next().filter(|_| holders.next().is_none()).map(|&i| (i, j))
        };
        let mut places: Places = columns.iter().filter_map(lone).collect();
        places.sort_unstable();
        // Two columns that lie in one row are dependent.
        if places.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return None;
        }
        let units: Places = places.iter().copied().filter(|&(i, j)| len(i, j) == 1).collect();
        if units.is_empty() {
            return (places.len() == rows.len()).then_some((layers, places));
        }
        rows.retain(|i| units.iter().all(|unit| unit.0 != *i));
        columns.retain(|j| units.iter().all(|unit| unit.1 != *j));
        layers.push(units);
    }
}
