//! What is known of a code's weights: bounds from the curve, and exact values by search.

mod best_place;
mod order;
mod search;

pub use order::OrderBound;
pub use search::{DistanceSearch, MAX_DISTANCE_WORK, MAX_WEIGHT_BITS, Progress};
