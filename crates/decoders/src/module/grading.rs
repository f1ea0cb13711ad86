//! How the terms of a tuple are ordered, and what a leading term says of the divisor A.

use std::ops::Range;

use agcodes_codes::AgCode;
use agcodes_field::Field;
use agcodes_polymat::{Term, TermOrder};
use num_integer::Integer;

/// Whether x has a single pole, which is rational and no position of `code`.
///
/// The divisors A are then all the multiples of that pole, and a least element is least in degree
/// exactly. Otherwise A grows in steps of the poles of x.
pub fn has_exact_degrees<F: Field>(code: &AgCode<F>) -> bool {
    matches!(&code.curve().infinite_places()[..], [pole] if pole.degree() == 1)
        && !code.places().iter().any(|place| place.is_infinite())
}

/// Terms compare by the degree that they add to A, and of equal ones those in the pivot blocks are
/// the greater.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grading {
    /// The degree N of the curve over F(x), which is the number of columns of a block.
    pub(super) width: usize,
    pub(super) is_exact: bool,
}

/// A term order has one integer for a column, so each degree is split into this many ranks.
const RANKS: i64 = 2;

impl Grading {
    pub(super) fn period(self) -> usize {
        if self.is_exact { 1 } else { self.width }
    }

    pub(super) fn columns(self, blocks: &Range<usize>) -> Range<usize> {
        blocks.start * self.width..blocks.end * self.width
    }

    /// The order on the columns of bases that have these `weights`.
    pub(super) fn order(self, weights: &[i64], pivots: &Range<usize>) -> TermOrder {
        let (step, favoured) = (self.period() as i64, self.columns(pivots));
        let mut ranked = Vec::with_capacity(weights.len());
        for (column, weight) in weights.iter().enumerate() {
            let degree = Integer::next_multiple_of(weight, &step);
            ranked.push(RANKS * degree + i64::from(favoured.contains(&column)));
        }
        TermOrder::weighted(RANKS as u32 * self.width as u32, &ranked)
    }

    /// The degree that a row with this leading term adds to the base divisor.
    pub(super) fn degree(self, term: Term) -> i64 {
        term.weight.div_euclid(RANKS)
    }

    /// The least multiple of the poles of x that has at least this degree.
    pub(super) fn level(self, degree: i64) -> i64 {
        Integer::div_ceil(&degree, &(self.width as i64))
    }
}
