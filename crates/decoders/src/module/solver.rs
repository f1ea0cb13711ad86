//! The ways to solve conditions, and the thresholds by which the automatic one chooses.
//!
//! The table `routes` of the `modules` benchmark times both ways on either side of each threshold.

use std::sync::Arc;

use agcodes_codes::Code;
use agcodes_field::Field;
use agcodes_polymat::Reducer;

use super::blocks::Family;
use super::pattern::Pattern;

/// How a [`Module`](super::Module) solves its conditions.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Solver<F: Field> {
    /// [`Interpolants`](Self::Interpolants), or the reduction of a basis in closed form where there
    /// is one and that is faster: mostly on the line and at high rates.
    #[default]
    Auto,
    /// Solves the conditions themselves, as an [interpolant basis](agcodes_polymat::Interpolants).
    /// The cost is the same for any word.
    Interpolants,
    /// Reduces the [explicit basis](super::Conditions::explicit_basis) with this reducer. That ends
    /// sooner the fewer errors a word has.
    Reduce(Arc<dyn Reducer<F>>),
}

impl<F: Field> From<Arc<dyn Reducer<F>>> for Solver<F> {
    /// The solver that runs `reducer`. The automatic reducer gives the automatic solver.
    fn from(reducer: Arc<dyn Reducer<F>>) -> Self {
        if reducer.prefers_conditions() { Self::Auto } else { Self::Reduce(reducer) }
    }
}

/// Blocks past the useful ones cost the conditions little, but fill a reduced basis with long
/// entries. With more than this many, only key equations that are all useful are reduced.
const MOST_BLOCKS: usize = 16;

/// Beyond this many positions in broken fibres, the explicit basis is dear to write down.
const MOST_STRAY_POSITIONS: usize = 16;

/// Reduction has fewer errors to find the higher the rate. On curves it wins from this percentage of
/// deg G in n, if every block but one has a condition of its own.
const HIGH_RATE: usize = 75;

/// It wins from this percentage already where the conditions are dearer: with multiplicity in Power
/// decoding, and in long codes of odd characteristic.
const MIDDLE_RATE: usize = 45;

/// The length from which a code is long, and both ways divide and conquer.
const LONG: usize = 2048;

/// A curve of degree N over F(x) is *thin* if the code has this many times N³ fibres. Its few long
/// rows suit reduction at any rate, as those of the line do.
const THIN_FIBRES: usize = 8;

/// Blocks that have no condition of their own make a reduction's transformation long. On the line it
/// still wins up to these percentages of blocks to conditions, with one more condition counted: for
/// long or odd codes below the middle rate, for most codes, and for short codes of high rate.
const FEW_BLOCKS: usize = 150;
const SOME_BLOCKS: usize = 200;
const MANY_BLOCKS: usize = 300;

/// Conditions that involve one block alone are solved first if they are this percentage of all.
const LEAST_SEPARATED_SHARE: usize = 25;

/// That takes time quadratic in the number of conditions, so it stops at this many for each row,
/// where divide and conquer on all of them is as quick.
const MOST_SEPARATED_PER_ROW: usize = 2048;

/// Whether it pays to solve first the `separate` ones among all `conditions`.
pub(super) fn separation_is_faster(separate: usize, conditions: usize, rows: usize) -> bool {
    100 * separate >= LEAST_SEPARATED_SHARE * conditions.max(1)
        && conditions - separate <= MOST_SEPARATED_PER_ROW * rows
}

/// What the choice depends on.
struct Shape {
    length: usize,
    divisor_degree: usize,
    width: usize,
    blocks: usize,
    rules: usize,
    is_key_equation: bool,
    multiplicity: usize,
    is_binary: bool,
    /// Whether the points fill a binary field, so that conditions go by the additive transform.
    has_transform: bool,
}

/// Whether reducing the explicit basis of `pattern` beats solving its `rules` conditions.
pub(super) fn reduction_is_faster<F: Field>(
    family: &Family<F>,
    pattern: &Pattern,
    rules: usize,
    has_erasures: bool,
) -> bool {
    let (code, width) = (&family.code, family.grading.width);
    // An erasure breaks a fibre, except on the line.
    let has_whole_fibres = !has_erasures && family.stray <= MOST_STRAY_POSITIONS;
    if width > 1 && !(family.grading.is_exact && has_whole_fibres) {
        return false;
    }
    let (Pattern::Zeros { multiplicity } | Pattern::Powers { multiplicity, .. }) = *pattern;
    let is_binary = code.field().characteristic() == 2;
    let shape = Shape {
        length: code.length(),
        divisor_degree: code.divisor().degree().max(0) as usize,
        width,
        blocks: family.twists.len(),
        rules,
        is_key_equation: matches!(pattern, Pattern::Powers { .. }),
        multiplicity,
        is_binary,
        has_transform: is_binary && 2 * code.length() as u64 >= code.field().order(),
    };
    shape.favours_reduction()
}

impl Shape {
    fn favours_reduction(&self) -> bool {
        let (rate, is_long) = (100 * self.divisor_degree / self.length, self.length >= LONG);
        let all_are_useful = self.rules * self.divisor_degree <= self.length;
        if self.blocks > MOST_BLOCKS && !(self.is_key_equation && all_are_useful) {
            return false;
        }
        let blocks = 100 * self.blocks / (self.rules + 1);
        let has_slow_orders = self.multiplicity > 1 && !self.is_binary;
        if self.width == 1 {
            return match (is_long, rate) {
                (true, ..MIDDLE_RATE) if self.has_transform => blocks <= 100,
                (true, ..MIDDLE_RATE) if !has_slow_orders => blocks <= FEW_BLOCKS,
                (false, ..MIDDLE_RATE) if !self.is_binary => blocks <= FEW_BLOCKS,
                (false, HIGH_RATE..) => blocks <= MANY_BLOCKS,
                _ => blocks <= SOME_BLOCKS,
            };
        }
        if self.length / self.width >= THIN_FIBRES * self.width.pow(3) {
            return blocks <= if rate >= MIDDLE_RATE { SOME_BLOCKS } else { 100 };
        }
        let is_dear = self.is_key_equation && self.multiplicity > 1 || is_long && !self.is_binary;
        blocks <= 100 && rate >= if is_dear { MIDDLE_RATE } else { HIGH_RATE }
    }
}
