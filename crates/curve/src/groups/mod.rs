//! Jacobians, elliptic curves and zeta functions.

mod counting;
mod elliptic;
mod giant_steps;
mod jacobian;
#[cfg(test)]
mod tests;
mod zeta;

pub use counting::MAX_COUNTED_ORDER;
pub use elliptic::EllipticCurve;
pub use giant_steps::MAX_JACOBIAN_FIELD_ORDERS;
pub use jacobian::{DivisorClass, Jacobian};
pub use zeta::{MAX_ZETA_BITS, ZetaFunction};
