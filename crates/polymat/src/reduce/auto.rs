//! The choice of a reducer.
//!
//! The three candidates make about the same simple transformations, so they are compared by their
//! time for one. The constants were fitted to the `key-equation` and `shift` benchmarks.

use agcodes_field::Field;

use super::demand_driven::locator_count;
use super::sweep::{Lead, SimpleRows, sweep};
use super::{DemandDriven, PackedRows, Reducer, alekhnovich, mulders_storjohann};
use crate::order::Shift;
use crate::product::Costs;
use crate::{Poly, PolyError, PolyMatrix, TermOrder, WeakPopov};

/// The nanoseconds of a simple transformation apart from its arithmetic.
const MULDERS_STORJOHANN_OVERHEAD: f64 = 15.0;
const DEMAND_DRIVEN_OVERHEAD: f64 = 95.0;
const ALEKHNOVICH_OVERHEAD: f64 = 40.0;
/// The products that each level of Alekhnovich's recursion spends on joining transformations, and
/// on applying them.
const PRODUCTS_PER_LEVEL: [f64; 2] = [0.6, 1.6];

/// What a change to Alekhnovich's algorithm must have been worth so far, in products.
const STARTING_PRODUCTS: f64 = 1.5;

/// The products that a division by a dense modulus is worth, if the rows fall half as far as they can.
const DIVISION_PRODUCTS: f64 = 2.0;

/// How much more a level costs outside key equations, where the rows may fall one after another.
const UNEVEN_FALL: f64 = 1.7;

/// Chooses a reducer from the shape of the matrix, its degrees and the speed of the field.
///
/// Short rows go to [`MuldersStorjohann`](super::MuldersStorjohann) and long ones to
/// [`Alekhnovich`](super::Alekhnovich), with [`DemandDriven`] in between for key equations. On
/// other matrices it starts with the first, and changes over if the steps prove dense enough for
/// products to pay. The choice depends on counts and never on a clock, so results are repeatable.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Auto;

impl<F: Field> Reducer<F> for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        order.check(basis)?;
        let shift = order.shift();
        let Some(locators) = key_equation_locators(basis) else {
            return WeakPopov::new(reduce_in_place(basis, &shift), order);
        };
        let estimate = Estimate::new(basis, &shift);
        let (plain, on_demand) = (estimate.mulders_storjohann(), estimate.demand_driven(locators));
        let recursive = estimate.alekhnovich().map_or(f64::INFINITY, |cost| {
            // The rows fall by `locators` levels while the multipliers gain `others` degrees.
            let others = basis.row_count() - locators;
            let products = cost.per_growth * others as f64 + cost.per_fall * locators as f64;
            cost.per_step + products / (locators * others).max(1) as f64
        });
        let rival = plain.min(recursive);
        if on_demand < rival && on_demand + estimate.divisions(basis, locators) < rival {
            return DemandDriven.reduce(basis, order);
        }
        let reduce = if recursive < plain {
            alekhnovich::reduce_in_place
        } else {
            mulders_storjohann::reduce_in_place
        };
        WeakPopov::new(reduce(basis, &shift), order)
    }

    fn prefers_conditions(&self) -> bool {
        true
    }
}

/// The size of `I`, if the matrix is `[[I, T], [0, B]]` with `B` diagonal and nonsingular.
fn key_equation_locators<F: Field>(matrix: &PolyMatrix<F>) -> Option<usize> {
    let locators = matrix.check_square().ok().map(|()| locator_count(matrix))?;
    let is_diagonal = |(i, row): (usize, &[Poly<F>])| {
        row.iter().enumerate().all(|(j, f)| f.is_zero() == (i != j))
    };
    (locators > 0 && matrix.rows().enumerate().skip(locators).all(is_diagonal)).then_some(locators)
}

/// Gives the rows distinct pivots by a transformation of determinant 1. Zero rows stay.
pub(crate) fn reduce_in_place<F: Field>(matrix: &PolyMatrix<F>, shift: &Shift) -> PolyMatrix<F> {
    let estimate = Estimate::new(matrix, shift);
    let Some(recursive) = estimate.alekhnovich().filter(|_| !shift.has_distinct_pivots(matrix))
    else {
        return mulders_storjohann::reduce_in_place(matrix, shift);
    };
    let count = matrix.row_count();
    let mut rows = Metered {
        rows: PackedRows::new(matrix, shift),
        saving: estimate.mulders_storjohann() - recursive.per_step,

        growth: vec![0; count],

        levels: vec![0; count],
        balance: -recursive.fixed,
        is_stopped: false,
        recursive,
    };
    sweep(matrix.field(), &mut rows, &mut vec![0; count], shift.len());
    let reduced = rows.rows.unpack(0..count);
    if rows.is_stopped { alekhnovich::reduce_in_place(&reduced, shift) } else { reduced }
}

/// The nanoseconds of Alekhnovich's algorithm: for each simple transformation, for each degree
/// that the multipliers of one row gain, and for each level that one row falls.
struct RecursiveCost {
    /// What it takes to start.
    fixed: f64,
    per_step: f64,
    per_growth: f64,
    per_fall: f64,
}

struct Estimate {
    costs: Costs,
    size: usize,
    /// The coefficients in a row, a number that reduction hardly changes.
    row_len: usize,
    longest: usize,
}

impl Estimate {
    fn new<F: Field>(matrix: &PolyMatrix<F>, shift: &Shift) -> Self {
        let lens = matrix.column_lens();
        Self {
            costs: Costs::new(matrix.field()),
            size: matrix.row_count().max(shift.len()),
            row_len: lens.iter().sum(),
            longest: lens.into_iter().max().unwrap_or(0),
        }
    }

    fn mulders_storjohann(&self) -> f64 {
        MULDERS_STORJOHANN_OVERHEAD + self.row_len as f64 * self.costs.row_update()
    }

    fn demand_driven(&self, locators: usize) -> f64 {
        let mean_locator_len = (self.row_len * locators) as f64 / (2 * self.size) as f64;
        DEMAND_DRIVEN_OVERHEAD + mean_locator_len * (self.costs.row_update() + self.costs.dot())
    }

    /// The share of one step in the divisions with which the demand-driven algorithm starts and
    /// ends. They are next to free for moduli such as `x^q - x`.
    fn divisions<F: Field>(&self, basis: &PolyMatrix<F>, locators: usize) -> f64 {
        let modulus = &basis[(self.size - 1, self.size - 1)];
        if modulus.truncated(modulus.len() - 1).len() <= modulus.len() / 2 {
            return 0.0;
        }
        let per_coefficient = self.costs.square_product(1, self.longest) / self.longest as f64;
        DIVISION_PRODUCTS * per_coefficient * (self.size + locators) as f64 / locators as f64
    }

    /// `None` if the rows are no longer than those at the end of the recursion.
    fn alekhnovich(&self) -> Option<RecursiveCost> {
        let leaf = alekhnovich::leaf_levels(&self.costs, self.size);
        (self.row_len > leaf * self.size).then(|| {
            let len = (self.longest / 4).max(leaf / 2);
            let levels = (self.longest as f64 / leaf as f64).log2().max(0.0) + 0.5;
            let one_product = self.costs.square_product(self.size, len);
            let product = levels * one_product / (len * self.size) as f64;
            let long_columns = self.row_len as f64 / (self.longest * self.size) as f64;
            RecursiveCost {
                fixed: STARTING_PRODUCTS * one_product,
                per_step: ALEKHNOVICH_OVERHEAD
                    + 0.6 * (leaf * self.size) as f64 * self.costs.row_update(),
                per_growth: PRODUCTS_PER_LEVEL[0] * product,
                per_fall: PRODUCTS_PER_LEVEL[1] * product * long_columns,
            }
        })
    }
}

/// Rows that end the sweep once Alekhnovich's algorithm would have made the steps so far faster.
struct Metered<F: Field> {
    rows: PackedRows<F>,
    /// What that would save on each step, and what its products would cost.
    saving: f64,
    recursive: RecursiveCost,
    growth: Vec<usize>,
    levels: Vec<i64>,
    /// The time that it would have saved so far.
    balance: f64,
    is_stopped: bool,
}

impl<F: Field> SimpleRows<F::Element> for Metered<F> {
    fn lead(&mut self, row: usize) -> Option<Lead<F::Element>> {
        let lead = self.rows.lead(row).filter(|_| !self.is_stopped)?;
        if std::mem::replace(&mut self.levels[row], lead.position.level) > lead.position.level {
            self.balance -= UNEVEN_FALL * self.recursive.per_fall;
        }
        Some(lead)
    }

    fn cancel(&mut self, row: usize, c: F::Element, k: usize, pivot: usize) {
        self.rows.cancel(row, c, k, pivot);
        let gain = (self.growth[pivot] + k).saturating_sub(self.growth[row]);
        self.growth[row] += gain;
        self.balance += self.saving - gain as f64 * self.recursive.per_growth;
        self.is_stopped = self.balance > 0.0;
    }
}
