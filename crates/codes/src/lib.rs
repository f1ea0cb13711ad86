//! Algebraic-geometry, Reed-Solomon, cyclic and BCH codes.
