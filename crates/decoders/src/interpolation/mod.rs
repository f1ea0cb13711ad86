//! Decoders that solve conditions at the positions, on the module layer.

mod guruswami_sudan;
mod power;

pub use guruswami_sudan::{GuruswamiSudan, MAX_LIST_SIZE, MAX_MULTIPLICITY};
pub use power::Power;

pub use crate::roots::RootFinder;
