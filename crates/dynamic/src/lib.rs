//! Codes, curves and decoders by name, over a field chosen at run time.

pub mod spec;
mod text;
pub mod words;
