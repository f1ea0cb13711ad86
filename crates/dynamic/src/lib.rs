//! Codes, curves and decoders by name, over a field chosen at run time.

#[cfg(feature = "erased")]
pub mod erased;
pub mod spec;
mod text;
pub mod words;
