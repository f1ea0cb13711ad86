//! The true minimum distance and the weight distribution, by search.

mod columns;
mod distance;
mod kernel;
mod levels;
mod macwilliams;
mod plan;
mod planes;
#[cfg(test)]
mod tests;
mod tracker;
mod weights;

use std::fmt;
use std::ops::ControlFlow;

use agcodes_field::Field;
use num_bigint::BigUint;

pub use self::macwilliams::MAX_WEIGHT_BITS;
pub use self::tracker::Progress;
use self::tracker::{Hook, Tracker};
use crate::{Code, CodeError, LinearCode};

/// The most operations that a search may need, unless it is given [another
/// limit](DistanceSearch::with_limit). An operation is the comparison of 64 bits of two words, or
/// work that takes as long. The limit is a few minutes of one core.
pub const MAX_DISTANCE_WORK: u64 = 1 << 41;

/// Searches a code for its minimum distance or its weight distribution.
///
/// The cost is exponential. It is estimated first, so a search that is too long is refused at once
/// with the bounds that are known. The search runs on all threads of rayon's current pool.
///
/// ```
/// use agcodes_codes::{BchCode, Conventions, DistanceSearch};
/// use agcodes_field::Field16;
///
/// let (bits, splitting) = (Field16::new(2)?, Field16::new(2048)?);
/// let golay = BchCode::new(&bits, &splitting, 23, 5, &Conventions::default())?;
/// let search = DistanceSearch::new(&golay);
/// assert_eq!(search.minimum_distance()?, Some(7));
/// assert_eq!(search.weight_distribution()?[7], 253u32.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct DistanceSearch<'a, F: Field> {
    code: &'a dyn Code<F>,
    limit: f64,
    hook: Option<Hook<'a>>,
}

impl<'a, F: Field> DistanceSearch<'a, F> {
    /// The search in `code`, which starts from its [`distance_bounds`](Code::distance_bounds).
    pub fn new(code: &'a dyn Code<F>) -> Self {
        Self { code, limit: MAX_DISTANCE_WORK as f64, hook: None }
    }

    /// Allows this many operations in place of [`MAX_DISTANCE_WORK`]. It may be infinite.
    #[must_use]
    pub fn with_limit(self, work: f64) -> Self {
        Self { limit: work, ..self }
    }

    /// Calls `hook` every few milliseconds of work, from any of the threads. When it breaks, the
    /// search ends with [`CodeError::Cancelled`].
    #[must_use]
    pub fn with_progress(self, hook: &'a (dyn Fn(&Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { hook: Some(hook), ..self }
    }

    /// The least weight of a nonzero word, or `None` for the zero code.
    ///
    /// Random information sets first look for a light word. Then the cheapest of three methods
    /// raises the lower bound until it meets that word's weight:
    ///
    /// - Brouwer and Zimmermann's, through the messages of low weight on several information sets.
    ///   It makes use of a cyclic code's symmetry, and of weights divisible by 2, 3 or 4.
    /// - For high rates, a search for few dependent columns in the parity-check matrix.
    /// - For low rates, a search for the hyperplane with the most columns of the generator matrix.
    ///
    /// The last two do not depend on the size of the field.
    ///
    /// # Errors
    /// [`CodeError::SearchTooLong`] or [`CodeError::Cancelled`], with the bounds found so far.
    pub fn minimum_distance(&self) -> Result<Option<usize>, CodeError> {
        if self.code.dimension() == 0 {
            return Ok(None);
        }
        let tracker = self.tracker();
        distance::settle(self.code, &tracker)?;
        Ok(Some(tracker.upper()))
    }

    /// A nonzero word of least weight, or `None` for the zero code. Which one may differ between
    /// runs.
    ///
    /// # Errors
    /// As for [`minimum_distance`](Self::minimum_distance).
    pub fn lightest_word(&self) -> Result<Option<Vec<F::Element>>, CodeError> {
        if self.code.dimension() == 0 {
            return Ok(None);
        }
        let tracker = self.tracker();
        tracker.require_word();
        distance::settle(self.code, &tracker)?;
        distance::word_within(self.code, &tracker.support()).map(Some)
    }

    /// The numbers of words of weight 0, 1, …, n.
    ///
    /// It lists the words of the code or of its dual, whichever are fewer, and in the second case
    /// applies MacWilliams' identity. A code that meets Singleton's bound needs no list.
    ///
    /// # Errors
    /// As for [`minimum_distance`](Self::minimum_distance), and [`CodeError::TooLarge`] past
    /// [`MAX_WEIGHT_BITS`].
    pub fn weight_distribution(&self) -> Result<Vec<BigUint>, CodeError> {
        weights::distribution(self.code, &self.tracker())
    }

    fn tracker(&self) -> Tracker<'a> {
        let code = self.code;
        Tracker::new(code.length(), code.dimension(), code.distance_bounds(), self.limit, self.hook)
    }
}

impl<F: Field> fmt::Debug for DistanceSearch<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("DistanceSearch");
        fields.field("code", &self.code).field("limit", &self.limit).finish_non_exhaustive()
    }
}

impl<F: Field> LinearCode<F> {
    /// The least weight of a nonzero word, or `None` for the zero code: see [`DistanceSearch`].
    ///
    /// # Errors
    /// If the search would need more than [`MAX_DISTANCE_WORK`] operations. The error has the
    /// bounds found so far.
    pub fn minimum_distance(&self) -> Result<Option<usize>, CodeError> {
        DistanceSearch::new(self).minimum_distance()
    }
}
