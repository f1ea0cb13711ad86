//! The `agcodes` command, run as users run it.

mod codes;
mod decoding;
mod limits;
mod radius;
mod shell;
mod simulation;
mod transcripts;
