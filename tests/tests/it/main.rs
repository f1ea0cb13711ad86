//! Tests that use agcodes from outside its crates.

mod curves;
mod decoding_vectors;
mod fields;
mod libfec;
mod own_function_field;
mod polymat;
