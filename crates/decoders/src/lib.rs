//! Unique and list decoders for algebraic-geometry codes.
