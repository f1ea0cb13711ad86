//! Operators, indexing and printing.

use std::fmt;
use std::ops::{Add, Index, IndexMut, Mul, Sub};

use agcodes_field::Field;

use super::PolyMatrix;
use crate::Poly;
use crate::product::product_window;

impl<F: Field> PolyMatrix<F> {
    #[track_caller]
    fn position(&self, (i, j): (usize, usize)) -> usize {
        let Self { rows, columns, .. } = *self;
        assert!(i < rows && j < columns, "entry ({i}, {j}) is outside a {rows}x{columns} matrix");
        i * columns + j
    }

    #[track_caller]
    fn entrywise(&self, other: &Self, combine: fn(&Poly<F>, &Poly<F>) -> Poly<F>) -> Self {
        let shape = (self.rows, self.columns);
        assert_eq!(shape, (other.rows, other.columns), "the matrices differ in shape");
        Self::from_fn(&self.field, shape.0, shape.1, |i, j| combine(&self[(i, j)], &other[(i, j)]))
    }
}

impl<F: Field> Index<(usize, usize)> for PolyMatrix<F> {
    type Output = Poly<F>;
    fn index(&self, index: (usize, usize)) -> &Poly<F> {
        &self.entries[self.position(index)]
    }
}

impl<F: Field> IndexMut<(usize, usize)> for PolyMatrix<F> {
    fn index_mut(&mut self, index: (usize, usize)) -> &mut Poly<F> {
        let position = self.position(index);
        &mut self.entries[position]
    }
}

impl<F: Field> Add for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;
    fn add(self, other: Self) -> PolyMatrix<F> {
        self.entrywise(other, |f, g| f + g)
    }
}

impl<F: Field> Sub for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;
    fn sub(self, other: Self) -> PolyMatrix<F> {
        self.entrywise(other, |f, g| f - g)
    }
}

impl<F: Field> Mul for &PolyMatrix<F> {
    type Output = PolyMatrix<F>;
    fn mul(self, other: Self) -> PolyMatrix<F> {
        product_window(self, other, 0..usize::MAX)
    }
}

/// One line for each row, as in `[x + 1, 0]`.
impl<F: Field> fmt::Display for PolyMatrix<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, row) in self.rows().enumerate() {
            let entries: Vec<_> = row.iter().map(Poly::to_string).collect();
            write!(out, "{}[{}]", if i == 0 { "" } else { "\n" }, entries.join(", "))?;
        }
        Ok(())
    }
}

impl<F: Field> fmt::Debug for PolyMatrix<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}x{} over GF({})\n{self}", self.rows, self.columns, self.field.order())
    }
}
