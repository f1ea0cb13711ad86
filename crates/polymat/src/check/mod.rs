//! Checkers that certify answers, whoever computed them.
//!
//! Each returns `Ok(())` exactly if the answer is right, and otherwise an error that names the
//! property that fails. They rest on products, [`MuldersStorjohann`] and fraction-free
//! elimination, and on none of the divide-and-conquer algorithms that they check, so they can be
//! slower than those.
//!
//! ```
//! use agcodes_field::Field8;
//! use agcodes_polymat::{PolyMatrix, check};
//!
//! let field = Field8::new(3)?;
//! let matrix = PolyMatrix::from_labels(&field, &[[vec![0, 1], vec![1]], [vec![1], vec![0, 1]]])?;
//! check::hermite_form(&matrix, &matrix.hermite_form())?;
//! assert!(check::hermite_form(&matrix, &matrix).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod laws;
#[cfg(test)]
mod tests;

use agcodes_field::{Field, Matrix};

use crate::matrix::order::UNBRIDGEABLE_GAP;
use crate::matrix::product_window;
use crate::{
    Interpolants, MuldersStorjohann, Poly, PolyError, PolyMatrix, Reducer, TermOrder, WeakPopov,
};

pub(crate) fn require(holds: bool, reason: &str) -> Result<(), PolyError> {
    if holds { Ok(()) } else { Err(PolyError::CheckFailed { reason: reason.to_owned() }) }
}

/// Checks that `basis` is a basis in weak Popov form of the interpolants of `residues`.
///
/// Its rows must be interpolants, and the degree of its determinant must be the dimension of the
/// `F[x]`-module that the rows of `residues` generate. Estimator O(σ³).
///
/// # Errors
/// The property that fails.
pub fn interpolant_basis<F: Field>(
    problem: &Interpolants<F>,
    residues: &Matrix<F>,
    basis: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<(), PolyError> {
    problem.check_shape(residues, order)?;
    let basis = WeakPopov::new(basis.clone(), order)?;
    require(basis.rank() == residues.row_count(), "the basis does not have full rank")?;
    let basis = basis.matrix();
    require(problem.are_interpolants(basis, residues), "a row is no interpolant")?;
    let degree: usize = (0..basis.row_count()).filter_map(|i| basis[(i, i)].degree()).sum();
    require(degree == problem.module_dimension(residues), "the rows do not span all interpolants")
}

/// Checks that `answer` lies over the field of `matrix` and has this many columns.
fn require_columns<F: Field>(
    matrix: &PolyMatrix<F>,
    answer: &PolyMatrix<F>,
    expected: usize,
) -> Result<(), PolyError> {
    matrix.check_field(matrix.field())?;
    require(answer.field() == matrix.field(), "the answer lies over another field")?;
    answer.check_field(matrix.field())?;
    let found = answer.column_count();
    require(found == expected, &format!("the answer has {found} columns, not {expected}"))
}

/// The rank, and the determinant if the matrix is square, by Bareiss's elimination.
fn eliminate<F: Field>(matrix: &PolyMatrix<F>) -> Result<(usize, Poly<F>), PolyError> {
    let field = matrix.field();
    matrix.check_field(field)?;
    let mut rows: Vec<_> = matrix.rows().map(<[_]>::to_vec).collect();
    let (mut minor, mut is_odd) = (Poly::one(field), false);
    for column in 0..matrix.column_count() {
        let Some(place) = rows.iter().position(|row| !row[column].is_zero()) else { continue };
        let pivot = rows.remove(place);
        is_odd ^= place % 2 == 1;
        for row in &mut rows {
            for j in column + 1..row.len() {
                row[j] = (&row[j] * &pivot[column] - &row[column] * &pivot[j]).div_rem(&minor)?.0;
            }
        }
        minor = pivot[column].clone();
    }
    let determinant = if !rows.is_empty() {
        Poly::zero(field)
    } else if is_odd {
        -minor
    } else {
        minor
    };
    Ok((matrix.row_count() - rows.len(), determinant))
}

/// Whether the rows span all of `F[x]^n`.
fn spans_everything<F: Field>(matrix: &PolyMatrix<F>) -> Result<bool, PolyError> {
    let reduced = MuldersStorjohann.reduce(matrix, &TermOrder::unshifted(matrix.column_count()))?;
    Ok(reduced.rank() == matrix.column_count() && reduced.matrix().len() <= 1)
}

/// The basis that the rows of `answer` form, of which none may be zero.
fn as_basis<F: Field>(
    answer: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<WeakPopov<F>, PolyError> {
    let basis = WeakPopov::new(answer.clone(), order)?;
    require(basis.rank() == answer.row_count(), "the basis has a zero row")?;
    Ok(basis)
}

/// Checks the rank of a matrix.
///
/// # Errors
/// If it is wrong.
pub fn rank<F: Field>(matrix: &PolyMatrix<F>, rank: usize) -> Result<(), PolyError> {
    let (expected, _) = eliminate(matrix)?;
    require(rank == expected, &format!("the rank is {expected}, not {rank}"))
}

/// Checks the determinant of a matrix.
///
/// # Errors
/// If it is wrong, or the matrix is not square.
pub fn determinant<F: Field>(
    matrix: &PolyMatrix<F>,
    determinant: &Poly<F>,
) -> Result<(), PolyError> {
    matrix.check_square()?;
    require(eliminate(matrix)?.1 == *determinant, "the determinant is another polynomial")
}

/// Checks that the nonzero rows of `form` lead in different columns and span the same module as
/// the rows of `matrix`.
///
/// # Errors
/// If they do not.
pub fn weak_popov_form<F: Field>(
    matrix: &PolyMatrix<F>,
    form: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<(), PolyError> {
    require_columns(matrix, form, matrix.column_count())?;
    let basis = WeakPopov::new(form.clone(), order)?;
    require(
        basis.normal_forms(matrix.clone()).is_zero(),
        "the form does not span the matrix's rows",
    )?;
    let module = MuldersStorjohann.reduce(matrix, order)?;
    require(
        module.normal_forms(form.clone()).is_zero(),
        "a row of the form lies outside the module",
    )
}

/// Checks that `form` is the Popov form of `matrix`, with any number of zero rows last.
///
/// # Errors
/// If it is not.
pub fn popov_form<F: Field>(
    matrix: &PolyMatrix<F>,
    form: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<(), PolyError> {
    weak_popov_form(matrix, form, order)?;
    let pivots: Vec<_> =
        form.rows().map(|row| order.leading_term(row).map(|term| term.column)).collect();
    let is_sorted = pivots.is_sorted_by_key(|pivot| pivot.unwrap_or(usize::MAX));
    require(is_sorted, "the rows are not sorted by their pivots, with zero rows last")?;
    for (i, column) in pivots.into_iter().flatten().enumerate() {
        let pivot = &form[(i, column)];
        let is_monic = pivot.leading_coefficient() == Some(form.field().one());
        require(is_monic, &format!("the pivot of row {i} is not monic"))?;
        let reaching = form.rows().filter(|row| row[column].len() >= pivot.len()).count();
        require(
            reaching == 1,
            &format!("an entry of column {column} has the pivot's degree or more"),
        )?;
    }
    Ok(())
}

/// Checks that `form` is the Hermite form of `matrix`, with any number of zero rows last.
///
/// # Errors
/// If it is not.
pub fn hermite_form<F: Field>(
    matrix: &PolyMatrix<F>,
    form: &PolyMatrix<F>,
) -> Result<(), PolyError> {
    let steep: Vec<_> = (0..matrix.column_count() as i64).map(|j| -j * UNBRIDGEABLE_GAP).collect();
    popov_form(matrix, form, &TermOrder::shifted(&steep))
}

/// Checks that `transformation` is unimodular and takes `matrix` to `form`.
///
/// # Errors
/// If it does not.
pub fn transformation<F: Field>(
    matrix: &PolyMatrix<F>,
    form: &PolyMatrix<F>,
    transformation: &PolyMatrix<F>,
) -> Result<(), PolyError> {
    require_columns(matrix, transformation, matrix.row_count())?;
    transformation.check_square()?;
    require(transformation * matrix == *form, "the transformation gives another matrix")?;
    require(spans_everything(transformation)?, "the transformation is not unimodular")
}

/// Checks that `basis` is a basis in weak Popov form of the rows `p` with
/// `p series ≡ 0 mod x^precision`, by the criterion of Giorgi and Neiger.
///
/// # Errors
/// If it is not.
pub fn approximant_basis<F: Field>(
    series: &PolyMatrix<F>,
    precision: usize,
    basis: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<(), PolyError> {
    let (field, size) = (series.field(), series.row_count());
    series.check_approximant_problem(precision, order)?;
    require_columns(series, basis, size)?;
    basis.check_square()?;
    let sorted = as_basis(basis, order)?.into_matrix();
    let product = product_window(&sorted, series, 0..precision + 1);
    require(product.map(&|f| f.truncated(precision)).is_zero(), "a row is no approximant")?;
    let (_, determinant) = eliminate(&sorted)?;
    let is_monomial = determinant.truncated(determinant.len() - 1).is_zero();
    require(is_monomial, "the determinant is not a power of x")?;
    let certificate = sorted.beside(product.map(&|f| f.shifted_down(precision)));
    require(
        certificate.evaluate(field.zero()).rank() == size,
        "the rows do not span all approximants",
    )
}

/// Checks that `basis` is a basis in weak Popov form of the rows `p` with `p matrix = 0`.
///
/// # Errors
/// If it is not.
pub fn kernel_basis<F: Field>(
    matrix: &PolyMatrix<F>,
    basis: &PolyMatrix<F>,
    order: &TermOrder,
) -> Result<(), PolyError> {
    require_columns(matrix, basis, matrix.row_count())?;
    let found = as_basis(basis, order)?.rank();
    require((basis * matrix).is_zero(), "a row lies outside the kernel")?;
    let rank =
        MuldersStorjohann.reduce(matrix, &TermOrder::unshifted(matrix.column_count()))?.rank();
    let nullity = matrix.row_count() - rank;
    require(found == nullity, &format!("the kernel has rank {nullity}, not {found}"))?;
    require(spans_everything(&basis.transpose())?, "the rows span only a part of the kernel")
}
