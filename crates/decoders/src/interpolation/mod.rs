//! Decoders that solve conditions at the positions. They use only what the [module
//! layer](crate::module) and [`roots`](crate::roots) offer to any crate.

mod guruswami_sudan;
mod koetter_vardy;
mod limits;
mod power;
mod voting;

pub use guruswami_sudan::GuruswamiSudan;
pub use koetter_vardy::{KoetterVardy, Multiplicities};
pub use limits::{MAX_LIST_SIZE, MAX_MULTIPLICITY};
pub use power::Power;
pub use voting::Voting;

pub use crate::roots::RootFinder;
