//! From functions to their values and series, and back.

pub(crate) mod chart;
pub(crate) mod evaluator;
mod fibres;
pub(crate) mod flag;
pub(crate) mod transform;
