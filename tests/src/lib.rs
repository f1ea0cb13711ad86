//! Tests that use agcodes from outside its crates, and the Rust blocks of the book and the README.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
