//! Tests that use agcodes from outside its crates.

mod curves;
mod fields;
mod decoding_vectors;
mod libfec;
mod own_function_field;
