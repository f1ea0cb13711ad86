//! A Riemann–Roch space in echelon form with respect to the local expansion at one place.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Poly, add_product};

use super::basis::{Combination, Generators};
use crate::{Curve, CurveError, Divisor, Place, ReducedBasis};

/// One monic function of each degree in L(D + sQ), where D + sQ has degree `top`.
pub(super) struct Echelon<F: Field> {
    space: ReducedBasis<F>,
    /// By increasing degree.
    functions: Vec<(usize, Combination<F>)>,
}

impl<F: Field> Echelon<F> {
    /// `top` must be at least 2g − 1, so that the space is not special.
    pub(super) fn new(
        curve: &Curve<F>,
        divisor: &Divisor<F>,
        place: &Place<F>,
        top: usize,
    ) -> Result<Self, CurveError> {
        let field = curve.field();
        let divisor =
            divisor + &Divisor::from_iter([(place.clone(), top as i64 - divisor.degree())]);
        let space = curve.reduced_basis(&divisor)?;
        // A product of two generators has degree up to 2 top, and is cancelled all the way down to
        // degree 0.
        let terms = 3 * top + 1;
        let x = curve.expand(&curve.separating_variable(), place, terms)?;
        let (dimension, pole) = (space.dimension(), divisor.coefficient(place));

        // Each row holds the expansion of some x^k b_i, and then its unit vector.
        let mut matrix = Matrix::zero(field, dimension, terms + dimension);
        let mut spans = Vec::new();
        let mut row = 0;
        for (function, &weight) in space.functions().iter().zip(space.weights()) {
            let count = if weight > 0 { 0 } else { -weight as usize / curve.degree() + 1 };
            spans.push(terms + row..terms + row + count);
            if count == 0 {
                continue;
            }
            let expansion = curve.expand(function, place, terms)?;
            let mut series = expansion.coefficients().to_vec();
            for k in 0..count {
                let start = (expansion.valuation() + k as i64 * x.valuation() + pole) as usize;
                let target = matrix.row_mut(row);
                target[start.min(terms)..terms]
                    .iter_mut()
                    .zip(&series)
                    .for_each(|(entry, &term)| *entry = term);
                target[terms + row] = field.one();
                row += 1;
                let mut product = vec![field.zero(); terms];
                add_product(field, &mut product, &series, x.coefficients());
                series = product;
            }
        }

        let pivots = matrix.echelonize();
        let function = |(row, &pivot): (usize, &usize)| {
            let row = matrix.row(row);
            let coordinates =
                spans.iter().map(|span| Poly::new(field, row[span.clone()].to_vec())).collect();
            (top - pivot, Combination { coordinates, series: row[pivot..terms].to_vec() })
        };
        Ok(Self { functions: pivots.iter().enumerate().rev().map(function).collect(), space })
    }

    /// The function of second least degree, alone: for D = 0, the least that is not constant.
    pub(super) fn second(&self) -> Generators<F> {
        Generators::combined(&self.space, [self.functions[1].clone()])
    }

    /// The function of least degree in each class modulo `rank`.
    pub(super) fn generators(&self, rank: usize) -> Generators<F> {
        let least =
            |class| self.functions.iter().find(|(degree, _)| degree % rank == class).cloned();
        Generators::combined(&self.space, (0..rank).filter_map(least))
    }
}
