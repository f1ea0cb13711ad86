//! Tests of the public interface.

mod kernels;
