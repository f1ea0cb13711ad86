//! The `agcodes` command, run as users run it.

mod codes;
mod curves;
mod decoding;
mod families;
mod limits;
mod radius;
mod shell;
mod simulation;
mod transcripts;
