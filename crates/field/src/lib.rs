//! Finite fields with vector kernels and dense linear algebra.
