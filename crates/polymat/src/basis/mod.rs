//! Bases of the modules that conditions define: approximants, interpolants and kernels.

pub(crate) mod approximant;
pub(crate) mod interpolant;
pub(crate) mod kernel;
