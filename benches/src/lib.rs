//! Benchmarks of agcodes, alone and beside its peers.
