//! Bases in weak Popov form.

use agcodes_field::{Field, sort_by_key};

use super::PackedRows;
use crate::matrix::order::Shift;
use crate::{Poly, PolyError, PolyMatrix, Term, TermOrder};

/// A basis of a module in weak Popov form: nonzero rows that lead in different columns.
///
/// Each row has the least leading term among the vectors of the module that lead in its column.
/// The rows are sorted by that column.
///
/// ```
/// use agcodes_field::Field8;
/// use agcodes_polymat::{PolyMatrix, TermOrder, WeakPopov};
///
/// let field = Field8::new(2)?;
/// let rows = PolyMatrix::from_labels(&field, &[[vec![0, 1], vec![1]], [vec![0, 1], vec![0, 1]]])?;
/// let basis = WeakPopov::new(rows, &TermOrder::unshifted(2))?;
/// assert_eq!(basis.into_popov().matrix().to_string(), "[x, 1]\n[0, x + 1]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WeakPopov<F: Field> {
    matrix: PolyMatrix<F>,
    order: TermOrder,
    leading_terms: Vec<Term>,
}

impl<F: Field> WeakPopov<F> {
    /// Checks that a matrix is in weak Popov form, drops its zero rows and sorts the others.
    ///
    /// # Errors
    /// If two rows lead in the same column, or the order does not have one weight for each column.
    pub fn new(matrix: PolyMatrix<F>, order: &TermOrder) -> Result<Self, PolyError> {
        order.check(&matrix)?;
        let mut pivots = vec![None; matrix.column_count()];
        for (second, row) in matrix.rows().enumerate() {
            let Some(term) = order.leading_term(row) else { continue };
            if let Some((first, _)) = pivots[term.column].replace((second, term)) {
                return Err(PolyError::NotWeakPopov { first, second, column: term.column });
            }
        }
        let (rows, leading_terms): (Vec<_>, _) = pivots.into_iter().flatten().unzip();
        let sorted = rows.iter().copied().eq(0..matrix.row_count());
        let matrix = if sorted { matrix } else { matrix.into_rows(&rows) };
        Ok(Self { matrix, order: order.clone(), leading_terms })
    }

    /// The rows of the basis.
    pub fn matrix(&self) -> &PolyMatrix<F> {
        &self.matrix
    }

    /// The rows of the basis, without a copy.
    pub fn into_matrix(self) -> PolyMatrix<F> {
        self.matrix
    }

    /// The order for which the basis is reduced.
    pub fn order(&self) -> &TermOrder {
        &self.order
    }

    /// The leading term of each row.
    pub fn leading_terms(&self) -> &[Term] {
        &self.leading_terms
    }

    /// The number of rows, which is the rank of the module.
    pub fn rank(&self) -> usize {
        self.leading_terms.len()
    }

    /// The Popov form, which depends on the module and the order alone: the pivots are monic, and
    /// the other entries of a pivot's column have lower degree.
    ///
    /// Takes one row operation for each term that has to go.
    pub fn into_popov(self) -> Self {
        Self { matrix: normalized(&self.matrix, &self.order.shift()), ..self }
    }

    /// The remainder of a vector modulo the rows: the one vector congruent to it whose entry in
    /// each pivot's column has lower degree than that pivot. It is zero exactly on the module.
    ///
    /// # Panics
    /// If the vector has the wrong length or lies over another field.
    pub fn normal_form(&self, vector: &[Poly<F>]) -> Vec<Poly<F>> {
        let (field, columns) = (self.matrix.field(), self.matrix.column_count());
        assert_eq!(vector.len(), columns, "the vector needs one entry for each column");
        let row = PolyMatrix::from_fn(field, 1, columns, |_, j| vector[j].clone());
        self.normal_forms(row).into_entries()
    }

    /// The [normal form](Self::normal_form) of each row.
    pub(crate) fn normal_forms(&self, vectors: PolyMatrix<F>) -> PolyMatrix<F> {
        let shift = self.order.shift();
        let range = self.rank()..self.rank() + vectors.row_count();
        let mut rows = PackedRows::new(&self.matrix.clone().above(vectors), &shift);
        let mut pivots = vec![None; shift.len()];
        for (i, term) in self.leading_terms.iter().enumerate() {
            pivots[shift.ranks[term.column]] = Some(i);
        }
        range.clone().for_each(|i| rows.take_remainder(i, &pivots));
        rows.unpack(range)
    }
}

/// Takes rows with distinct pivots to Popov form, each in its place.
pub(crate) fn normalized<F: Field>(matrix: &PolyMatrix<F>, shift: &Shift) -> PolyMatrix<F> {
    let leads = matrix.rows().enumerate().filter_map(|(i, row)| Some((shift.lead(row)?, i)));
    let mut rising: Vec<_> = leads.collect();
    sort_by_key(&mut rising, |&(lead, _)| lead);
    let mut rows = PackedRows::new(matrix, shift);
    // Only lower rows can cancel a term, and normalizing them first keeps the degrees small.
    let mut pivots = vec![None; shift.len()];
    for (lead, i) in rising {
        rows.take_remainder(i, &pivots);
        rows.make_monic(i);
        pivots[lead.rank] = Some(i);
    }
    rows.unpack(0..matrix.row_count())
}
