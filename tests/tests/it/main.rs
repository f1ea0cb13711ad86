//! Tests that use agcodes from outside its crates.

mod libfec;
