//! The choices of [`Auto`](crate::Auto). The `auto` benchmark races it against every named reducer.

/// The fewest levels at which Alekhnovich's recursion ends. Below, its matrices cost more than their
/// entries.
pub(crate) const LEAST_LEAF: usize = 64;

/// The nanoseconds of a simple transformation, apart from its arithmetic.
pub(crate) const STEP_TIME: f64 = 20.0;
/// While a row operation is shorter than this, nothing beats the plain steps.
pub(crate) const SHORT_ROW_TIME: f64 = 40.0;
/// From row operations this long, working on the locators alone repays its bookkeeping...
pub(crate) const DEMAND_DRIVEN_ROW_TIME: f64 = 185.0;
/// ...if it leaves at most this share of the work.
pub(crate) const DEMAND_DRIVEN_SHARE: f64 = 0.66;

// The others count *products*: of two matrices of the given size and half its degree. An algorithm
// is taken once the plain steps would cost more than so many.

/// Alekhnovich's, however little there is to do.
pub(crate) const ALEKHNOVICH_START: f64 = 1.7;
/// More, each time that the rows fall by their own length.
pub(crate) const ALEKHNOVICH_FALL: f64 = 12.0;
/// More, each time that the multipliers grow by that length.
pub(crate) const ALEKHNOVICH_GROWTH: f64 = 3.0;
/// Zhou and Labahn's, however few the congruences are.
pub(crate) const ZHOU_LABAHN_START: f64 = 3.3;
/// More, in proportion to the share of the columns that are congruences.
pub(crate) const ZHOU_LABAHN_CONGRUENCES: f64 = 80.0;

// Where the degrees do not foretell the descent, plain steps run until they have lost enough.

/// Such rows shrink as they fall, to this share of their length on average.
pub(crate) const UNFORESEEN_LENGTH: f64 = 0.6;
/// Their multipliers grow unevenly, which makes that growth this much dearer.
pub(crate) const UNFORESEEN_GROWTH: f64 = 2.0;
/// The share of Alekhnovich's start that must have been lost, for steps seldom end early.
pub(crate) const UNFORESEEN_STAKE: f64 = 0.25;
