//! Lets plain `cargo build` link the module on macOS too, as maturin would.

fn main() {
    #[cfg(feature = "extension")]
    pyo3_build_config::add_extension_module_link_args();
}
