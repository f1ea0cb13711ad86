use agcodes_field::{Field, sort_by_key};

use super::lifting::inverse_modulo_power;
use super::{Reducer, by_way_of_capped_shift, with_distinct_pivots};
use crate::matrix::PackedRows;
use crate::matrix::order::{Position, Shift};
use crate::matrix::product_window;
use crate::matrix::sweep::{Lead, SimpleRows, sweep};
use crate::poly::Modulus;
use crate::{Poly, PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Nielsen's demand-driven algorithm for key equations, a form of Berlekamp–Massey.
///
/// It takes only square matrices `[[I, T], [0, B]]` with `B` nonsingular, whose rows `(λ, b)`
/// solve `λ T ≡ b` modulo `B`. It makes the simple transformations of
/// [`MuldersStorjohann`](super::MuldersStorjohann) on the locators `λ` alone, and computes a
/// coefficient of `b` only when it might lead, by one dot product with the series of `T B^-1`.
/// With `ρ` locator columns out of `n`, each step works on `ρ` entries instead of `n`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct DemandDriven;

impl<F: Field> Reducer<F> for DemandDriven {
    fn name(&self) -> &str {
        "demand-driven"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        let refuse = |fault: String| PolyError::NotApplicable {
            reducer: Reducer::<F>::name(self).to_owned(),
            reason: format!("it needs a key equation's matrix [[I, T], [0, B]], but {fault}"),
        };
        let (rows, columns) = (basis.row_count(), basis.column_count());
        if rows != columns {
            return Err(refuse(format!("this {rows}x{columns} matrix is not square")));
        }
        let locators = locator_count(basis);
        if locators == 0 && rows > 0 {
            return Err(refuse(format!(
                "this {rows}x{columns} matrix does not begin with a column of I"
            )));
        }
        let reduced = by_way_of_capped_shift(basis.len(), &order.shift(), |shift| {
            solve(basis, locators, shift)
        });
        WeakPopov::new(reduced.ok_or_else(|| refuse("here B is singular".to_owned()))?, order)
    }
}

/// How many of the first columns are those of the identity.
pub(super) fn locator_count<F: Field>(matrix: &PolyMatrix<F>) -> usize {
    let is_unit = |&j: &usize| {
        matrix
            .rows()
            .enumerate()
            .all(|(i, row)| if i == j { row[j].is_one() } else { row[j].is_zero() })
    };
    (0..matrix.column_count().min(matrix.row_count())).take_while(is_unit).count()
}

/// `None` if `B` is singular.
fn solve<F: Field>(
    matrix: &PolyMatrix<F>,
    locators: usize,
    shift: &Shift,
) -> Option<PolyMatrix<F>> {
    let (field, size) = (matrix.field(), matrix.row_count());
    let (own, other) = (0..locators, locators..size);
    let right = matrix.block(own.clone(), other.clone());
    let moduli =
        Moduli::new(&matrix.block(other.clone(), other.clone()), shift.part(other.clone()))?;
    let locator_shift = shift.part(own.clone());
    let floor = locator_shift.levels.iter().copied().min().unwrap_or(0);

    let terms = fractional_terms(&moduli.leads, &shift.ranks[locators..], floor);
    let precision = terms.iter().map(|&(.., depth)| depth + 1).max().unwrap_or(0);
    let quotient = moduli.quotient(&right, precision);
    let series = PolyMatrix::from_fn(field, other.len(), locators, |j, i| {
        quotient[(i, j)].reversed(precision)
    });

    let mut rows = Locators {
        packed: PackedRows::new(&matrix.block(0..size, own).above(series), &locator_shift),
        zero: field.zero(),
        ranks: shift.ranks[..locators].to_vec(),
        next_terms: vec![0; size],
        leads: vec![None; size],
        terms,
    };
    sort_by_key(&mut rows.ranks, |&rank| rank);
    for (j, lead) in moduli.leads.iter().enumerate() {
        let position = Position { level: lead.level, rank: shift.ranks[locators + j] };
        rows.leads[locators + j] = Some(Lead { position, coefficient: field.one() });
    }
    sweep(field, &mut rows, &mut vec![0; size], size);

    let lambda = rows.packed.unpack(0..size);
    let mut remainders = moduli.remainder(&lambda, &right, &quotient, precision);
    for i in other.filter(|&i| lambda.row(i).iter().all(Poly::is_zero)) {
        remainders.row_mut(i).clone_from_slice(moduli.matrix.row(i - locators));
    }
    Some(lambda.beside(remainders))
}

/// The terms of `λ T B^-1` down to the level `floor`, greatest first, with column and depth. A term
/// x^-(depth + 1) in column j stands for that multiple of row j of `B`, which has this lead and rank.
fn fractional_terms(
    leads: &[Position],
    ranks: &[usize],
    floor: i64,
) -> Vec<(Position, usize, usize)> {
    let mut terms = Vec::new();
    for (j, (lead, &rank)) in leads.iter().zip(ranks).enumerate() {
        let levels = (floor..lead.level).rev().enumerate();
        terms.extend(levels.map(|(depth, level)| (Position { level, rank }, j, depth)));
    }
    terms.sort_unstable();
    terms.reverse();
    terms
}

/// The block `B` in weak Popov form, with row `j` leading in column `j`.
struct Moduli<F: Field> {
    matrix: PolyMatrix<F>,
    shift: Shift,
    leads: Vec<Position>,
    /// The entries, if the block is diagonal.
    diagonal: Option<Vec<Modulus<F>>>,
}

impl<F: Field> Moduli<F> {
    fn new(block: &PolyMatrix<F>, shift: Shift) -> Option<Self> {
        let reduced = with_distinct_pivots(block, &shift);
        let leads: Vec<_> = reduced.rows().map(|row| shift.lead(row)).collect::<Option<_>>()?;
        let row_of = |&rank: &usize| leads.iter().position(|lead| lead.rank == rank);
        let rows: Vec<_> = shift.ranks.iter().map(row_of).collect::<Option<_>>()?;
        let matrix = reduced.into_rows(&rows);
        let alone = |(j, row): (usize, &[Poly<F>])| {
            (row.iter().filter(|f| !f.is_zero()).count() == 1).then(|| Modulus::new(&row[j]))?
        };
        let diagonal = matrix.rows().enumerate().map(alone).collect();
        Some(Self { leads: rows.iter().map(|&i| leads[i]).collect(), matrix, shift, diagonal })
    }

    /// The polynomial part of `x^precision T B^-1`.
    fn quotient(&self, right: &PolyMatrix<F>, precision: usize) -> PolyMatrix<F> {
        let (field, rows, size) = (right.field(), right.row_count(), self.leads.len());
        if let Some(moduli) = &self.diagonal {
            let entry = |i, j: usize| moduli[j].div_rem(right[(i, j)].shifted(precision)).0;
            return PolyMatrix::from_fn(field, rows, size, entry);
        }
        // Read from the top level down, B becomes an invertible power series.
        let down_from = |f: &Poly<F>, level: i64| f.reversed((level + 1).max(0) as usize);
        let levels = &self.shift.levels;
        let top =
            right.rows().filter_map(|row| self.shift.lead(row)).max().map_or(0, |lead| lead.level);
        let depth = |j: usize| top + precision as i64 - self.leads[j].level;
        let len = (0..size).map(depth).max().map_or(0, |depth| depth.max(0) as usize + 1);
        let denominator = PolyMatrix::from_fn(field, size, size, |j, k| {
            down_from(&self.matrix[(j, k)], self.leads[j].level - levels[k])
        });
        let numerator = PolyMatrix::from_fn(field, rows, size, |i, k| {
            down_from(&right[(i, k)], top - levels[k])
        });
        let inverse =
            inverse_modulo_power(&denominator, &Poly::x(field), len).expect("B is reduced");
        let series = product_window(&numerator, &inverse, 0..len);
        PolyMatrix::from_fn(field, rows, size, |i, j| down_from(&series[(i, j)], depth(j)))
    }

    /// `λ T` less the polynomial part of `λ T B^-1` times `B`, given the [`Self::quotient`].
    fn remainder(
        &self,
        lambda: &PolyMatrix<F>,
        right: &PolyMatrix<F>,
        quotient: &PolyMatrix<F>,
        precision: usize,
    ) -> PolyMatrix<F> {
        let product = lambda * right;
        let Some(moduli) = &self.diagonal else {
            return &product
                - &(&product_window(lambda, quotient, precision..usize::MAX) * &self.matrix);
        };
        let entries = product.into_entries().into_iter().zip(moduli.iter().cycle());
        let entries = entries.map(|(f, modulus)| modulus.rem(f)).collect();
        PolyMatrix::from_entries(lambda.field(), lambda.row_count(), moduli.len(), entries)
    }
}

/// Rows of which only the locator part is stored.
struct Locators<F: Field> {
    /// The locators, followed by the columns of the fractional part of `T B^-1`.
    packed: PackedRows<F>,
    zero: F::Element,
    /// The ranks of the locator columns among all columns, in increasing order.
    ranks: Vec<usize>,
    /// The terms of the fractional part that may lead, greatest first, with column and depth.
    terms: Vec<(Position, usize, usize)>,
    /// For each row, the first of those that is not known to be zero.
    next_terms: Vec<usize>,
    /// The leading terms that have been computed.
    leads: Vec<Option<Lead<F::Element>>>,
}

impl<F: Field> SimpleRows<F::Element> for Locators<F> {
    fn lead(&mut self, row: usize) -> Option<Lead<F::Element>> {
        if self.leads[row].is_some() {
            return self.leads[row];
        }
        let mut lead = self.packed.lead(row)?;
        lead.position.rank = self.ranks[lead.position.rank];
        while let Some(&(position, j, depth)) = self.terms.get(self.next_terms[row]) {
            if position < lead.position {
                break;
            }
            self.next_terms[row] += 1;
            let coefficient = self.packed.dot(row, self.leads.len() + j, depth);
            if coefficient != self.zero {
                lead = Lead { position, coefficient };
                break;
            }
        }
        Some(*self.leads[row].insert(lead))
    }

    fn cancel(&mut self, row: usize, c: F::Element, k: usize, pivot: usize) {
        let cancelled = self.leads[row].take().expect("the row has been looked at").position;
        if self.next_terms[row] == 0 {
            // A row of B starts below its own leading term, and not at the very top.
            self.next_terms[row] =
                self.terms.partition_point(|&(position, ..)| position >= cancelled);
        }
        self.packed.cancel(row, c, k, pivot);
    }
}
