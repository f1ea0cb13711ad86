//! Reed–Solomon, cyclic and BCH codes, in the conventions of engineering practice.

mod bch;
mod binary;
mod conventions;
mod cosets;
mod cyclic_code;
mod polynomial_code;
mod reed_solomon;
mod systematic;
#[cfg(test)]
mod tests;

pub use bch::BchCode;
pub use conventions::{Conventions, SymbolOrder};
pub use cosets::{cyclotomic_cosets, splitting_order};
pub use cyclic_code::CyclicCode;
pub use reed_solomon::ReedSolomonCode;
