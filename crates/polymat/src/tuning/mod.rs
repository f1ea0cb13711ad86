//! Where one algorithm gives way to another.
//!
//! Every number here affects speed alone. A field states the speed of its own operations in
//! [`Field::costs`](agcodes_field::Field::costs), so a threshold is either a time in nanoseconds, or
//! a length in units that follow the field. Each file names the benchmark that checks it.

mod bases;
mod products;
mod reducers;

pub(crate) use bases::*;
pub(crate) use products::*;
pub(crate) use reducers::*;
