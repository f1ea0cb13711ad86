//! Orders on the terms of a vector of polynomials.

use agcodes_field::{Field, sort_by_key};

use crate::{Poly, PolyError, PolyMatrix};

/// No polynomial that fits in memory bridges this difference between two shifts.
pub(crate) const UNBRIDGEABLE_GAP: i64 = 1 << 40;

/// The place of a term in a [`TermOrder`]. Terms compare by weight, then by column.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    /// The weighted degree. It saturates at `i64::MAX`.
    pub weight: i64,
    /// The column, counted from 0.
    pub column: usize,
}

/// An order on the terms of row vectors: `x^k` in column `j` weighs `x_weight * k + weights[j]`,
/// and among equal weights the rightmost term is the greatest.
///
/// Weights may be any integers. Neither their size nor `x_weight` adds to the cost of a
/// reduction.
///
/// ```
/// use agcodes_field::Field8;
/// use agcodes_polymat::{Poly, Term, TermOrder};
///
/// let field = Field8::new(2)?;
/// let row = [Poly::x(&field), Poly::one(&field)];
/// let leading = |order: TermOrder| order.leading_term(&row).unwrap();
/// assert_eq!(leading(TermOrder::unshifted(2)), Term { weight: 1, column: 0 });
/// assert_eq!(leading(TermOrder::weighted(4, &[0, 5])), Term { weight: 5, column: 1 });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct TermOrder {
    x_weight: u32,
    weights: Vec<i64>,
}

impl TermOrder {
    /// The order by degree alone.
    pub fn unshifted(columns: usize) -> Self {
        Self { x_weight: 1, weights: vec![0; columns] }
    }

    /// The order in which `x^k` in column `j` weighs `k + shift[j]`.
    pub fn shifted(shift: &[i64]) -> Self {
        Self::weighted(1, shift)
    }

    /// The order in which `x^k` in column `j` weighs `x_weight * k + weights[j]`.
    ///
    /// # Panics
    /// If `x_weight` is 0.
    pub fn weighted(x_weight: u32, weights: &[i64]) -> Self {
        assert!(x_weight > 0, "the weight of x must be positive");
        Self { x_weight, weights: weights.to_vec() }
    }

    /// The weight of `x`.
    pub fn x_weight(&self) -> u32 {
        self.x_weight
    }

    /// The weight of the constant term in each column.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.weights.len()
    }

    /// The greatest term of a row, or `None` for a zero row. Its column is the row's pivot.
    ///
    /// # Panics
    /// If the row does not have one entry for each weight.
    pub fn leading_term<F: Field>(&self, row: &[Poly<F>]) -> Option<Term> {
        assert_eq!(row.len(), self.column_count(), "the row needs one entry for each weight");
        let terms =
            row.iter().zip(&self.weights).enumerate().filter_map(|(column, (f, &weight))| {
                Some((f.degree()? as i128 * i128::from(self.x_weight) + i128::from(weight), column))
            });
        let (weight, column) = terms.max()?;
        Some(Term { weight: i64::try_from(weight).unwrap_or(i64::MAX), column })
    }

    pub(crate) fn check_len(&self, expected: usize) -> Result<(), PolyError> {
        let found = self.column_count();
        if found == expected { Ok(()) } else { Err(PolyError::OrderLength { found, expected }) }
    }

    /// Checks that the order applies to the rows of `matrix`, and that those lie over one field.
    pub(crate) fn check<F: Field>(&self, matrix: &PolyMatrix<F>) -> Result<(), PolyError> {
        self.check_len(matrix.column_count())?;
        matrix.check_field(matrix.field())
    }

    /// The same order with `x` of weight 1: the map Ψ of Nielsen and Beelen.
    pub(crate) fn shift(&self) -> Shift {
        let x_weight = i64::from(self.x_weight);
        let quotients: Vec<_> = self.weights.iter().map(|w| w.div_euclid(x_weight)).collect();
        let remainders: Vec<_> = self.weights.iter().map(|w| w.rem_euclid(x_weight)).collect();
        Shift { levels: close_gaps(&quotients), ranks: ranking(&remainders) }
    }
}

/// The indices of the values in increasing order, ties from the left.
fn sorted_indices<T: Ord>(values: &[T]) -> Vec<usize> {
    let mut indices: Vec<_> = (0..values.len()).collect();
    sort_by_key(&mut indices, |&j| &values[j]);
    indices
}

/// The place of each value in increasing order, ties from the left.
fn ranking<T: Ord>(values: &[T]) -> Vec<usize> {
    sorted_indices(&sorted_indices(values))
}

/// Moves the values to start at 0, with no gap above [`UNBRIDGEABLE_GAP`] between neighbours.
fn close_gaps(values: &[i64]) -> Vec<i64> {
    let mut closed = vec![0; values.len()];
    for pair in sorted_indices(values).windows(2) {
        closed[pair[1]] =
            closed[pair[0]] + values[pair[1]].saturating_sub(values[pair[0]]).min(UNBRIDGEABLE_GAP);
    }
    closed
}

/// A term under a [`Shift`]. Terms compare by level, then by rank.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(crate) level: i64,
    pub(crate) rank: usize,
}

/// A term order in the form that algorithms use: `x^k` in column `j` has the [`Position`]
/// `(levels[j] + k, ranks[j])`. It may cover only the first columns of a matrix; the others then
/// follow the row operations and never lead.
#[derive(Debug, Clone)]
pub(crate) struct Shift {
    pub(crate) levels: Vec<i64>,
    /// A permutation of the columns.
    pub(crate) ranks: Vec<usize>,
}

impl Shift {
    pub(crate) fn unshifted(columns: usize) -> Self {
        Self { levels: vec![0; columns], ranks: (0..columns).collect() }
    }

    /// The same order on some of the columns.
    pub(crate) fn part(&self, columns: impl IntoIterator<Item = usize>) -> Self {
        let (levels, ranks): (_, Vec<_>) =
            columns.into_iter().map(|j| (self.levels[j], self.ranks[j])).unzip();
        Self { levels, ranks: ranking(&ranks) }
    }

    /// The order with further columns on these levels, which lose every tie.
    pub(crate) fn followed_by(&self, levels: Vec<i64>) -> Self {
        let ranks = self.ranks.iter().map(|rank| rank + levels.len()).chain(0..levels.len());
        Self { ranks: ranks.collect(), levels: [self.levels.clone(), levels].concat() }
    }

    /// The order on combinations of the rows of a basis with distinct pivots that compares them as
    /// their values compare.
    pub(crate) fn of_rows<F: Field>(&self, basis: &PolyMatrix<F>) -> Self {
        let leads = basis.rows().map(|row| self.lead(row).expect("a basis has no zero row"));
        let (levels, ranks): (_, Vec<_>) = leads.map(|lead| (lead.level, lead.rank)).unzip();
        Self { levels, ranks: ranking(&ranks) }
    }

    /// Sorts columns by the positions of their constant terms.
    pub(crate) fn sort(&self, columns: &mut [usize]) {
        columns.sort_unstable_by_key(|&j| (self.levels[j], self.ranks[j]));
    }

    pub(crate) fn len(&self) -> usize {
        self.levels.len()
    }

    pub(crate) fn lead<F: Field>(&self, row: &[Poly<F>]) -> Option<Position> {
        let terms = row.iter().zip(&self.levels).zip(&self.ranks);
        terms
            .filter_map(|((f, level), &rank)| {
                Some(Position { level: level + f.degree()? as i64, rank })
            })
            .max()
    }

    /// Whether the nonzero rows all lead in different columns.
    pub(crate) fn has_distinct_pivots<F: Field>(&self, matrix: &PolyMatrix<F>) -> bool {
        let mut taken = vec![false; self.len()];
        let mut leads = matrix.rows().filter_map(|row| self.lead(row));
        leads.all(|lead| !std::mem::replace(&mut taken[lead.rank], true))
    }
}
