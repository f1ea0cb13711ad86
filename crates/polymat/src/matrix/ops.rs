//! Operators, indexing and printing.

use std::fmt;
use std::ops::{Add, Index, IndexMut, Mul, Range, Sub};

use agcodes_field::Field;

use super::PolyMatrix;
use crate::Poly;
use crate::product::matrix_product;

/// The coefficients in `window` of the product `a b`, moved down to start at `x^0`.
pub(crate) fn product_window<F: Field>(
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
    window: Range<usize>,
) -> PolyMatrix<F> {
    let field = &a.field;
    assert_eq!(a.columns, b.rows, "the inner dimensions of the product differ");
    assert!(field == &b.field, "the matrices lie over different fields");
    a.assert_field(field);
    b.assert_field(field);
    let entries: Vec<_> = a.entries.iter().chain(&b.entries).map(Poly::coefficients).collect();
    let mut sums = matrix_product(field, [a.rows, a.columns, b.columns], &entries, &window);
    PolyMatrix::from_fn(field, a.rows, b.columns, |i, j| {
        Poly::new(field, std::mem::take(&mut sums[i * b.columns + j]))
    })
}

impl<F: Field> PolyMatrix<F> {
    #[track_caller]
    fn position(&self, (i, j): (usize, usize)) -> usize {
        let Self { rows, columns, .. } = *self;
        if i >= rows || j >= columns {
            outside(i, j, rows, columns);
        }
        i * columns + j
    }

    #[track_caller]
    fn entrywise(&self, other: &Self, combine: fn(&Poly<F>, &Poly<F>) -> Poly<F>) -> Self {
        let shape = (self.rows, self.columns);
        assert_eq!(shape, (other.rows, other.columns), "the matrices differ in shape");
        Self::from_fn(&self.field, shape.0, shape.1, |i, j| combine(&self[(i, j)], &other[(i, j)]))
    }
}

#[cold]
#[track_caller]
fn outside(i: usize, j: usize, rows: usize, columns: usize) -> ! {
    panic!("entry ({i}, {j}) is outside a {rows}x{columns} matrix")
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
