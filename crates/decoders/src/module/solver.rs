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

/// Reduction suffers where most blocks have no condition of their own, since the transformation
/// grows long. On the line, and on thin curves, it still wins up to this many blocks for each one
/// that has, with one more counted.
const MOST_BLOCKS_PER_CONDITION: usize = 2;

/// A curve of degree N over F(x) is *thin* if the code has this many times N³ fibres. Its few long
/// rows suit reduction at any rate.
const THIN_FIBRES: usize = 8;

/// On other curves reduction wins from this percentage of deg G in n, times the number of key
/// equations: it has fewer errors to find.
const HIGH_RATE: usize = 55;

/// The same where the conditions go by the additive Fourier transform, which needs a binary field,
/// and pays from this length on.
const HIGH_RATE_BESIDE_TRANSFORM: usize = 82;
const TRANSFORM_LENGTH: usize = 2048;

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
    let (field, length) = (code.field(), code.length());
    let fills_field = field.characteristic() == 2 && 2 * length as u64 >= field.order();
    let shape = Shape {
        length,
        divisor_degree: code.divisor().degree().max(0) as usize,
        width,
        blocks: family.twists.len(),
        rules,
        is_key_equation: matches!(pattern, Pattern::Powers { .. }),
        has_transform: fills_field && length >= TRANSFORM_LENGTH,
    };
    shape.favours_reduction()
}

impl Shape {
    fn favours_reduction(&self) -> bool {
        let equations = if self.is_key_equation { self.rules } else { 1 };
        let load = 100 * equations * self.divisor_degree / self.length;
        if self.blocks > MOST_BLOCKS && !(self.is_key_equation && load <= 100) {
            return false;
        }
        let is_thin = self.length / self.width >= THIN_FIBRES * self.width.pow(3);
        let is_square = self.blocks <= self.rules + 1;
        if self.width == 1 {
            return self.blocks <= MOST_BLOCKS_PER_CONDITION * (self.rules + 1);
        }
        let high_rate = if self.has_transform { HIGH_RATE_BESIDE_TRANSFORM } else { HIGH_RATE };
        is_square && (is_thin || load >= high_rate)
    }
}
