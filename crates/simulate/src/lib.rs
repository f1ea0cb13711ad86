//! Channels, seeded trials and statistics for decoders.
