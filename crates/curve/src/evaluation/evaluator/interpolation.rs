//! Undoing the evaluation map.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Interpolants, Poly, PolyMatrix, TermOrder, WeakPopov};

use super::Evaluator;
use crate::InverseFibreTransform;

/// Monomials whose values are a basis of the map's image.
#[derive(Debug)]
pub(super) struct Section<F: Field> {
    monomials: Vec<usize>,
    /// The coefficients of functions on those monomials that vanish at all finite places.
    corrections: Matrix<F>,
    /// Their values at the infinite places, which are independent.
    correction_values: Matrix<F>,
}

impl<F: Field> Evaluator<F> {
    /// The coordinates of the function of least weight that has no finite poles beyond D and takes
    /// `values` at the finite places. It need not lie in L(D).
    ///
    /// # Panics
    /// Unless there is one value for each place.
    pub fn interpolate(&self, values: &[F::Element]) -> Vec<Poly<F>> {
        assert_eq!(values.len(), self.places().len(), "each place needs one value");
        let transform = self.transform();
        let inverse = self.inverse.get_or_init(|| {
            InverseFibreTransform::new(transform).expect("a reduced basis separates a fibre")
        });
        let rows = inverse.interpolate(transform, &self.layered(values));
        let column = |i| rows.chunks_exact(self.degree()).map(|row| row[i]).collect();
        let coordinates: Vec<_> =
            (0..self.degree()).map(|i| Poly::new(self.field(), column(i))).collect();
        if inverse.is_bijective() {
            // Whole fibres leave no freedom in coordinates this short.
            coordinates
        } else {
            self.kernel().normal_form(&coordinates)
        }
    }

    /// The indices of monomials whose values are a basis of the map's image: all of them, unless
    /// deg D ≥ n.
    pub fn independent_monomials(&self) -> &[usize] {
        &self.section().monomials
    }

    /// The coefficients of a function in L(D) with these values, if there is one. They are zero
    /// outside the [`independent_monomials`](Self::independent_monomials).
    ///
    /// # Panics
    /// Unless there is one value for each place.
    pub fn preimage(&self, values: &[F::Element]) -> Option<Vec<F::Element>> {
        let field = self.field();
        let mut coefficients = self.coefficients(&self.interpolate(values))?;
        if !self.positions.infinite.is_empty() {
            let section = self.section();
            let mut missing: Vec<_> = self.positions.infinite.iter().map(|&p| values[p]).collect();
            field.sub_assign(&mut missing, &self.values_at_infinity(&coefficients));
            let multiples = section.correction_values.solve_left(&missing)?;
            field.add_assign(&mut coefficients, &section.corrections.left_apply(&multiples));
        }
        Some(coefficients)
    }

    /// The coordinates of a basis of the functions that vanish at all finite places. A whole fibre
    /// only contributes a factor x − α.
    fn kernel(&self) -> &WeakPopov<F> {
        self.kernel.get_or_init(|| {
            let (field, degree) = (self.field(), self.degree());
            let (mut whole, mut moduli, mut columns) = (Vec::new(), Vec::new(), Vec::new());
            for (x, positions) in self.fibres() {
                if positions.len() == degree {
                    whole.push(x);
                } else {
                    moduli.resize(moduli.len() + positions.len(), (x, 1));
                    columns.extend_from_slice(positions);
                }
            }
            let order = TermOrder::weighted(degree as u32, self.basis.weights());
            let residues = self.table.select_columns(&columns);
            let partial = Interpolants::new(field, &moduli).basis(residues, &order);
            let partial = partial.expect("one row for each weight");
            let factor = Poly::from_roots(field, &whole);
            let rows = PolyMatrix::from_fn(field, degree, degree, |i, j| {
                &partial.matrix()[(i, j)] * &factor
            });
            WeakPopov::new(rows, &order).expect("a common factor keeps the pivots")
        })
    }

    fn section(&self) -> &Section<F> {
        self.section.get_or_init(|| {
            let (field, count) = (self.field(), self.monomials.len());
            let mut monomials: Vec<usize> = (0..count).collect();
            let mut candidates = Vec::new();
            if self.basis.divisor().degree() >= self.positions.finite.layers.order.len() as i64 {
                let kernel = self.kernel().matrix();
                let is_free = |m: usize| {
                    let (i, k) = self.monomials[m];
                    Some(k) < kernel[(i, i)].degree()
                };
                monomials.retain(|&m| is_free(m));
                if !self.positions.infinite.is_empty() {
                    candidates
                        .extend(self.top_monomials().map(|(m, _)| m).filter(|&m| !is_free(m)));
                    candidates.reverse();
                }
            }
            let mut corrections = Matrix::zero(field, candidates.len(), count);
            let mut values = Matrix::zero(field, candidates.len(), self.positions.infinite.len());
            for (row, &m) in candidates.iter().enumerate() {
                let correction = corrections.row_mut(row);
                correction[m] = field.one();
                let remainder = self.kernel().normal_form(&self.coordinates(correction));
                let remainder = self.coefficients(&remainder).expect("a remainder is lighter");
                field.sub_assign(correction, &remainder);
                values.row_mut(row).copy_from_slice(&self.values_at_infinity(correction));
            }
            let chosen = values.transpose().echelonize();
            monomials.extend(chosen.iter().map(|&row| candidates[row]));
            monomials.sort_unstable();
            Section {
                monomials,
                corrections: corrections.select_rows(&chosen),
                correction_values: values.select_rows(&chosen),
            }
        })
    }
}
