//! Jacobians, elliptic curves and zeta functions.

mod elliptic;
mod elliptic_order;
mod jacobian;
#[cfg(test)]
mod tests;
mod zeta;

pub use elliptic::EllipticCurve;
pub use jacobian::{DivisorClass, Jacobian};
