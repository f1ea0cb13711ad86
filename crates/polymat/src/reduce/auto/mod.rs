//! The choice of a reducer.

mod forecast;
mod meter;
mod scale;
#[cfg(test)]
mod tests;

use agcodes_field::Field;

use self::forecast::Forecast;
use self::scale::Scale;
use super::demand_driven::locator_count;
use super::fraction::congruence_count;
use super::{DemandDriven, Reducer, ZhouLabahn, alekhnovich, mulders_storjohann};
use crate::matrix::order::Shift;
use crate::tuning::{
    ALEKHNOVICH_START, DEMAND_DRIVEN_ROW_TIME, DEMAND_DRIVEN_SHARE, ZHOU_LABAHN_CONGRUENCES,
    ZHOU_LABAHN_START,
};
use crate::{Poly, PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Chooses a reducer from the shape of the matrix, its degrees and the speed of the field.
///
/// Short rows go to [`MuldersStorjohann`](super::MuldersStorjohann) and long ones to
/// [`Alekhnovich`](super::Alekhnovich), with [`DemandDriven`] in between for key equations and
/// [`ZhouLabahn`] for long chains of congruences. Where the degrees do not tell how far the rows
/// will fall, it starts with the first, and changes over if the steps prove dense enough for
/// products to pay. The choice depends on counts and never on a clock, so results are repeatable.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Auto;

impl<F: Field> Reducer<F> for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        let shift = order.shift();
        match choose(basis, &shift, true) {
            Choice::DemandDriven => DemandDriven.reduce(basis, order),
            Choice::ZhouLabahn => ZhouLabahn.reduce(basis, order),
            Choice::Steps(steps) => WeakPopov::new(steps.take(basis, &shift), order),
        }
    }

    fn prefers_conditions(&self) -> bool {
        true
    }
}

/// Gives the rows distinct pivots by a transformation of determinant 1. Zero rows stay.
pub(crate) fn with_distinct_pivots<F: Field>(
    matrix: &PolyMatrix<F>,
    shift: &Shift,
) -> PolyMatrix<F> {
    match choose(matrix, shift, false) {
        Choice::Steps(steps) => steps.take(matrix, shift),
        _ => unreachable!("no other basis was allowed"),
    }
}

#[derive(Debug)]
enum Choice {
    Steps(Steps),
    DemandDriven,
    ZhouLabahn,
}

/// The ways to make simple transformations on whole rows.
#[derive(Debug)]
enum Steps {
    Plain,
    Recursive,
    /// Plain until recursion would have been faster.
    Metered(Scale),
}

impl Steps {
    fn take<F: Field>(self, matrix: &PolyMatrix<F>, shift: &Shift) -> PolyMatrix<F> {
        match self {
            Self::Plain => mulders_storjohann::with_distinct_pivots(matrix, shift),
            Self::Recursive => alekhnovich::with_distinct_pivots(matrix, shift),
            Self::Metered(scale) => meter::with_distinct_pivots(matrix, shift, &scale),
        }
    }
}

/// The fastest algorithm. Only if `any_basis` may it be one that does not keep the zero rows and the determinant.
fn choose<F: Field>(matrix: &PolyMatrix<F>, shift: &Shift, any_basis: bool) -> Choice {
    let Some(scale) = Scale::new(matrix).filter(|_| !shift.has_distinct_pivots(matrix)) else {
        return Choice::Steps(Steps::Plain);
    };
    let Some(forecast) = Forecast::new(matrix.row_count(), shift, &|i, j| matrix[(i, j)].len())
    else {
        return Choice::Steps(Steps::Metered(scale));
    };
    // The rows shrink from their first length to that of the determinant.
    let mean_len = (scale.row_len * forecast.determinant_degree).sqrt() + scale.longest / 8.0;
    let plain = forecast.steps * scale.plain_step(mean_len);
    let recursive = ALEKHNOVICH_START + scale.recursion(forecast.steps, forecast.growth);
    let products = plain.min(recursive);
    if any_basis && forecast.is_triangular {
        if let Some(locators) = key_equation_locators(matrix) {
            // On average the locators have half their final length.
            let locator_len = scale.row_len * locators as f64 / (2.0 * scale.size);
            let time = forecast.steps * locator_len * (scale.update + scale.dot);
            if mean_len * scale.update >= DEMAND_DRIVEN_ROW_TIME
                && time <= DEMAND_DRIVEN_SHARE * products * scale.product
                && !has_dense_modulus(matrix)
            {
                return Choice::DemandDriven;
            }
        } else {
            let repays = |count: usize| {
                products > ZHOU_LABAHN_START + ZHOU_LABAHN_CONGRUENCES * count as f64 / scale.size
            };
            if repays(1) && congruence_count(matrix).is_some_and(repays) {
                return Choice::ZhouLabahn;
            }
        }
    }
    Choice::Steps(match (recursive < plain, forecast.is_triangular) {
        (true, _) => Steps::Recursive,
        (false, true) => Steps::Plain,
        (false, false) => Steps::Metered(scale),
    })
}

/// The size of `I`, if the square matrix is `[[I, T], [0, B]]` with `B` diagonal and nonsingular.
fn key_equation_locators<F: Field>(matrix: &PolyMatrix<F>) -> Option<usize> {
    let locators = locator_count(matrix);
    let is_diagonal = |(i, row): (usize, &[Poly<F>])| {
        row.iter().enumerate().all(|(j, f)| f.is_zero() == (i != j))
    };
    (locators > 0 && matrix.rows().enumerate().skip(locators).all(is_diagonal)).then_some(locators)
}

/// Whether a key equation's divisions need products. Those by moduli such as `x^q - x` do not.
fn has_dense_modulus<F: Field>(matrix: &PolyMatrix<F>) -> bool {
    let last = matrix.row_count() - 1;
    let modulus = &matrix[(last, last)];
    modulus.truncated(modulus.len() - 1).len() > modulus.len() / 2
}
