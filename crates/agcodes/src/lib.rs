//! A computer-algebra framework for algebraic-geometry codes.

pub use agcodes_codes as codes;
pub use agcodes_curve as curve;
pub use agcodes_decoders as decoders;
pub use agcodes_field as field;
pub use agcodes_polymat as polymat;
pub use agcodes_simulate as simulate;
