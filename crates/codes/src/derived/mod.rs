//! Codes made from evaluation codes, which are decoded through them.

mod goppa;
mod improved;
mod subfield;
#[cfg(test)]
mod tests;

pub use goppa::{GoppaCode, MAX_GOPPA_DEGREE};
pub use improved::ImprovedCode;
pub use subfield::SubfieldSubcode;
