//! Feng and Rao's improved codes.

use std::sync::Arc;

use agcodes_curve::{Divisor, OnePointBasis, Place, Semigroup};
use agcodes_field::{Embedding, Field, Matrix};

use crate::delegate::delegate_code;
use crate::error::check_matrix;
use crate::{AgCode, Code, CodeError, LinearCode, OrderBound, Subcode};

/// Feng and Rao's improved code: the largest whose order bound at a place Q is at least δ.
///
/// The functions with their only pole at Q have a basis with one function of each pole order λ. The
/// dual of a one-point code takes all of them up to some order as parity checks. This code takes
/// only those whose λ is a sum of two pole orders in fewer than δ ways, since majority voting finds
/// the other syndromes.
///
/// Its [`supercode`](Subcode::supercode) is the dual one-point code with the checks before the
/// first that is left out. [`order_bound`](Self::order_bound) names the later ones.
///
/// ```
/// use agcodes_codes::{AgCode, Code, ImprovedCode};
///
/// let hermitian = AgCode::hermitian(&agcodes_field::Field8::new(16)?, 0)?;
/// let code = ImprovedCode::new(&hermitian, 5)?;
/// assert_eq!((code.length(), code.dimension(), code.designed_distance()), (64, 56, 5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImprovedCode<F: Field> {
    words: LinearCode<F>,
    supercode: AgCode<F>,
    embedding: Embedding<F, F>,
    bound: Option<Arc<OrderBound<F>>>,
}

impl<F: Field> ImprovedCode<F> {
    /// The improved code of distance at least `distance` at the places of `code`, with its
    /// [`voting_place`](AgCode::voting_place) as Q. Its degree and multipliers play no part.
    ///
    /// # Errors
    /// As for [`at_place`](Self::at_place).
    pub fn new(code: &AgCode<F>, distance: usize) -> Result<Self, CodeError> {
        Self::at_place(code, &code.voting_place()?, distance)
    }

    /// The improved code at the places of `code`, for any other rational place Q. For r checks it
    /// costs `O(r² n)` operations, and a word `O(r n)`.
    ///
    /// # Errors
    /// If `place` is one of the code's or not rational, if `distance` is 0 or leaves only the zero
    /// word, or if the matrix of the checks would be too large.
    pub fn at_place(
        code: &AgCode<F>,
        place: &Place<F>,
        distance: usize,
    ) -> Result<Self, CodeError> {
        let (curve, places, n) = (code.curve(), code.places(), code.length());
        if places.contains(place) {
            return Err(CodeError::Parameter(format!(
                "an improved code needs a rational place that is no position, and {place} is one"
            )));
        }
        if !(1..=n).contains(&distance) {
            return Err(CodeError::Parameter(format!(
                "the distance {distance} of an improved code is not between 1 and n = {n}"
            )));
        }
        let model = curve.one_point_model(place)?;
        let Selection { orders, first_omitted, bound } =
            Selection::new(model.semigroup(), distance);
        check_matrix(orders.len(), n)?;
        let divisor = Divisor::from(place.clone()) * (first_omitted as i64 - 1);
        let checks = model.basis(&divisor)?;
        let words = LinearCode::from_parity_checks(&values(&checks, &orders, places)?)?;
        if words.dimension() == 0 {
            return Err(CodeError::Parameter(format!(
                "the improved code of distance {distance} and length {n} has only the zero word"
            )));
        }
        let later = orders[orders.partition_point(|&order| order < first_omitted)..].to_vec();
        Ok(Self {
            words: words.with_bound(bound as i64),
            supercode: AgCode::at_places(curve, &divisor, places.to_vec())?.dual()?,
            embedding: Embedding::new(code.field(), code.field())?,
            bound: (first_omitted.checked_sub(1))
                .map(|known| Arc::new(OrderBound::improved(checks, known, later, bound))),
        })
    }

    /// What majority voting needs to reach the designed distance: the supercode's checks, and the
    /// [later ones](OrderBound::later_checks). `None` for distance 1, which has no check.
    pub fn order_bound(&self) -> Option<&OrderBound<F>> {
        self.bound.as_deref()
    }

    fn inner(&self) -> &LinearCode<F> {
        &self.words
    }
}

delegate_code!(ImprovedCode);

impl<F: Field> Subcode<F> for ImprovedCode<F> {
    fn supercode(&self) -> &AgCode<F> {
        &self.supercode
    }

    fn embedding(&self) -> &Embedding<F, F> {
        &self.embedding
    }

    fn check_positions(&self) -> Option<Vec<usize>> {
        Some(self.words.form().redundant().to_vec())
    }
}

/// The pole orders that must be checked for a given distance.
struct Selection {
    orders: Vec<usize>,
    first_omitted: usize,
    /// The fewest decompositions of an omitted order.
    bound: usize,
}

impl Selection {
    fn new(semigroup: &Semigroup, distance: usize) -> Self {
        let mut chosen = Self { orders: Vec::new(), first_omitted: usize::MAX, bound: usize::MAX };
        let gaps = semigroup.genus();
        // An order s has at least s + 1 − 2g decompositions.
        for order in semigroup.elements() {
            if (order + 1).saturating_sub(2 * gaps) >= chosen.bound {
                break;
            }
            let ways = semigroup.decompositions(order);
            if ways < distance {
                chosen.orders.push(order);
            } else {
                chosen.first_omitted = chosen.first_omitted.min(order);
                chosen.bound = chosen.bound.min(ways);
            }
        }
        chosen
    }
}

/// The basis functions of the increasing `degrees` at `places`.
fn values<F: Field>(
    basis: &OnePointBasis<F>,
    degrees: &[usize],
    places: &[Place<F>],
) -> Result<Matrix<F>, CodeError> {
    let (model, mut reached) = (basis.model(), basis.degrees().to_vec());
    let (field, rank) = (model.curve().field(), model.rank());
    let (parameter, mut latest) = (model.parameter_values(places)?, basis.values(places)?);
    let mut matrix = Matrix::zero(field, degrees.len(), places.len());
    for (row, &degree) in degrees.iter().enumerate() {
        let class = degree % rank;
        while reached[class] < degree {
            field.mul_assign(latest.row_mut(class), &parameter);
            reached[class] += rank;
        }
        matrix.row_mut(row).copy_from_slice(latest.row(class));
    }
    Ok(matrix)
}
