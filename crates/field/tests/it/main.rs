//! Tests of the public interface.

mod fields;
mod gf;
mod kernels;
mod matrices;
