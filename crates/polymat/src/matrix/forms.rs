//! Normal forms, rank and determinant.

use agcodes_field::Field;

use super::PolyMatrix;
use crate::reduce::reduce_in_place;
use crate::{Auto, Poly, PolyError, Reducer, TermOrder};

impl<F: Field> PolyMatrix<F> {
    /// The rank over `F(x)`.
    pub fn rank(&self) -> usize {
        let reduced = Auto.reduce(self, &TermOrder::unshifted(self.columns));
        reduced.unwrap_or_else(|error| panic!("{error}")).rank()
    }

    /// The Popov form for this order: the rows of [`WeakPopov::into_popov`](crate::WeakPopov),
    /// then as many zero rows as keep the shape.
    ///
    /// # Errors
    /// If the order does not have one weight for each column.
    pub fn popov_form(&self, order: &TermOrder) -> Result<Self, PolyError> {
        let popov = Auto.reduce(self, order)?.into_popov().into_matrix();
        let zeros = Self::zero(&self.field, self.rows - popov.rows, self.columns);
        Ok(popov.above(zeros))
    }

    /// The Hermite form: the row echelon form with monic pivots, entries of lower degree above
    /// them, and zero rows last.
    pub fn hermite_form(&self) -> Self {
        self.popov_form(&self.echelon_order()).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The determinant.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn determinant(&self) -> Result<Poly<F>, PolyError> {
        let (field, n) = (&self.field, self.rows);
        if n != self.columns {
            return Err(PolyError::NotSquare { rows: n, columns: self.columns });
        }
        self.check_field(field)?;
        let order = self.echelon_order();
        let echelon = reduce_in_place(self, &order.shift());
        let mut determinant = Poly::one(field);
        let mut columns = Vec::new();
        for row in echelon.rows() {
            let Some(term) = order.leading_term(row) else { return Ok(Poly::zero(field)) };
            determinant *= &row[term.column];
            if columns.iter().filter(|&&earlier| earlier > term.column).count() % 2 == 1 {
                determinant = -determinant;
            }
            columns.push(term.column);
        }
        Ok(determinant)
    }

    fn echelon_order(&self) -> TermOrder {
        TermOrder::shifted(&(0..self.columns as i64).map(|j| -j << 40).collect::<Vec<_>>())
    }
}
