//! A computer-algebra framework for algebraic-geometry codes.
