//! Riemann–Roch spaces, tabulated at the places of a code.

use agcodes_codes::AgCode;
use agcodes_curve::{Curve, Divisor, Evaluator, Flag, Function, Place};
use agcodes_field::{Field, Matrix};

use crate::DecoderError;

/// A basis of `L(A + top·Q)` whose functions of level at most `j` span `L(A + jQ)`.
#[derive(Debug)]
pub(super) struct Space<F: Field> {
    evaluator: Evaluator<F>,
    grading: Grading<F>,
    /// The values, with a row for each function and with a row for each place.
    pub(super) by_function: Matrix<F>,
    pub(super) by_place: Matrix<F>,
    /// The position of `Q` in the code. There the value depends on `j`: it is 1 for the function
    /// of level `j` and 0 for the others, and the tables hold 0.
    pub(super) anchor: Option<usize>,
}

#[derive(Debug)]
struct Grading<F: Field> {
    /// Increasing.
    levels: Vec<i64>,
    /// The functions in the evaluator's monomials, unless they are those monomials.
    change: Option<Matrix<F>>,
}

impl<F: Field> Space<F> {
    /// `L(divisor)`, all at level 0.
    pub(super) fn plain(code: &AgCode<F>, divisor: &Divisor<F>) -> Result<Self, DecoderError> {
        let evaluator = code.evaluator().with_divisor(divisor)?;
        let grading = Grading { levels: vec![0; evaluator.monomials().len()], change: None };
        Ok(Self::tabulate(evaluator, grading, None))
    }

    /// The spaces `L(base + j·place)` for `j ≤ top`.
    pub(super) fn nested(
        code: &AgCode<F>,
        base: &Divisor<F>,
        place: &Place<F>,
        top: i64,
    ) -> Result<Self, DecoderError> {
        let evaluator =
            code.evaluator().with_basis(code.curve().working_basis(&raised(base, place, top))?)?;
        let anchor = code.places().iter().position(|other| other == place);
        let grading = Grading::new(code.curve(), &evaluator, place, top, anchor.is_some())?;
        Ok(Self::tabulate(evaluator, grading, anchor))
    }

    fn tabulate(evaluator: Evaluator<F>, grading: Grading<F>, anchor: Option<usize>) -> Self {
        let mut by_function = evaluator.matrix();
        if let Some(change) = &grading.change {
            by_function = change * &by_function;
        }
        if let Some(position) = anchor {
            let zero = by_function.field().zero();
            (0..by_function.row_count()).for_each(|i| by_function[(i, position)] = zero);
        }
        Self { evaluator, grading, by_place: by_function.transpose(), by_function, anchor }
    }

    /// The level of a function.
    pub(super) fn level(&self, index: usize) -> i64 {
        self.grading.levels[index]
    }

    /// The function of exactly this level.
    pub(super) fn index(&self, level: i64) -> Option<usize> {
        self.grading.levels.binary_search(&level).ok()
    }

    /// The number of functions up to this level.
    pub(super) fn count(&self, level: i64) -> usize {
        self.grading.levels.partition_point(|&other| other <= level)
    }

    /// The values of a function, seen as a member of the space of this level.
    pub(super) fn values(&self, coefficients: &[F::Element], level: i64) -> Vec<F::Element> {
        let mut values = self.by_function.left_apply(&self.padded(coefficients));
        if let (Some(position), Some(index)) = (self.anchor, self.index(level)) {
            values[position] = self.padded(coefficients)[index];
        }
        values
    }

    pub(super) fn function(&self, coefficients: &[F::Element]) -> Function<F> {
        let mut coefficients = self.padded(coefficients);
        if let Some(change) = &self.grading.change {
            coefficients = change.left_apply(&coefficients);
        }
        self.evaluator.basis().function(&self.evaluator.coordinates(&coefficients))
    }

    fn padded(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        let mut padded = coefficients.to_vec();
        padded.resize(self.grading.levels.len(), self.by_function.field().zero());
        padded
    }
}

/// The `j ≤ top` at which the dimension of `L(base + j·place)` grows, in increasing order.
pub(super) fn levels<F: Field>(
    curve: &Curve<F>,
    base: &Divisor<F>,
    place: &Place<F>,
    top: i64,
) -> Result<Vec<i64>, DecoderError> {
    let basis = curve.working_basis(&raised(base, place, top))?;
    let evaluator =
        Evaluator::new(curve, &Divisor::zero(), std::slice::from_ref(place))?.with_basis(basis)?;
    Ok(Grading::new(curve, &evaluator, place, top, false)?.levels)
}

fn raised<F: Field>(base: &Divisor<F>, place: &Place<F>, top: i64) -> Divisor<F> {
    base + &(Divisor::from(place.clone()) * top)
}

impl<F: Field> Grading<F> {
    /// Sorts the evaluator's space by the order at `place`. With `monic`, each function's
    /// expansion there starts with the coefficient 1.
    fn new(
        curve: &Curve<F>,
        evaluator: &Evaluator<F>,
        place: &Place<F>,
        top: i64,
        monic: bool,
    ) -> Result<Self, DecoderError> {
        let (basis, monomials) = (evaluator.basis(), evaluator.monomials());
        let sole_pole = place.is_infinite() && place.ramification() == curve.degree();
        if monomials.is_empty() || (sole_pole && !monic) {
            let level =
                |&(i, k): &(usize, usize)| top + (curve.degree() * k) as i64 + basis.weights()[i];
            return Ok(Self { levels: monomials.iter().map(level).collect(), change: None });
        }
        let flag = Flag::new(curve, basis, place, 0)?;
        Ok(Self {
            levels: flag.orders().iter().rev().map(|&order| top - order as i64).collect(),
            change: Some(flag.change().select_rows(&Vec::from_iter((0..monomials.len()).rev()))),
        })
    }
}
