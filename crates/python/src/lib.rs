//! `agcodes._native`, the part of the Python package that is compiled.
//!
//! It is a thin layer over the erased types of `agcodes-dynamic`. The package's own classes convert
//! their arguments and hold these objects, and `_native.pyi` gives their Python types.

#![cfg(feature = "extension")]

mod algebra;
mod arrays;
mod calls;
mod code;
mod curve;
mod decoder;
mod module;
mod simulation;

#[pyo3::pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::algebra::{Field, Poly, PolyMatrix};
    #[pymodule_export]
    use crate::calls::after_fork;
    #[pymodule_export]
    use crate::code::Code;
    #[pymodule_export]
    use crate::curve::{Curve, Divisor, Function, Place, Zeta};
    #[pymodule_export]
    use crate::decoder::Decoder;
    #[pymodule_export]
    use crate::module::{Conditions, Module, Solution};
    #[pymodule_export]
    use crate::simulation::{Experiment, Figure, merge, shard};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| agcodes::command::run(arguments))
    }
}
