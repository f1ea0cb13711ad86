//! Riemann–Roch spaces, tabulated at the places of a code.

use agcodes_codes::AgCode;
use agcodes_curve::{Curve, Divisor, Evaluator, Function, Place};
use agcodes_field::{Field, Matrix};
use agcodes_polymat::add_product;

use crate::DecoderError;

/// A basis of `L(A + top·Q)` whose functions of level at most `j` span `L(A + jQ)`.
#[derive(Debug)]
pub(super) struct Space<F: Field> {
    evaluator: Evaluator<F>,
    flag: Flag<F>,
    /// The values, with a row for each function and with a row for each place.
    pub(super) by_function: Matrix<F>,
    pub(super) by_place: Matrix<F>,
    /// The position of `Q` in the code. There the value depends on `j`: it is 1 for the function
    /// of level `j` and 0 for the others, and the tables hold 0.
    pub(super) anchor: Option<usize>,
}

#[derive(Debug)]
struct Flag<F: Field> {
    /// Increasing.
    levels: Vec<i64>,
    /// The functions in the evaluator's monomials, unless they are those monomials.
    change: Option<Matrix<F>>,
}

impl<F: Field> Space<F> {
    /// `L(divisor)`, all at level 0.
    pub(super) fn plain(code: &AgCode<F>, divisor: &Divisor<F>) -> Result<Self, DecoderError> {
        let evaluator = code.evaluator().with_divisor(divisor)?;
        let flag = Flag { levels: vec![0; evaluator.monomials().len()], change: None };
        Ok(Self::tabulate(evaluator, flag, None))
    }

    /// The spaces `L(base + j·place)` for `j ≤ top`.
    pub(super) fn nested(
        code: &AgCode<F>,
        base: &Divisor<F>,
        place: &Place<F>,
        top: i64,
    ) -> Result<Self, DecoderError> {
        let evaluator = code.evaluator().with_divisor(&raised(base, place, top))?;
        let anchor = code.places().iter().position(|other| other == place);
        let flag = Flag::new(code.curve(), &evaluator, place, top, anchor.is_some())?;
        Ok(Self::tabulate(evaluator, flag, anchor))
    }

    fn tabulate(evaluator: Evaluator<F>, flag: Flag<F>, anchor: Option<usize>) -> Self {
        let mut by_function = evaluator.matrix();
        if let Some(change) = &flag.change {
            by_function = change * &by_function;
        }
        if let Some(position) = anchor {
            let zero = by_function.field().zero();
            (0..by_function.row_count()).for_each(|i| by_function[(i, position)] = zero);
        }
        Self { evaluator, flag, by_place: by_function.transpose(), by_function, anchor }
    }

    /// The level of a function.
    pub(super) fn level(&self, index: usize) -> i64 {
        self.flag.levels[index]
    }

    /// The function of exactly this level.
    pub(super) fn index(&self, level: i64) -> Option<usize> {
        self.flag.levels.binary_search(&level).ok()
    }

    /// The number of functions up to this level.
    pub(super) fn count(&self, level: i64) -> usize {
        self.flag.levels.partition_point(|&other| other <= level)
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
        if let Some(change) = &self.flag.change {
            coefficients = change.left_apply(&coefficients);
        }
        self.evaluator.basis().function(&self.evaluator.coordinates(&coefficients))
    }

    fn padded(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        let mut padded = coefficients.to_vec();
        padded.resize(self.flag.levels.len(), self.by_function.field().zero());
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
    let evaluator = Evaluator::new(curve, &raised(base, place, top), std::slice::from_ref(place))?;
    Ok(Flag::new(curve, &evaluator, place, top, false)?.levels)
}

fn raised<F: Field>(base: &Divisor<F>, place: &Place<F>, top: i64) -> Divisor<F> {
    base + &(Divisor::from(place.clone()) * top)
}

impl<F: Field> Flag<F> {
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
        // A function has no more zeros than the divisor's degree, so every pivot is an order.
        let (terms, count) = (basis.divisor().degree() as usize + 1, monomials.len());
        let mut rows = expansions(curve, evaluator, place, terms)?;
        (0..count).for_each(|i| rows[(i, terms + i)] = curve.field().one());
        let orders = rows.echelonize();
        let change = |i: usize, j: usize| rows[(count - 1 - i, terms + j)];
        Ok(Self {
            levels: orders.iter().rev().map(|&order| top - order as i64).collect(),
            change: Some(Matrix::from_fn(curve.field(), count, count, change)),
        })
    }
}

/// A row for each monomial: `terms` coefficients at `place`, then a zero for each monomial.
fn expansions<F: Field>(
    curve: &Curve<F>,
    evaluator: &Evaluator<F>,
    place: &Place<F>,
    terms: usize,
) -> Result<Matrix<F>, DecoderError> {
    let (field, monomials) = (curve.field(), evaluator.monomials());
    // At infinity the bulk expansion is of the highest x^k b_i, and 1/x leads to the others.
    let mut variable = curve.separating_variable();
    if place.is_infinite() {
        variable = variable.inverse().expect("x is not zero");
    }
    let series = curve.expand(&variable, place, terms)?;
    let step: Vec<_> = (0..terms as i64).map(|k| series.coefficient(k)).collect();
    let bulk = curve.expand_basis(evaluator.basis(), std::slice::from_ref(place), terms)?;

    let mut rows = Matrix::zero(field, monomials.len(), terms + monomials.len());
    let mut next: Vec<Vec<_>> =
        (0..curve.degree()).map(|i| bulk.iter().map(|term| term[(i, 0)]).collect()).collect();
    let mut order: Vec<usize> = (0..monomials.len()).collect();
    if place.is_infinite() {
        order.reverse();
    }
    for row in order {
        let (series, target) = (&mut next[monomials[row].0], &mut rows.row_mut(row)[..terms]);
        target.copy_from_slice(series);
        series.fill(field.zero());
        add_product(field, series, target, &step);
    }
    Ok(rows)
}
