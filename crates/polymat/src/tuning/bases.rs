//! Point sets, and approximant and interpolant bases. The `polymat` and `half_distance` benchmarks
//! run on both sides of these.

/// Up to this many points, a table of their powers beats every transform.
pub(crate) const TABLE_POINTS: usize = 256;
/// Where no additive transform applies, the table beats the subproduct tree up to here.
pub(crate) const TABLE_POINTS_WITHOUT_TRANSFORM: usize = 768;
/// A larger table falls out of the cache, and is no faster than a smaller one used several times.
pub(crate) const TABLE_ENTRIES: usize = 1 << 20;
/// The fewest powers in a table, however many the points are.
pub(crate) const LEAST_TABLE_POWERS: usize = 16;
/// Up to this many powers, a table used several times beats the transforms.
pub(crate) const MOST_TABLE_POWERS: usize = 512;
/// An additive transform is used while it has at most this many labels for each point.
pub(crate) const MAX_SPARSITY: u64 = 6;

/// The lowest precision at which the recursion for approximants ends, for twice as many rows as
/// columns.
pub(crate) const APPROXIMANT_LEAF: usize = 112;
/// The same over a field whose matrix products take more nanoseconds than this for each term.
pub(crate) const SLOW_APPROXIMANT_LEAF: usize = 32;
pub(crate) const SLOW_PRODUCT_TIME: f64 = 0.21;

/// Up to how many columns interpolants are found point by point, in multiples of the number of rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoffs {
    pub(crate) whole_basis: usize,
    pub(crate) dual_basis: usize,
    pub(crate) few_rows: usize,
    /// With fewer rows than this, the recursion's overhead outweighs its arithmetic.
    pub(crate) least_rows: usize,
}

pub(crate) const INTERPOLANT_CUTOFFS: Cutoffs =
    Cutoffs { whole_basis: 10, dual_basis: 5, few_rows: 32, least_rows: 32 };

/// Outside the additive transform's basis, that recursion pays off this many times later.
pub(crate) const MONOMIAL_DELAY: usize = 4;

/// The dual problem is solved from this many rows...
pub(crate) const DUAL_LEAST_ROWS: usize = 40;
/// ...if the conditions at a point are at least this share of the rows.
pub(crate) const DUAL_CONDITIONS: f64 = 0.6;
/// Rows are multiplied out step by step up to this many steps, times the size over their number.
pub(crate) const REPLAYED_STEPS: usize = 96;
/// The same for a whole basis.
pub(crate) const REPLAYED_BASIS_STEPS: usize = 16;
